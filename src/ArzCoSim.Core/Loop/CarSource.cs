using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Link;
using ArzCoSim.Roads;

namespace ArzCoSim.Loop;

/// <summary>Shows a law the cars as their reports tell of them, and sends each its value after the trim, limits and fade-out.</summary>
/// <remarks>A law on board has links that are instant and exact, so for it the reports are the truth.</remarks>
internal sealed class CarSource(
    Road road,
    Fleet fleet,
    FieldController controller,
    Uplink uplink,
    Downlink downlink,
    DelayObserver delays
) : ICommandSource
{
    private readonly List<TrackedVehicle> shown = [];
    private readonly ControllerSettings settings = controller.Settings;
    private readonly CarBatch batch = controller.View.Cars;

    /// <summary>Fills the law's batch. Called at each control step, also before control starts.</summary>
    public void Observe(long timeMs)
    {
        batch.Clear(Clock.Seconds(timeMs), delays.Downlink, uplink.Observer.Lag);
        batch.MeanSpeedAhead ??= settings.Law.RunsOnBoard ? MeanSpeedAhead : null;
        shown.Clear();
        foreach (TrackedVehicle vehicle in uplink.Known)
        {
            ref readonly Report report = ref vehicle.Report;
            vehicle.Engagement = 0;
            if (vehicle.IsControlled && road.Contains(report.Position))
            {
                shown.Add(vehicle);
                batch.Add(
                    new CarView
                    {
                        Id = vehicle.Id,
                        Lane = report.Lane,
                        X = report.Position,
                        Speed = report.Speed,
                        Spacing = report.Spacing,
                        LeaderSpeed = report.LeaderSpeed,
                        Gap = report.GapInUse,
                        OwnGap = vehicle.OwnGap,
                        Age = Clock.Seconds(timeMs - report.SentMs),
                    },
                    vehicle.LawMemory
                );
            }
        }

        controller.ShowCars();
    }

    public void Send(long timeMs)
    {
        CommandKind kind = settings.Law.Gives!;
        for (int i = 0; i < shown.Count; i++)
        {
            TrackedVehicle vehicle = shown[i];
            if (batch.Output[i] is { } value)
            {
                if (double.IsNaN(value))
                {
                    throw new RunFailedException(
                        $"the law gave {Spelling.Quote(vehicle.Id)} a {kind.Name} that is not a number at {batch.Time:0.0} s."
                    );
                }

                vehicle.Engagement = Fade(vehicle, batch.Views[i]);
                if (vehicle.Engagement > 0)
                {
                    downlink.Send(timeMs, vehicle, new Command(kind, Shape(value, vehicle)));
                }
            }

            vehicle.WasEngaged = vehicle.Engagement > 0;
        }
    }

    public double EngagementOf(TrackedVehicle vehicle) => vehicle.Engagement;

    private double MeanSpeedAhead(int car, int most) => fleet.MeanSpeedAhead(shown[car], most);

    private double Fade(TrackedVehicle vehicle, in CarView car)
    {
        if (!settings.Law.IsFaded)
        {
            return 1;
        }

        // A law that sets speed opens a long gap, which looks like free flow where the car is. So it stays on once started.
        LaneView lane = controller.View.LaneOf(car);
        double here = lane.Field.Grid.Interpolate(lane.Engagement, car.X);
        return settings.Law.GivesGaps ? here
            : here > 0 || (vehicle.WasEngaged && lane.IsActive) ? 1
            : 0;
    }

    // An empty radar makes many laws infinite. That asks for the limit, which a table can hold.
    private double Shape(double value, TrackedVehicle vehicle)
    {
        if (!settings.Law.GivesGaps)
        {
            return Math.Clamp(value, -SpeedActuator.Fastest, SpeedActuator.Fastest);
        }

        double gap = settings.Limit(settings.Law.AddsGapOffset ? value : value + batch.GapOffset);
        return GapProfile.Blend(vehicle.OwnGap, gap, vehicle.Engagement);
    }
}
