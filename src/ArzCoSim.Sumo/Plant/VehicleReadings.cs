using ArzCoSim.Sumo.Network;
using ArzCoSim.Sumo.Traci;
using static ArzCoSim.Sumo.Traci.TraciCommand;

namespace ArzCoSim.Sumo.Plant;

/// <summary>What is asked of a vehicle at each control step, in m, m/s and mg/s.</summary>
internal readonly record struct Reading(double LanePosition, double Speed, double Fuel, double SpeedLimit);

/// <summary>Asks for vehicles' readings, if possible along with the step, before SUMO has told who is still there.</summary>
/// <remarks>SUMO logs a question about a vehicle that has left as an error, so the first such one ends the early questions.</remarks>
/// <param name="isClosed">Whether vehicles drive on at the end of each lane.</param>
/// <param name="asksSpeedModes">Whether the law may give accelerations.</param>
/// <param name="period">The control period, s.</param>
internal sealed class VehicleReadings(bool isClosed, bool asksSpeedModes, double period)
{
    private const double Margin = 1; // m; SUMO lets a vehicle arrive just short of its lane's end

    private readonly List<KnownVehicle> askedEarly = [];
    private bool awaitsEarly,
        wasRefused;

    /// <summary>Whether the readings of this control step include the fuel.</summary>
    public bool WithFuel { get; set; }

    /// <summary>Whether its reading came, or will come, with the step. A new type changes its fuel and its allowed speed.</summary>
    public static bool IsEarly(KnownVehicle vehicle) => vehicle.IsAskedEarly && vehicle.IsDescribed;

    public void Ask(TraciWriter request, KnownVehicle vehicle)
    {
        request.Get(GetVehicle, TraciVariable.LanePosition, vehicle.Utf8);
        request.Get(GetVehicle, TraciVariable.Speed, vehicle.Utf8);
        if (WithFuel)
        {
            request.Get(GetVehicle, TraciVariable.Fuel, vehicle.Utf8);
        }

        if (HasSpeedMode(vehicle))
        {
            request.Get(GetVehicle, TraciVariable.AllowedSpeed, vehicle.Utf8);
            request.Get(GetVehicle, TraciVariable.SpeedMode, vehicle.Utf8);
        }
    }

    public void Read(ref TraciReader reply, KnownVehicle vehicle)
    {
        double lanePosition = reply.GetDouble(GetVehicle, TraciVariable.LanePosition),
            speed = reply.GetDouble(GetVehicle, TraciVariable.Speed),
            fuel = WithFuel ? reply.GetDouble(GetVehicle, TraciVariable.Fuel) : 0,
            speedLimit = double.PositiveInfinity;
        if (HasSpeedMode(vehicle))
        {
            speedLimit = reply.GetDouble(GetVehicle, TraciVariable.AllowedSpeed);
            vehicle.SpeedMode = reply.GetInteger(GetVehicle, TraciVariable.SpeedMode);
        }

        vehicle.Reading = new Reading(lanePosition, speed, fuel, speedLimit);
    }

    /// <summary>Asks for those of the last control step's vehicles that should still be there, in a message of its own.</summary>
    public void AskEarly(TraciWriter request, List<(KnownVehicle Vehicle, PlacedLane Lane)> listed)
    {
        request.EndMessage();
        ForgetEarly();
        foreach ((KnownVehicle vehicle, PlacedLane lane) in listed)
        {
            if (!wasRefused && vehicle.Utf8.Length <= TraciWriter.LongestRefusableId && !MayArrive(vehicle, lane))
            {
                Ask(request, vehicle);
                askedEarly.Add(vehicle);
                awaitsEarly = vehicle.IsAskedEarly = true;
            }
        }
    }

    /// <summary>Takes the early answers, if they are still due. False if they are void, since a vehicle had left.</summary>
    public bool TryReceiveEarly(TraciConnection connection)
    {
        if (!awaitsEarly)
        {
            return true;
        }

        awaitsEarly = false;
        TraciReader reply = connection.Receive();
        foreach (KnownVehicle vehicle in askedEarly)
        {
            if (reply.IsAtRefusal)
            {
                wasRefused = true;
                ForgetEarly();
                return false;
            }

            Read(ref reply, vehicle);
        }

        return true;
    }

    private bool HasSpeedMode(KnownVehicle vehicle) => asksSpeedModes && (vehicle.IsConnected || !vehicle.IsDescribed);

    // A route ends at the end of a lane, unless the scenario says otherwise.
    private bool MayArrive(KnownVehicle vehicle, PlacedLane lane)
    {
        double reach = (vehicle.Speed + (vehicle.Limits.Acceleration * period)) * period;
        return !isClosed && vehicle.Reading.LanePosition + reach + Margin >= lane.Length;
    }

    private void ForgetEarly()
    {
        askedEarly.ForEach(vehicle => vehicle.IsAskedEarly = false);
        askedEarly.Clear();
    }
}
