namespace ArzCoSim.Loop;

/// <summary>Turns a law's output into commands on the downlink.</summary>
internal interface ICommandSource
{
    void Send(long timeMs);

    /// <summary>How far a vehicle at its reported place is under the law, from 0 to 1.</summary>
    double EngagementOf(TrackedVehicle vehicle);
}
