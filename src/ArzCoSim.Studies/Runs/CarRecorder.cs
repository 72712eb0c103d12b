using ArzCoSim.Loop;

namespace ArzCoSim.Studies.Runs;

/// <summary>Follows one controlled car at a time, for the report's figure of what a law does to a car.</summary>
internal sealed class CarRecorder(RunFolder folder)
{
    private readonly Table table = folder.OpenTable(
        RunFolder.Car,
        "time_s",
        "vehicle",
        "speed_mps",
        "leader_speed_mps",
        "gap_s"
    );
    private TrackedVehicle? followed;

    public void Write(long timeMs, ControlLoop loop)
    {
        if (followed is not { IsOnStretch: true } || followed.SeenMs != timeMs)
        {
            followed = Choose(loop);
        }

        if (followed is { } car)
        {
            table.Write(
                Clock.Seconds(timeMs),
                car.Id,
                Cell.Rounded(car.State.Speed, 2),
                Cell.Rounded(double.IsFinite(car.Radar.Spacing) ? car.Radar.LeaderSpeed : null, 2),
                Cell.Rounded(car.State.GapInUse(car.Gap), 3)
            );
        }
    }

    // In a platoon the second, which has both deep waves and a view of them. Elsewhere the one with most road before it.
    private static TrackedVehicle? Choose(ControlLoop loop) =>
        loop
            .Fleet.Controlled.Where(car => car.IsOnStretch)
            .OrderByDescending(car => car.State.Position)
            .Take(loop.Road.HoldsPlatoon ? 2 : int.MaxValue)
            .LastOrDefault();
}
