using System.Globalization;
using System.Xml.Linq;

namespace ArzCoSim.Studies.Tests;

/// <summary>Every law meets the same limits, as SUMO's own output shows at each of its steps.</summary>
public sealed class CarLimitTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("none")]
    [InlineData("speed-planner")]
    [InlineData("follower-stopper")]
    [InlineData("pi-saturation")]
    public void Car_BehindAnEmergencyStop_BrakesAtItsEmergencyLimitAndNoHarder(string law)
    {
        Run(BehindAStop(law, "decel: 1, emergencyDecel: 2"));
        Assert.Equal(-2, Speeds().Min(speeds => Accelerations(speeds, 1).Min()), 0.02);
    }

    [Theory]
    [InlineData("speed-planner", 1, true)]
    [InlineData("follower-stopper", 1, true)]
    [InlineData("fixed", 1, false)]
    public void Car_UnderALaw_AvoidsTheCollisionThatItsOwnModelAvoids(string law, int decel, bool needsFailSafe)
    {
        RunResult run = Run(BehindAStop(law, $"decel: {decel}"));
        Assert.NotNull(run.Metrics["failsafe_share"]);
        Assert.Equal(needsFailSafe, run.Metrics["failsafe_interventions"] > 0);
        Assert.Equal(0, run.Metrics["collisions"]);
    }

    [Fact]
    public void Speeds_FromTheRoadside_AreDrivenAsSmoothlyAsTheMetricsSampleThem()
    {
        Run(
            Experiment
                .Load("platoon")
                .With("scenario.followers", "20")
                .With("vehicles.acc_model", "ACC")
                .With("duration", "200 s")
                .With("controller.law", "speed-planner")
        );
        double Rms(int steps) => Math.Sqrt(Speeds().SelectMany(each => Accelerations(each, steps)).Average(a => a * a));
        Assert.InRange(Rms(1) / Rms(5), 1, 1.08);
    }

    private static IEnumerable<double> Accelerations(double[] speeds, int steps) =>
        speeds.Zip(speeds.Skip(steps), (from, to) => (to - from) / (0.1 * steps));

    // The leader stops at 6 m/s².
    private Experiment BehindAStop(string law, string limits) =>
        Experiment
            .Load("platoon")
            .With("scenario.leader", sandbox.Write("stop.csv", "time_s,speed_mps\n0,18\n20,18\n23,0\n40,0\n"))
            .With("scenario.followers", "10")
            .With(
                "vehicles.mix",
                $"[{{name: acc, share: 100%, model: ACC, connected: true, gap: 1.5 s, sumo: {{{limits}}}}}]"
            )
            .With("controller.law", law)
            .With("controller.critical_density", "0");

    private RunResult Run(Experiment experiment) =>
        experiment
            .With("sumo.args", $"[--fcd-output, '{sandbox["fcd.xml"]}', --precision, '4']")
            .Run(sandbox["run"], null, TestContext.Current.CancellationToken);

    // Each controlled car's speed at every step.
    private double[][] Speeds() =>
        [
            .. XDocument
                .Load(sandbox["fcd.xml"])
                .Descendants("vehicle")
                .Where(car => car.Attribute("type").Value.Contains("acc", StringComparison.Ordinal))
                .GroupBy(
                    car => car.Attribute("id").Value,
                    car => double.Parse(car.Attribute("speed").Value, CultureInfo.InvariantCulture)
                )
                .Select(speeds => speeds.ToArray()),
        ];
}
