using System.Text;
using ArzCoSim.Sumo.Scenarios;
using ArzCoSim.Sumo.Traci;

namespace ArzCoSim.Sumo.Plant;

/// <summary>Switches the drawn cars to their ACC type just after they depart, and eases them into its longer gap.</summary>
/// <remarks>
/// Changing the demand's files instead would shift SUMO's random draws, and with them departures and routes.
/// A car is inserted at its old model's distance, so with the new gap at once it would brake hard and block the entry.
/// </remarks>
internal sealed class Equipper(Equipment equipment, VehicleDirectory directory, double period, double step)
{
    private const double FirstGapShare = 0.5; // of its old gap: SUMO's ACC keeps more distance than Krauss at one tau
    private const double SettlingRate = 0.05; // s/s

    private readonly List<string> waiting = [];
    private readonly List<KnownVehicle> settling = [];

    public bool IsActive => equipment.Conversions.Count > 0;

    public bool HasWork => waiting.Count + settling.Count > 0;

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
        settling.RemoveAll(vehicle => double.IsInfinity(vehicle.GapCap) || directory.Find(vehicle.Id) != vehicle);
        foreach (KnownVehicle vehicle in settling)
        {
            vehicle.GapCap =
                vehicle.GapCap + (SettlingRate * period) is var cap && cap < vehicle.WantedGap
                    ? cap
                    : double.PositiveInfinity;
        }

        if (waiting.Count > 0)
        {
            SwitchTypes(connection);
        }

        if (settling.Count > 0)
        {
            foreach (KnownVehicle vehicle in settling)
            {
                vehicle.WriteGap(connection.Request);
            }

            TraciReader reply = connection.Exchange();
            while (!reply.IsAtEnd)
            {
                reply.Status(TraciCommand.SetVehicle);
            }
        }
    }

    private void SwitchTypes(TraciConnection connection)
    {
        foreach (byte[] id in waiting.Select(Encoding.UTF8.GetBytes))
        {
            connection.Request.Get(TraciCommand.GetVehicle, TraciVariable.Type, id);
            connection.Request.Get(TraciCommand.GetVehicle, TraciVariable.Tau, id);
            connection.Request.Get(TraciCommand.GetVehicle, TraciVariable.SpeedFactor, id);
        }

        TraciReader reply = connection.Exchange();
        foreach (string id in waiting)
        {
            string type = Demand.BaseType(reply.GetString(TraciCommand.GetVehicle, TraciVariable.Type), id);
            double oldGap = reply.GetDouble(TraciCommand.GetVehicle, TraciVariable.Tau);
            double speedFactor = reply.GetDouble(TraciCommand.GetVehicle, TraciVariable.SpeedFactor);
            if (equipment.ConversionOf(id, type) is { } acc)
            {
                KnownVehicle vehicle = directory.FindOrAdd(Encoding.UTF8.GetBytes(id));
                (vehicle.WantedGap, vehicle.GapCap) = (acc.Gap, Math.Max(FirstGapShare * oldGap, step));
                vehicle.SpeedFactor = speedFactor;
                vehicle.WriteType(connection.Request, acc.Id);
                vehicle.Type = acc.Id;
                settling.Add(vehicle);
            }
        }

        waiting.Clear();
    }
}
