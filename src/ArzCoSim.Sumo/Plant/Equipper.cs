using System.Text;
using ArzCoSim.Sumo.Scenarios;
using ArzCoSim.Sumo.Traci;

namespace ArzCoSim.Sumo.Plant;

/// <summary>Switches the drawn cars to their ACC type just after they depart.</summary>
/// <remarks>Changing the demand's files instead would shift SUMO's random draws, and with them departures and routes.</remarks>
internal sealed class Equipper(Equipment equipment)
{
    private readonly List<string> waiting = [];

    public bool IsActive => equipment.Conversions.Count > 0;

    public void NoteDeparture(ReadOnlySpan<byte> id)
    {
        string vehicle = Encoding.UTF8.GetString(id);
        if (equipment.IsDrawn(vehicle))
        {
            waiting.Add(vehicle);
        }
    }

    public void NoteArrival(ReadOnlySpan<byte> id)
    {
        if (waiting.Count > 0)
        {
            waiting.Remove(Encoding.UTF8.GetString(id));
        }
    }

    /// <summary>Call at control steps only, so that every law on one seed sees the switch at the same time.</summary>
    public void Equip(TraciConnection connection)
    {
        if (waiting.Count == 0)
        {
            return;
        }

        waiting.ForEach(vehicle => connection.Request.Get(TraciCommand.GetVehicle, TraciVariable.Type, Encoding.UTF8.GetBytes(vehicle)));
        TraciReader reply = connection.Exchange();
        foreach (string vehicle in waiting)
        {
            string type = Demand.BaseType(reply.GetString(TraciCommand.GetVehicle, TraciVariable.Type), vehicle);
            if (equipment.Conversions.TryGetValue(type, out VehicleType? acc))
            {
                connection.Request.SetVehicle(TraciVariable.Type, Encoding.UTF8.GetBytes(vehicle), Encoding.UTF8.GetBytes(acc.Id));
            }
        }

        waiting.Clear();
        if (!connection.Request.Bytes.IsEmpty)
        {
            for (reply = connection.Exchange(); !reply.IsAtEnd;)
            {
                reply.Status(TraciCommand.SetVehicle);
            }
        }
    }
}
