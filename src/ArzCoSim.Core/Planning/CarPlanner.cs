using ArzCoSim.Actuation;
using ArzCoSim.Control;

namespace ArzCoSim.Planning;

/// <summary>Plans one car's gaps behind a forecast leader. Its buffers serve every car in turn.</summary>
internal sealed class CarPlanner(ControllerSettings settings, PlannerTuning tuning)
{
    private const double NominalSpeed = 10; // m/s

    private readonly GapSolver solver = new(tuning.Horizon);
    private readonly Series planned = new(tuning.Horizon + 1);
    private readonly double[] gaps = new double[tuning.Horizon];
    private readonly double minGap = settings.Limit(GapActuator.NearestLevel(settings.GapLevels, settings.MinGap));

    /// <summary>The longest gap that a car can be given, s.</summary>
    public double MaxGap { get; } = settings.Limit(GapActuator.NearestLevel(settings.GapLevels, settings.MaxGap));

    /// <summary>Renews a car's plan, and returns the gap to send, s.</summary>
    /// <param name="plan">What is kept of the car.</param>
    /// <param name="car">Its last report.</param>
    /// <param name="now">s.</param>
    /// <param name="delay">From that report until a command that is sent now takes effect, s.</param>
    /// <param name="leader">Its leader's speeds.</param>
    /// <param name="centre">The gap that costs nothing, s.</param>
    public double Plan(PlannedCar plan, in CarView car, double now, double delay, Series leader, double centre)
    {
        double begin = now - car.Age + delay;
        CarState start = plan.Predict(car, now, delay, leader);
        leader.Sample(begin + 0.5, solver.Leader);
        Smooth(solver.Leader, solver.Reference);
        if (plan.IsCurrent(now))
        {
            plan.Gaps.Sample(begin, gaps);
        }
        else
        {
            Array.Fill(gaps, start.Gap);
        }

        // As the activation falls, the plan is held ever closer to the car's own gap.
        double activation = plan.Activation;
        var problem = new GapProblem(
            minGap,
            MaxGap,
            settings.Ramp,
            double.Lerp(car.OwnGap, centre, activation),
            tuning.SpeedWeight
                * (NominalSpeed + tuning.SpeedWeightOffset)
                / (solver.Reference[gaps.Length / 4] + tuning.SpeedWeightOffset),
            tuning.GapWeight / (activation * activation * activation),
            tuning.ChangeWeight
        );
        Span<double> speeds = planned.Restart(begin, gaps.Length + 1);
        speeds[0] = start.Speed;
        solver.Improve(plan.Learner.Model, problem, start, gaps, speeds[1..]);
        gaps.CopyTo(plan.Gaps.Restart(begin, gaps.Length));
        int predicted = (int)(delay + 1e-9) + 1;
        planned.Sample(plan.Speeds.Start + predicted, plan.Speeds.Values[predicted..]);

        double gap =
            settings.GapLevels.Count > 0
                ? ChooseLevel(plan, problem, start, now)
                : double.Lerp(start.Gap, gaps[0], Math.Min(settings.Period, 1));
        plan.NoteCommand(now, gap);
        return gap;
    }

    private double ChooseLevel(PlannedCar plan, in GapProblem problem, in CarState start, double now)
    {
        (double held, double since) = plan.Level ??= (
            GapActuator.NearestLevel(settings.GapLevels, start.Gap),
            double.NegativeInfinity
        );
        if (now - since < tuning.LevelHold)
        {
            return held;
        }

        (double best, double least) = (held, double.PositiveInfinity);
        for (int i = 0; i < settings.GapLevels.Count; i++)
        {
            double level = settings.GapLevels[i],
                cost = solver.CostOfHolding(plan.Learner.Model, problem, level, tuning.LevelHold);
            cost += level == held ? 0 : tuning.SwitchCost;
            (best, least) = cost < least && level == settings.Limit(level) ? (level, cost) : (best, least);
        }

        plan.Level = (best, best == held ? since : now);
        return best;
    }

    // An exponential mean backwards and then forwards, which adds no lag.
    private void Smooth(ReadOnlySpan<double> speeds, Span<double> smooth)
    {
        double taken = 1 - Math.Exp(-1 / tuning.Smoothing),
            mean = speeds[^1],
            whole = 0;
        for (int k = speeds.Length - 1; k >= 0; k--)
        {
            smooth[k] = mean += taken * (speeds[k] - mean);
            whole += speeds[k];
        }

        for (int k = 0; k < speeds.Length; k++)
        {
            mean += taken * (smooth[k] - mean);
            smooth[k] = double.Lerp(mean, whole / speeds.Length, tuning.MeanShare);
        }
    }
}
