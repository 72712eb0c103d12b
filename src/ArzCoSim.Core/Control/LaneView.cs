using ArzCoSim.Control;
using ArzCoSim.Estimation;
using ArzCoSim.Model;
using ArzCoSim.Prediction;

namespace ArzCoSim;

/// <summary>What the controller knows of one lane. It is valid during the call only.</summary>
/// <remarks>
/// The linear model is v_t = c4 v_x - c5 w - c6 u, where v is the speed's error, u the gap's change, and w the density's
/// error plus k v. With the operating point's ρ and v̄, k = ρ / (v̄ + c4) and c5 = 1 / (k τ).
/// </remarks>
public sealed class LaneView
{
    private readonly ControllerSettings settings;
    private Forecast? forecast;

    internal LaneView(LaneField field, IOperatingPoint point, ControllerSettings settings)
    {
        this.settings = settings;
        Field = field;
        Point = point;
        Engagement = new double[field.Grid.Count];
        Output = new double[field.Grid.Count];
        Issued = new GapProfile(field.Grid);
        InFlight = new CommandHistory(field.Grid.Count);
    }

    /// <summary>Time since the scenario's begin, s.</summary>
    public double Time { get; internal set; }

    /// <summary>The loop's delay as far as the controller knows it, s.</summary>
    public double Horizon { get; internal set; }

    /// <summary>Distance between nodes, m.</summary>
    public double Spacing => Field.Grid.Spacing;

    /// <summary>Whether the node after the last is the first.</summary>
    public bool IsRing => Field.Grid.IsRing;

    /// <summary>Density at each node, veh/m.</summary>
    public ReadOnlySpan<double> Density => Field.Density;

    /// <summary>Speed at each node, m/s.</summary>
    public ReadOnlySpan<double> Speed => Field.Speed;

    /// <summary>The operating point's density, veh/m.</summary>
    public double MeanDensity => Point.Model.Density;

    /// <summary>The operating point's speed, m/s.</summary>
    public double MeanSpeed => Point.Model.Speed;

    /// <summary>The linear model's c4: how fast speed errors travel upstream, m/s.</summary>
    public double WaveSpeed => Model.WaveSpeed;

    /// <summary>The linear model's relaxation time τ, s.</summary>
    public double Relaxation => Model.Relaxation;

    /// <summary>The linear model's c6: how hard traffic slows for each second added to the ACC gap, m/s³.</summary>
    public double Authority => Model.Authority;

    /// <summary>The share of the traffic that takes commands, as last observed.</summary>
    internal double AccShare { get; set; }

    /// <summary>The operating point's model. Until the lane has been congested it has none, and its means serve.</summary>
    internal LinearModel Model => Point.Model.Density > 0 ? Point.Model : AboutTheMeans();

    internal LaneField Field { get; }

    internal IOperatingPoint Point { get; }

    /// <summary>1 where the lane is congested, falling to 0 in free flow.</summary>
    internal double[] Congestion => Point.Congestion;

    /// <summary>How much of the output is used at each node, 0 to 1. The loop fills it, and a law may lower it.</summary>
    internal double[] Engagement { get; }

    /// <summary>Whether any of the law's output will be used.</summary>
    internal bool IsActive { get; set; }

    /// <summary>Where the law writes, zero at first: the change from the set gap (s), or the speed (m/s), at each node.</summary>
    internal double[] Output { get; }

    /// <summary>The last profile as it was sent, after the trim and the limits.</summary>
    internal GapProfile Issued { get; }

    /// <summary>The gap commands in flight as the plant will see them: limited, faded, and less their mean.</summary>
    internal CommandHistory InFlight { get; }

    /// <summary>Sends no command to the cars at some nodes in this step, whatever the law writes there.</summary>
    public void SendNothing(Range nodes) => Engagement.AsSpan()[nodes].Clear();

    /// <summary>The fields one horizon ahead, under this law's own commands in flight. Each call computes them anew.</summary>
    internal Forecast Predict() => Predict(Horizon, InFlight);

    internal Forecast Predict(double horizon, CommandHistory? inFlight) =>
        (forecast ??= new Forecast(Field, Point, settings.Period)).Make(horizon, inFlight);

    private LinearModel AboutTheMeans()
    {
        double mass = 0,
            momentum = 0;
        for (int i = 0; i < Field.Grid.Count; i++)
        {
            mass += Field.Density[i];
            momentum += Field.Density[i] * Field.Speed[i];
        }

        return settings.Model.About(
            mass / Field.Grid.Count,
            mass > 0 ? momentum / mass : 0,
            AccShare,
            settings.TimeGap
        );
    }
}
