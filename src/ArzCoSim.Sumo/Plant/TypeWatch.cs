using ArzCoSim.Sumo.Scenarios;
using ArzCoSim.Sumo.Traci;
using static ArzCoSim.Sumo.Traci.TraciCommand;

namespace ArzCoSim.Sumo.Plant;

/// <summary>Notices when a calibrator, a device or another client gives a vehicle another type, and lets that type drive.</summary>
/// <remarks>It costs a question for each known vehicle at each control step, so it runs only where types can change.</remarks>
internal sealed class TypeWatch(VehicleDirectory directory, CommandWriter commands)
{
    private readonly List<KnownVehicle> watched = [];

    public void Follow(TraciConnection connection)
    {
        watched.Clear();
        watched.AddRange(directory.All.Where(vehicle => vehicle.Type is not null));
        if (watched.Count == 0)
        {
            return;
        }

        foreach (KnownVehicle vehicle in watched)
        {
            connection.Request.Get(GetVehicle, TraciVariable.Type, vehicle.Utf8);
            if (vehicle.IsConnected || vehicle.WasJustGivenGap)
            {
                connection.Request.Get(GetVehicle, TraciVariable.SpeedFactor, vehicle.Utf8);
            }
        }

        TraciReader reply = connection.Exchange();
        foreach (KnownVehicle vehicle in watched)
        {
            string type = Demand.BaseType(reply.GetString(GetVehicle, TraciVariable.Type), vehicle.Id);
            if (vehicle.IsConnected || vehicle.WasJustGivenGap)
            {
                vehicle.SpeedFactor = reply.GetDouble(GetVehicle, TraciVariable.SpeedFactor);
            }

            if (type != vehicle.Type)
            {
                UndoCommands(connection.Request, vehicle, type);
                vehicle.TakeType(type);
            }

            vehicle.WasJustGivenGap = false;
        }

        reply = connection.Request.Bytes.IsEmpty ? default : connection.Exchange();
        while (!reply.IsAtEnd)
        {
            reply.Status(SetVehicle);
        }
    }

    // A gap that we set after the change, and before we knew of it, went to the new type. Setting the type again drops it.
    private void UndoCommands(TraciWriter request, KnownVehicle vehicle, string type)
    {
        if (vehicle.WasJustGivenGap)
        {
            vehicle.WriteType(request, type);
        }

        commands.HandBack(vehicle);
    }
}
