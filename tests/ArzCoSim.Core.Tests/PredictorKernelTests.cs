using ArzCoSim.Model;
using ArzCoSim.Prediction;
using ArzCoSim.Roads;

namespace ArzCoSim.Core.Tests;

public class PredictorKernelTests
{
    private static readonly LinearModel TableI = new MixedTraffic().Linearise();

    // u(x) for the smooth inputs of ReferenceError, computed apart from this code from the paper's closed form.
    private static readonly double[] Places = [0, 5, 10, 15, 25, 35, 500, 960, 970, 985, 990, 995, 1000];
    private static readonly Dictionary<double, double[]> Reference = new()
    {
        [4] =
        [
            0.179560,
            0.214533,
            0.206498,
            0.151258,
            0.014881,
            -0.088464,
            0.323272,
            0.030111,
            0.168968,
            0.278007,
            0.278878,
            0.273436,
            0.261491,
        ],
        [10] =
        [
            -0.514765,
            -0.474226,
            -0.476273,
            -0.508130,
            -0.586441,
            -0.562182,
            0.792140,
            0.253297,
            0.220000,
            0.284307,
            0.327646,
            0.364634,
            0.385807,
        ],
    };

    [Fact]
    public void Linearise_TableI_GivesThePrintedConstants()
    {
        double[] ours = [TableI.Speed, TableI.C2, TableI.C3, TableI.WaveSpeed, TableI.C5, TableI.Authority, TableI.C7];
        Assert.Equal(
            [3.1048, 0.0287, 0.0023, 3.5981, 5.5671, 0.1438, 0.0186],
            ours.Select(value => Math.Round(value, 4))
        );
        Assert.Equal(107.36, 1000 * TableI.Density, 2);
    }

    [Theory]
    [InlineData(4, 0.1)]
    [InlineData(10, 0.25)]
    public void Apply_SmoothInputs_MatchesTheReferenceAndConverges(double delay, double gain)
    {
        double coarse = ReferenceError(delay, gain, 5, 0.5),
            middle = ReferenceError(delay, gain, 2.5, 0.25),
            fine = ReferenceError(delay, gain, 0.5, 0.05);
        Assert.InRange(coarse, 0, 5e-3);
        Assert.InRange(middle, 0, coarse / 2.5);
        Assert.InRange(fine, 0, 1e-4);
    }

    [Theory]
    [InlineData(1, false, 4.0, 1.0)]
    [InlineData(2, false, 3.3, 1.0)]
    [InlineData(3, false, 9.85, 0.4)]
    [InlineData(4, false, 0.1, 0.0)]
    [InlineData(5, true, 4.0, 1.0)]
    [InlineData(6, true, 12.3, 0.5)]
    public void Apply_RandomInputs_EqualsTheLawOnAMarchedPlant(int seed, bool isRing, double delay, double cancellation)
    {
        var random = new Random(seed);
        var model = new LinearModel(
            0.06 + (0.05 * random.NextDouble()),
            2 + (4 * random.NextDouble()),
            3 + (5 * random.NextDouble()),
            8 + (8 * random.NextDouble()),
            0.15
        );
        Grid grid = Grid.Over(300, 0.2, isRing);
        double[] v = Smooth(grid, random, 0.3),
            w = Smooth(grid, random, 0.004);
        double mismatch = isRing ? 0 : w[0] + (model.C7 * v[0]);
        w = [.. w.Select(value => value - mismatch)];
        double[][] commands =
        [
            .. Enumerable.Range(0, (int)Math.Ceiling(delay / 0.5)).Select(_ => Smooth(grid, random, 0.2)),
        ];

        var plant = new LinearPlant(model, grid, w, v);
        for (int age = commands.Length - 1; age >= 0; age--)
        {
            plant.March(Math.Min(0.5, delay - (0.5 * age)), commands[age]);
        }

        double[] u = Law(grid, 0.5, model, Feedback.Law(model, 0.2, cancellation), delay, w, v, age => commands[age]);
        double[] marched =
        [
            .. plant.V.Zip(plant.W, (speed, error) =>
                ((0.2 * speed) - (cancellation * model.C5 * error)) / model.Authority
            ),
        ];
        Assert.InRange(marched.Max(Math.Abs), 0.1, 10);
        Assert.InRange(u.Zip(marched, (a, b) => Math.Abs(a - b)).Max(), 0, isRing ? 3e-4 : 6e-3);
    }

    [Fact]
    public void Apply_AcrossTheBranches_HasNoJump()
    {
        // A jump would stay as the cells shrink; a slope gives steps in proportion to them.
        double LargestStep(double cell) =>
            SmoothCase(10, 0.25, Grid.Over(200, cell, isRing: false), 0.5) is var u
                ? u.Zip(u.Skip(1), (a, b) => Math.Abs(a - b)).Max()
                : 0;
        Assert.InRange(LargestStep(0.25), 0, 0.3 * LargestStep(1));
    }

    [Fact]
    public void Apply_WithNoDelay_IsTheUncompensatedLaw()
    {
        Grid grid = Grid.Over(1000, 5, isRing: false);
        double[] v = Smooth(grid, new Random(1), 0.3),
            w = Smooth(grid, new Random(2), 0.004);
        double[] u = Law(grid, 0.5, TableI, Feedback.Law(TableI, 0.1, 1), 0, w, v, _ => v);
        Assert.All(Enumerable.Range(0, grid.Count), i =>
            Assert.Equal(((0.1 * v[i]) - (TableI.C5 * w[i])) / TableI.Authority, u[i], 1e-12)
        );
    }

    [Fact]
    public void Apply_OnA100KmRoad_StaysAsSmallAsOnAShortOne() =>
        Assert.InRange(SmoothCase(4, 0.1, Grid.Over(100_000, 5, isRing: false), 0.5).Max(Math.Abs), 0.1, 1);

    [Fact]
    public void Build_BreakingAssumption1_SaysWhatWouldFit()
    {
        var kernel = new PredictorKernel(Grid.Over(100, 5, isRing: false), 0.5);
        var law = new PlantResponse(TableI, Feedback.Law(TableI, 0.1, 1));
        string message = Assert.Throws<InputException>(() => kernel.Build(law, 20)).Message;
        Assert.Contains("up to 14.9 s", message);
        Assert.Contains("135 m or more", message);
        kernel.Build(law, 14.9);
        Assert.Equal(30, kernel.Periods);
    }

    internal static double[] Smooth(Grid grid, Random random, double size)
    {
        var waves = Enumerable
            .Range(1, 3)
            .Select(count => (Count: count, Size: size * random.NextDouble(), Phase: random.NextDouble()))
            .ToList();
        return grid.Sample(x =>
            waves.Sum(wave => wave.Size * Math.Sin(2 * Math.PI * ((wave.Count * x / grid.Length) + wave.Phase)))
        );
    }

    private static double ReferenceError(double delay, double gain, double cell, double period)
    {
        double[] u = SmoothCase(delay, gain, Grid.Over(1000, cell, isRing: false), period);
        return Places.Zip(Reference[delay], (x, expected) => Math.Abs(u[(int)Math.Round(x / cell)] - expected)).Max();
    }

    private static double[] SmoothCase(double delay, double gain, Grid grid, double period)
    {
        double[] v = grid.Sample(y => 0.3 * Math.Cos((2 * Math.PI * y / 170) + 0.4));
        double[] w = grid.Sample(y =>
            (0.004 * Math.Sin(2 * Math.PI * y / 110)) - (TableI.C7 * v[0] * Math.Cos(2 * Math.PI * y / 260))
        );
        return Law(grid, period, TableI, Feedback.Law(TableI, gain, 1), delay, w, v, age =>
            grid.Sample(y => (0.2 * Math.Cos((2 * Math.PI * y / 140) - (0.3 * (age + 0.5) * period))) + 0.05)
        );
    }

    [Theory]
    [InlineData(true, 4)]
    [InlineData(false, 4)]
    [InlineData(false, 10.2)]
    [InlineData(true, 30)]
    public void LocalMarch_OnAUniformRoad_AgreesWithTheKernels(bool isRing, double delay)
    {
        double coarse = LocalMarchError(isRing, delay, cell: 5),
            fine = LocalMarchError(isRing, delay, cell: 0.5);
        Assert.InRange(coarse, 0, 0.1);
        Assert.InRange(fine, 0, Math.Min(0.006, coarse / 3));
    }

    // The greatest difference in u, over the greatest u.
    private static double LocalMarchError(bool isRing, double delay, double cell)
    {
        const double Period = 0.5,
            Gain = 0.1;
        Grid grid = Grid.Over(1000, cell, isRing);
        double[] v = grid.Sample(y => 0.3 * Math.Cos((2 * Math.PI * y / 250) + 0.4));
        double[] w = grid.Sample(y =>
            (0.004 * Math.Sin(2 * Math.PI * y / 200)) - (TableI.C7 * v[0] * Math.Cos(2 * Math.PI * y / 500))
        );
        double[] Command(int age) => grid.Sample(y => (0.2 * Math.Cos((2 * Math.PI * y / 250) - (0.15 * age))) + 0.05);
        double[] expected = Law(grid, Period, TableI, Feedback.Law(TableI, Gain, 1), delay, w, v, Command);

        var plant = new LocalPlant(grid, Period);
        v.CopyTo(plant.V, 0);
        w.Select(error => error / TableI.Coupling).ToArray().CopyTo(plant.Y, 0);
        plant.March(
            new LocalModel(grid.Count).Fill(TableI),
            delay,
            History(grid, (int)Math.Ceiling(delay / Period), Command)
        );
        IEnumerable<double> marched = plant.V.Zip(plant.Y, (speed, y) =>
            ((Gain * speed) - (y / TableI.Relaxation)) / TableI.Authority
        );
        return marched.Zip(expected, (one, other) => Math.Abs(one - other)).Max() / expected.Max(Math.Abs);
    }

    private static CommandHistory History(Grid grid, int periods, Func<int, double[]> command)
    {
        var history = new CommandHistory(grid.Count);
        history.Keep(periods);
        for (int age = periods - 1; age >= 0; age--)
        {
            command(age).CopyTo(history.Push());
        }

        return history;
    }

    private static double[] Law(
        Grid grid,
        double period,
        LinearModel model,
        Feedback feedback,
        double delay,
        double[] w,
        double[] v,
        Func<int, double[]> command
    )
    {
        var kernel = new PredictorKernel(grid, period);
        kernel.Build(new PlantResponse(model, feedback), delay);
        double[] u = new double[grid.Count];
        kernel.Apply(w, v, History(grid, kernel.Periods, command), u);
        return u;
    }
}
