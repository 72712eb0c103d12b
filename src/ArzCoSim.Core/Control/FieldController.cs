using ArzCoSim.Estimation;

namespace ArzCoSim.Control;

/// <summary>Runs the law, with its trim and its recovery: the part of the loop that vehicles and PDE plants share.</summary>
internal sealed class FieldController
{
    private const double WidestTrim = 5; // in widths of the gap limits; it bounds the wind-up

    private readonly ControllerSettings settings;
    private readonly double length;
    private readonly IRoadLaw? law;
    private double? delayToCheck;
    private double trim;

    /// <param name="fields">The buffers that hold each lane's current fields.</param>
    /// <param name="length">The stretch's length, m.</param>
    /// <param name="settings">The law and its limits.</param>
    /// <param name="nominalDelay">The link's mean delay, s. It serves only to refuse a case; the law never sees it.</param>
    public FieldController(
        IEnumerable<LaneField> fields,
        double length,
        ControllerSettings settings,
        double nominalDelay
    )
    {
        this.settings = settings;
        this.length = length;
        Lanes = [.. fields.Select(field => new LaneController(field, settings))];
        Recovery = new RecoveryGap(settings);
        View = new RoadView([.. Lanes.Select(lane => lane.View)], settings);
        law = settings.Law.Create?.Invoke(View);
        delayToCheck = settings.Law.Predicts ? settings.Horizon ?? nominalDelay : null;
        if (delayToCheck is { } delay)
        {
            settings.Model.Fixed?.RequireFit(delay, length);
        }
    }

    public LaneController[] Lanes { get; }

    public RoadView View { get; }

    public RecoveryGap Recovery { get; }

    /// <summary>The mean gap to hold now, s: the setting, and what is borrowed.</summary>
    public double MeanGap => settings.TimeGap + Recovery.Gap;

    public ControllerSettings Settings => settings;

    /// <summary>Whether a law in this process has commands to give at a time.</summary>
    public bool Decides(long timeMs) => law is not null && timeMs >= settings.StartMs;

    public void Observe(double accShare)
    {
        foreach (LaneController lane in Lanes)
        {
            lane.Observe(accShare);
        }
    }

    public void ShowCars() => law?.Observe();

    public void Decide(long timeMs, double horizon)
    {
        foreach (LaneController lane in Lanes)
        {
            lane.Prepare(Clock.Seconds(timeMs), horizon);
        }

        Recovery.Update(timeMs, Lanes);
        (View.Cars.Trim, View.Cars.Loan) = (trim, Recovery.Gap);
        law!.Compute();
        foreach (LaneController lane in settings.Law.SeesCars ? [] : Lanes)
        {
            lane.Finish(View.Cars.GapOffset);
            if (delayToCheck is { } delay && lane.IsEngaged)
            {
                lane.View.Point.Model.RequireFit(delay, length);
                delayToCheck = null;
            }
        }
    }

    /// <summary>Moves all gaps so that their applied mean returns to the setting: longer gaps calm traffic unfairly.</summary>
    /// <param name="excess">The mean applied gap minus what it should be, s.</param>
    /// <param name="delay">The loop's delay, s. An integrator that is not slower than twice this would ring.</param>
    public void Trim(double excess, double delay)
    {
        if (settings.Law.IsTrimmed && settings.TrimTime > 0)
        {
            // An ACC car's own long gap reads as low density, which at a small ACC share asks for seconds more.
            double range = WidestTrim * (settings.MaxGap - settings.MinGap);
            trim = Math.Clamp(
                trim - (excess * settings.Period / Math.Max(settings.TrimTime, 2 * delay)),
                -range,
                range
            );
        }
    }
}
