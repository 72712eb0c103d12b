using ArzCoSim.Model;
using ArzCoSim.Prediction;
using ArzCoSim.Roads;
using ArzCoSim.Theory;

namespace ArzCoSim.Core.Tests;

public class BacksteppingTests
{
    private const double Gain = 0.1,
        Delay = 4;

    private static readonly LinearModel Model = new MixedTraffic().Linearise();
    private static readonly Grid Road = Grid.Over(200, 1, isRing: false);

    [Fact]
    public void Invert_AfterTransform_ReturnsPsiOnAllThreeBranches()
    {
        // Holding β over a period is a first-order error, so the round trip must improve with the period.
        double coarse = RoundTripError(0.2),
            fine = RoundTripError(0.05);
        Assert.InRange(fine, 0, 2e-3);
        Assert.InRange(fine, 0, coarse / 2.5);
    }

    [Fact]
    public void ClosedLoop_OnTheLinearPlant_EmptiesBetaAfterOneDelayAndThenDampsSpeedAtTheRateK()
    {
        const double Period = 0.1;
        const int Periods = (int)(Delay / Period);
        (double[] w, double[] v) = Start();
        var plant = new LinearPlant(Model, Road, w, v);
        var theory = new Backstepping(Road, Model, Gain, Period, Periods);
        var kernel = new PredictorKernel(Road, Period);
        kernel.Build(new PlantResponse(Model, Feedback.Law(Model, Gain, 1)), Delay);
        var history = new CommandHistory(Road.Count);
        List<double[]> psi = [.. Enumerable.Repeat(new double[Road.Count], Periods)];
        double firstBeta = Largest(theory.Transform(w, v, psi)),
            firstV2 = theory.Lyapunov(w, v, theory.Transform(w, v, psi));

        Run(Delay);
        double[] afterOneDelay = plant.V;
        Assert.InRange(firstBeta, 0.1, 2);
        Assert.InRange(Largest(theory.Transform(plant.W, plant.V, psi)), 0, 0.01 * firstBeta);

        // In the target system v travels upstream unchanged but for the factor exp(-k t).
        const double Later = 10;
        Run(Later);
        double[] expected = Road.Sample(x =>
            Math.Exp(-Gain * Later) * Road.Interpolate(afterOneDelay, x + (Model.WaveSpeed * Later))
        );
        Assert.InRange(
            Largest([
                [.. plant.V.Zip(expected, (a, b) => a - b)],
            ]),
            0,
            0.04 * Largest([expected])
        );
        Assert.InRange(theory.Lyapunov(plant.W, plant.V, theory.Transform(plant.W, plant.V, psi)), 0, 0.2 * firstV2);

        void Run(double time)
        {
            for (int step = 0; step < Math.Round(time / Period); step++)
            {
                double[] u = new double[Road.Count];
                kernel.Apply(plant.W, plant.V, history, u);
                u.CopyTo(history.Push());
                plant.March(Period, psi[0]);
                psi = [.. psi.Skip(1), u];
            }
        }
    }

    private static double Largest(IEnumerable<double[]> profiles) =>
        profiles.SelectMany(profile => profile).Max(Math.Abs);

    private static (double[] W, double[] V) Start()
    {
        double[] v = Road.Sample(x => 0.3 * Math.Cos((x / 25) + 0.4));
        return (Road.Sample(x => (0.004 * Math.Sin(x / 20)) - (Model.C7 * v[0] * Math.Cos(x / 40))), v);
    }

    private static double RoundTripError(double period)
    {
        int periods = (int)Math.Round(Delay / period);
        (double[] w, double[] v) = Start();
        double[][] psi =
        [
            .. Enumerable
                .Range(0, periods)
                .Select(j => Road.Sample(x => 0.05 + (0.2 * Math.Cos((x / 22) + (0.3 * j * period))))),
        ];
        var theory = new Backstepping(Road, Model, Gain, period, periods);
        double[][] beta = theory.Transform(w, v, psi);
        Assert.InRange(Largest(beta.Zip(psi, (a, b) => a.Zip(b, (p, q) => p - q).ToArray())), 0.1, 2);
        return Largest(theory.Invert(w, v, beta).Zip(psi, (a, b) => a.Zip(b, (p, q) => p - q).ToArray()));
    }
}
