using ArzCoSim.Actuation;
using ArzCoSim.Control;

namespace ArzCoSim.Planning;

/// <summary>What the planner keeps of one car: its model, its commands in flight, and its plan.</summary>
internal sealed class PlannedCar(ControllerSettings settings, PlannerTuning tuning)
{
    /// <summary>The longest time from a report to the use of a command that it predicts through, s.</summary>
    public const int LongestDelay = 60;

    // The gap sent in each period, by the period's number from 1. None was sent in one that is not listed.
    private readonly (long Period, double Gap)[] sent = new (long, double)[(int)(LongestDelay / settings.Period) + 2];
    private double plannedAt = double.NegativeInfinity;

    public CarLearner Learner { get; } = new(settings.Model.Fleet, tuning);

    /// <summary>The speeds that it is expected to drive, m/s.</summary>
    public Series Speeds { get; } = new(SeriesLength(tuning));

    /// <summary>The gaps that are planned, s.</summary>
    public Series Gaps { get; } = new(tuning.Horizon);

    public Outlook Outlook { get; } = new(tuning, settings.Period);

    /// <summary>From 0, where it is left alone, to 1.</summary>
    public double Activation { get; private set; }

    /// <summary>The gap level that it was last sent (s), and since when (s).</summary>
    public (double Gap, double Since)? Level { get; set; }

    public static int SeriesLength(PlannerTuning tuning) => tuning.Horizon + LongestDelay + 2;

    public void Observe(double time, in CarView car)
    {
        Learner.Add(time - car.Age, car);
        Outlook.NoteOwnSpeed(car.Speed);
    }

    /// <summary>Moves the activation by one period towards a value, quickly up and slowly down, and at once below a limit.</summary>
    public void Activate(double wanted, double most)
    {
        double time = wanted > Activation ? tuning.WakeTime : tuning.SleepTime;
        Activation = Math.Min(double.Lerp(Activation, wanted, settings.Period / (settings.Period + time)), most);
    }

    /// <summary>Whether its plan was made in this period or the last.</summary>
    public bool IsCurrent(double now) => plannedAt > now - (1.5 * settings.Period);

    public void NoteCommand(double time, double gap) =>
        (plannedAt, sent[PeriodOf(time) % sent.Length]) = (time, (PeriodOf(time) + 1, gap));

    /// <summary>The car when a command that is sent now takes effect, under those sent before it.</summary>
    /// <param name="car">Its last report.</param>
    /// <param name="now">s.</param>
    /// <param name="span">From that report until then, s.</param>
    /// <param name="leader">Its leader's speeds. Its own are written on the way.</param>
    public CarState Predict(in CarView car, double now, double span, Series leader)
    {
        var state = new CarState(car.Spacing, car.Speed, car.Gap);
        (CarModel model, double period, double time) = (Learner.Model, settings.Period, now - car.Age);
        Span<double> speeds = Speeds.Restart(time, leader.Values.Length);
        speeds[0] = state.Speed;
        int written = 1;
        for (int back = (int)Math.Ceiling((span / period) - 1e-6); back > 0; back--)
        {
            double step = Math.Min(span - ((back - 1) * period) - (time - Speeds.Start), period),
                reach = settings.Ramp * period,
                target = SentIn(PeriodOf(now) - back) ?? car.OwnGap;
            double before = state.Speed,
                gap = Math.Clamp(
                    GapActuator.NearestLevel(settings.GapLevels, target),
                    state.Gap - reach,
                    state.Gap + reach
                );
            state = model.Drive(state, gap, leader.At(time + (step / 2)), step);
            for (; Speeds.Start + written <= time + step + 1e-9; written++)
            {
                speeds[written] = double.Lerp(before, state.Speed, (Speeds.Start + written - time) / step);
            }

            time += step;
        }

        return state;
    }

    private long PeriodOf(double time) => (long)Math.Round(time / settings.Period);

    private double? SentIn(long period) =>
        period >= 0 && sent[period % sent.Length] is var (number, gap) && number == period + 1 ? gap : null;
}
