using System.Runtime.CompilerServices;

namespace ArzCoSim.Planning;

/// <summary>What a plan may do, and what it costs beside the squared acceleration.</summary>
/// <param name="MinGap">s.</param>
/// <param name="MaxGap">s.</param>
/// <param name="Ramp">The largest change of the gap in one second, s.</param>
/// <param name="Centre">The gap that costs nothing, s.</param>
/// <param name="SpeedWeight">On the squared departure from the reference speed, 1/s².</param>
/// <param name="GapWeight">On the squared departure from the centre, m²/s⁶.</param>
/// <param name="ChangeWeight">On the squared change of the gap in one second, m²/s⁶.</param>
internal readonly record struct GapProblem(
    double MinGap,
    double MaxGap,
    double Ramp,
    double Centre,
    double SpeedWeight,
    double GapWeight,
    double ChangeWeight
);

/// <summary>Improves a plan of gaps, one for each second, by one pass of differential dynamic programming.</summary>
/// <remarks>
/// A Riccati recursion about the given plan, on the state (s, v, τ). A gap that meets a limit or the ramp is held there, after
/// Tassa, Mansard and Todorov (2014). Each period starts from the last plan, so the passes add up.
/// </remarks>
internal sealed class GapSolver(int stages)
{
    // A gap does nothing for a car that stands, and a plan made about that would never move.
    private const double SlowestAuthority = 2; // m/s

    private readonly CarState[] nominal = new CarState[stages + 1];
    private readonly Policy[] policies = new Policy[stages];
    private readonly CostToGo[] values = new CostToGo[stages + 1];

    /// <summary>The leader's mean speed in each second, m/s. The caller fills it.</summary>
    public double[] Leader { get; } = new double[stages];

    /// <summary>The speed to be near at the end of each second, m/s. The caller fills it.</summary>
    public double[] Reference { get; } = new double[stages];

    /// <summary>Replaces the gaps (s) by better ones, and gives the speed (m/s) at the end of each second under those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Improve(CarModel model, in GapProblem problem, CarState start, Span<double> gaps, Span<double> speeds)
    {
        CarState car = nominal[0] = start;
        for (int k = 0; k < gaps.Length; k++)
        {
            nominal[k + 1] = car = model.Drive(car, Allowed(problem, gaps[k], car.Gap), Leader[k], 1);
        }

        Recurse(model, problem);
        car = start;
        for (int k = 0; k < gaps.Length; k++)
        {
            (CarState about, Policy policy) = (nominal[k], policies[k]);
            double gap =
                policy.Gap
                + (policy.OnSpacing * (car.Spacing - about.Spacing))
                + (policy.OnSpeed * (car.Speed - about.Speed))
                + (policy.OnGap * (car.Gap - about.Gap));
            car = model.Drive(car, Allowed(problem, gap, car.Gap), Leader[k], 1);
            (gaps[k], speeds[k]) = (car.Gap, car.Speed);
        }
    }

    /// <summary>The cost, less a constant, of heading for one gap (s) for some seconds and planning freely after that.</summary>
    /// <remarks>It holds for the problem of the last pass.</remarks>
    public double CostOfHolding(CarModel model, in GapProblem problem, double gap, int seconds)
    {
        CarState car = nominal[0];
        double cost = 0;
        for (int k = 0; k < seconds; k++)
        {
            double next = Allowed(problem, gap, car.Gap),
                demand = model.Demand(car, next, Leader[k], 1);
            car = model.Drive(car, next, Leader[k], 1);
            cost +=
                (demand * demand)
                + (problem.SpeedWeight * (car.Speed - Reference[k]) * (car.Speed - Reference[k]))
                + (problem.GapWeight * (next - problem.Centre) * (next - problem.Centre));
        }

        CarState about = nominal[seconds];
        return cost + values[seconds].At(car.Spacing - about.Spacing, car.Speed - about.Speed, car.Gap - about.Gap);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Allowed(in GapProblem problem, double gap, double before) =>
        Bounds.Clamp(Bounds.Clamp(gap, problem.MinGap, problem.MaxGap), before - problem.Ramp, before + problem.Ramp);

    // g is the next gap and t the present one. The step is δs' = δs - δv - δa / 2, δv' = δv + δa, δt' = δg.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Recurse(CarModel model, in GapProblem problem)
    {
        CostToGo value = default;
        for (int k = policies.Length - 1; k >= 0; k--)
        {
            (CarState car, CarState next) = (nominal[k], nominal[k + 1]);
            double g = next.Gap,
                change = problem.ChangeWeight;
            double vv = value.VV + problem.SpeedWeight,
                v = value.V + (problem.SpeedWeight * (next.Speed - Reference[k])),
                tt = value.TT + problem.GapWeight,
                t = value.T + (problem.GapWeight * (g - problem.Centre));

            // The acceleration's derivatives.
            double damping = model.Damping(g, 1),
                aS = damping * model.SpacingGain,
                aV = -damping * ((model.SpacingGain * (g + 0.5)) + model.SpeedGain),
                aG = -aS * double.MaxNative(car.Speed, SlowestAuthority);

            // The cost as a quadratic in (δs, δv, δg) and δa, which is then put in.
            double aa = 1 + (value.SS / 4) - value.SV + vv,
                sa = value.SV - (value.SS / 2),
                va = vv - (value.SV / 2) - sa,
                ga = value.VT - (value.ST / 2),
                a = model.Demand(car, g, Leader[k], 1) + v - (value.S / 2);
            double qSS = value.SS + (aS * ((2 * sa) + (aa * aS))),
                qSV = value.SV - value.SS + (aS * va) + (aV * (sa + (aa * aS))),
                qVV = value.SS - (2 * value.SV) + vv + (aV * ((2 * va) + (aa * aV))),
                qSG = value.ST + (aS * ga) + (aG * (sa + (aa * aS))),
                qVG = value.VT - value.ST + (aV * ga) + (aG * (va + (aa * aV))),
                qGG = tt + change + (aG * ((2 * ga) + (aa * aG))),
                qS = value.S + (a * aS),
                qV = v - value.S + (a * aV),
                qG = t + (change * (g - car.Gap)) + (a * aG);

            double per = 1 / qGG,
                wanted = g - (qG * per),
                limited = Bounds.Clamp(wanted, problem.MinGap, problem.MaxGap),
                allowed = Allowed(problem, wanted, car.Gap);
            Policy policy = policies[k] =
                allowed != limited ? new Policy(allowed, 0, 0, 1)
                : limited != wanted ? new Policy(allowed, 0, 0, 0)
                : new Policy(allowed, -qSG * per, -qVG * per, change * per);

            (double onS, double onV, double onT) = (policy.OnSpacing, policy.OnSpeed, policy.OnGap);
            double step = allowed - g,
                slope = qG + (qGG * step),
                leftT = (qGG * onT) - change;
            values[k] = value = new CostToGo(
                SS: qSS + (onS * qSG),
                SV: qSV + (onS * qVG),
                ST: (onT * qSG) + (onS * leftT),
                VV: qVV + (onV * qVG),
                VT: (onT * qVG) + (onV * leftT),
                TT: change - (onT * change) + (onT * leftT),
                S: qS + (qSG * step),
                V: qV + (qVG * step),
                T: (onT * slope) - (change * (allowed - car.Gap))
            );
        }
    }

    /// <summary>The gap to set, and how it moves with the state's departure from the nominal one.</summary>
    private readonly record struct Policy(double Gap, double OnSpacing, double OnSpeed, double OnGap);

    /// <summary>xᵀ P x + 2 pᵀ x in the departure x = (δs, δv, δτ): the entries of P, and then of p.</summary>
    private readonly record struct CostToGo(
        double SS,
        double SV,
        double ST,
        double VV,
        double VT,
        double TT,
        double S,
        double V,
        double T
    )
    {
        public double At(double s, double v, double t) =>
            (s * ((SS * s) + (2 * ((SV * v) + (ST * t) + S))))
            + (v * ((VV * v) + (2 * ((VT * t) + V))))
            + (t * ((TT * t) + (2 * T)));
    }
}
