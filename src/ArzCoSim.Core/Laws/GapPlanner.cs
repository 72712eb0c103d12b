using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Planning;
using ArzCoSim.Prediction;
using ArzCoSim.Roads;

namespace ArzCoSim.Laws;

/// <summary>For each car: forecasts its leader, predicts it through its commands in flight, plans a minute of gaps, sends the first.</summary>
internal sealed class GapPlanner(RoadView road, PlannerTuning tuning) : IRoadLaw
{
    /// <summary>The words are in the order of <see cref="ForecastMethod"/>.</summary>
    public static readonly LawKey Forecast = LawKey.Choice("forecast", "pde", "fixed-wave-speed", "radar");

    public static readonly Law Law = new("gap-planner", CommandKind.Gap)
    {
        Sees = LawInput.Cars,
        Keys = [Forecast],
        AddsGapOffset = true,
        IsFaded = false,
        Create = road => new GapPlanner(road, PlannerTuning.Default),
    };

    private const double FaintestActivation = 0.05;
    private const double LongestFollowing = 150; // m; from farther back a gap moves no car
    private const double WidestRepayment = 10; // s; it bounds the wind-up
    private const double LeastRoom = 0.5; // s
    private const int PlacesAhead = 4;

    private readonly ControllerSettings settings = road.Settings;
    private readonly CarBatch cars = road.Cars;
    private readonly LeaderForecast forecast = new((ForecastMethod)road.Settings[Forecast], tuning);
    private readonly CarPlanner planner = new(road.Settings, tuning);
    private (int Lane, double Behind, int Car)[] order = [];
    private double repayment,
        shift;

    public void Observe()
    {
        for (int i = 0; i < cars.Views.Length; i++)
        {
            PlanOf(i).Observe(cars.Time, cars.Views[i]);
        }
    }

    public void Compute()
    {
        for (int i = 0; i < road.Lanes.Count; i++)
        {
            LaneView lane = road.Lanes[i];
            lane.Congestion.CopyTo(lane.Engagement, 0);
            (lane.Point as LocalPoint)?.ActivationWeight.Scale(lane.Engagement);
        }

        ShiftCentre();
        ReadOnlySpan<(int Lane, double Behind, int Car)> queue = FrontToBack();
        for (int first = 0, end = 0; first < queue.Length; first = end)
        {
            while (end < queue.Length && queue[end].Lane == queue[first].Lane)
            {
                end++;
            }

            // On a ring the first car follows the last, a lap ahead.
            Grid grid = road.Lanes[0].Field.Grid;
            CarAhead? ahead = grid.IsRing ? AsCarAhead(queue[end - 1].Car, grid.Length) : null;
            foreach ((_, _, int car) in queue[first..end])
            {
                cars.Output[car] = Steer(cars.Views[car], PlanOf(car), ahead);
                ahead = AsCarAhead(car, 0);
            }
        }
    }

    // The trim brings the gap back to its setting. The repayment also makes up for the time that it was away.
    private void ShiftCentre()
    {
        repayment += cars.Trim * settings.Period / tuning.RepayTime;
        repayment = Math.Clamp(repayment, -WidestRepayment, WidestRepayment);

        // The more room a plan has above the setting, the more it would take.
        double room = Math.Max(planner.MaxGap - settings.TimeGap, LeastRoom),
            trim = room * (cars.Trim + repayment);
        shift = tuning.TrimGain * trim * (1 + (Math.Max(-trim, 0) / tuning.TrimKnee));
    }

    private PlannedCar PlanOf(int car) => (PlannedCar)(cars.MemoryOf(car).State ??= new PlannedCar(settings, tuning));

    private CarAhead? AsCarAhead(int car, double lap) =>
        PlanOf(car).IsCurrent(cars.Time) ? new CarAhead(PositionOf(cars.Views[car]) + lap, PlanOf(car).Speeds) : null;

    // At the fields' time.
    private double PositionOf(in CarView car) => car.X + (car.Speed * (car.Age - cars.FieldAge));

    private Span<(int Lane, double Behind, int Car)> FrontToBack()
    {
        ReadOnlySpan<CarView> views = cars.Views;
        order = order.Length < views.Length ? new (int, double, int)[2 * views.Length] : order;
        for (int i = 0; i < views.Length; i++)
        {
            order[i] = (views[i].Lane, -PositionOf(views[i]), i);
        }

        Span<(int, double, int)> queue = order.AsSpan(0, views.Length);
        queue.Sort();
        return queue;
    }

    private double? Steer(in CarView car, PlannedCar plan, CarAhead? ahead)
    {
        LaneView lane = road.LaneOf(car);
        Grid grid = lane.Field.Grid;
        double fade = Math.Min(tuning.OutletFade, grid.Length / 2);
        plan.Activate(
            EngagementAhead(lane, car.X),
            grid.IsRing ? 1 : Bounds.Ramp(grid.Start + grid.Length - car.X, fade / 3, fade)
        );
        if (car.Spacing > LongestFollowing || plan.Activation < FaintestActivation)
        {
            return null;
        }

        double delay = Math.Min(settings.Horizon ?? (car.Age + cars.CommandDelay), PlannedCar.LongestDelay);
        forecast.Make(
            lane.Field,
            cars.Time - cars.FieldAge,
            car,
            cars.Time - car.Age,
            ahead,
            plan.Outlook,
            tuning.Horizon + (int)delay + 2
        );
        double centre = settings.TimeGap + cars.Loan + (plan.Activation * shift);
        return planner.Plan(plan, car, cars.Time, delay, forecast.Leader, centre);
    }

    private double EngagementAhead(LaneView lane, double position)
    {
        double most = 0;
        for (int i = 0; i <= PlacesAhead; i++)
        {
            double place = position + (tuning.WakeDistance * i / PlacesAhead);
            most = Math.Max(most, lane.Field.Grid.Interpolate(lane.Engagement, place));
        }

        return most;
    }
}
