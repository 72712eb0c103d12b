using ArzCoSim.Planning;

namespace ArzCoSim.Core.Tests;

/// <summary>The Riccati passes against a search that only evaluates the cost.</summary>
public class GapSolverTests
{
    private const int Stages = 12;
    private static readonly CarModel Model = new(0.1, 0.3, 4);
    private static readonly CarState Start = new(4 + (1.5 * 15), 15, 1.5);

    [Theory]
    [InlineData(0.1, 9, false)]
    [InlineData(1.4, 1.6, true)]
    public void Passes_OnASmallProblem_ReachTheMinimumOfACoordinateSearch(double min, double max, bool meetsLimit)
    {
        var problem = new GapProblem(min, max, Ramp: 10, 1.5, 0.5, 0.03, 1);
        (GapSolver solver, double[] gaps) = Solve(problem);
        double[] searched = Search(solver, problem);
        Assert.InRange(Cost(solver, problem, gaps) / Cost(solver, problem, searched), 0.999, 1.005);
        Assert.All(gaps.Zip(searched), pair => Assert.Equal(pair.Second, pair.First, 0.03));
        Assert.Equal(meetsLimit, gaps.Contains(min) || gaps.Contains(max));
        Assert.InRange(Cost(solver, problem, gaps) / Cost(solver, problem, Constant(1.5)), 0, 0.9);
    }

    [Fact]
    public void Plan_WithASlowRamp_KeepsToItAndOpensTheGapBeforeTheLeaderBrakes()
    {
        (_, double[] gaps) = Solve(new GapProblem(0.8, 3, Ramp: 0.05, 1.5, 0.5, 0.03, 1));
        Assert.Equal(0.05, gaps.Zip(gaps.Prepend(1.5), (next, last) => Math.Abs(next - last)).Max(), 1e-12);
        Assert.InRange(gaps[1], 1.55, 1.61);
    }

    private static double[] Constant(double gap) => [.. Enumerable.Repeat(gap, Stages)];

    private static (GapSolver Solver, double[] Gaps) Solve(GapProblem problem)
    {
        var solver = new GapSolver(Stages);
        for (int k = 0; k < Stages; k++)
        {
            (solver.Leader[k], solver.Reference[k]) = (k is >= 4 and < 8 ? 11 : 15, 13.7);
        }

        double[] gaps = Constant(1.5);
        for (int pass = 0; pass < 20; pass++)
        {
            solver.Improve(Model, problem, Start, gaps, new double[Stages]);
        }

        return (solver, gaps);
    }

    private static double[] Search(GapSolver solver, GapProblem problem)
    {
        double[] gaps = Constant(1.5);
        for (double step = 0.1; step > 1e-5; step *= 0.98)
        {
            foreach ((int k, int sign) in Enumerable.Range(0, 2 * Stages).Select(i => (i / 2, (2 * (i % 2)) - 1)))
            {
                double[] tried = [.. gaps];
                tried[k] = Math.Clamp(tried[k] + (sign * step), problem.MinGap, problem.MaxGap);
                gaps = Cost(solver, problem, tried) < Cost(solver, problem, gaps) ? tried : gaps;
            }
        }

        return gaps;
    }

    private static double Cost(GapSolver solver, GapProblem problem, double[] gaps)
    {
        (CarState car, double cost) = (Start, 0);
        foreach ((int k, double gap) in gaps.Index())
        {
            CarState next = Model.Drive(car, gap, solver.Leader[k], 1);
            cost +=
                Math.Pow(next.Speed - car.Speed, 2)
                + (problem.SpeedWeight * Math.Pow(next.Speed - solver.Reference[k], 2))
                + (problem.GapWeight * Math.Pow(gap - problem.Centre, 2))
                + (problem.ChangeWeight * Math.Pow(gap - car.Gap, 2));
            car = next;
        }

        return cost;
    }
}
