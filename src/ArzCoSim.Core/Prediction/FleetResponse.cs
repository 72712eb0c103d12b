using ArzCoSim.Model;

namespace ArzCoSim.Prediction;

/// <summary>How the controlled cars follow on average: a = k1 (s - η - τ v) + k2 (v_leader - v). No law is told a single car's gains.</summary>
/// <param name="SpacingGain">k1, 1/s².</param>
/// <param name="SpeedGain">k2, 1/s.</param>
/// <param name="Standstill">η, m.</param>
/// <param name="IsFitted">Whether most of them follow that very equation, as fitted cars do. For other models it is an approximation.</param>
internal sealed record FleetResponse(double SpacingGain, double SpeedGain, double Standstill, bool IsFitted)
{
    /// <summary>SUMO's default ACC: the means of its gains when too close (0.8, 0.23) and when too far (0.04, 0.8).</summary>
    public static readonly FleetResponse QuickAcc = new(0.42, 0.515, 2.5, IsFitted: false);

    private static readonly MixedTraffic TableI = new();

    /// <summary>Whether most of them are SUMO's ACC with its default gains.</summary>
    public bool IsQuickAcc { get; init; }

    /// <summary>How quickly they answer a gap (s), as a share of the paper's ACC; 1 at most, and for cars that are not fitted.</summary>
    /// <remarks>The paper's car, a = (s / h - v) / τ_acc, has k1 = 1 / (h τ_acc).</remarks>
    public double Quickness(double gap) => IsFitted ? Math.Min(SpacingGain * gap * TableI.AccRelaxation, 1) : 1;

    /// <summary>τ_mix at Table I's ACC share, over its value with the paper's cars.</summary>
    public double RelaxationFactor(double gap) =>
        (TableI with { AccRelaxation = TableI.AccRelaxation / Quickness(gap) }).Relaxation / TableI.Relaxation;

    /// <summary>The weighted mean of some cars; null if there are none.</summary>
    public static FleetResponse? Mean(IReadOnlyList<(FleetResponse Car, double Weight)> cars)
    {
        double sum = cars.Sum(each => each.Weight);
        double Of(Func<FleetResponse, double> value) => cars.Sum(each => each.Weight * value(each.Car)) / sum;
        return sum > 0
            ? new(
                Of(car => car.SpacingGain),
                Of(car => car.SpeedGain),
                Of(car => car.Standstill),
                Of(car => car.IsFitted ? 1 : 0) > 0.5
            )
            {
                IsQuickAcc = Of(car => car.IsQuickAcc ? 1 : 0) > 0.5,
            }
            : null;
    }
}
