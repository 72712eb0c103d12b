using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Studies.Tests;

/// <summary>Working while SUMO steps, and asking for vehicles before it has listed them, must change no digit.</summary>
public sealed class OverlapTests : IDisposable
{
    private const string Ring = "ring; scenario.length=400 m; duration=80 s; controller.start=30 s",
        Platoon = "platoon; scenario.followers=20; duration=50 s";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData(Ring + "; link.delay=0.5 s; link.downlink.loss=30%; link.uplink.share=30%")]
    [InlineData(Ring + "; link.delay=0.4 s")]
    [InlineData(Ring + "; link.downlink={distribution: uniform, min: 0.2 s, max: 2 s, mode: broadcast}")]
    [InlineData(Ring + "; controller.law=follower-stopper")]
    [InlineData(Platoon + "; controller.law=speed-planner; link.downlink.loss=20%")]
    [InlineData(Platoon + "; controller.law=pi-saturation")]
    [InlineData("freeway; scenario.length=400 m; duration=120 s; controller.start=40 s; controller.critical_density=0")]
    public void Run_WithOrWithoutOverlap_WritesTheSameFiles(string settings) => AssertSameFiles(Load(settings));

    [Theory]
    [InlineData("")]
    [InlineData("""arrivalPos="150" """)]
    public void Run_OnAUsersRoadWhoseCarsWeEquip_WritesTheSameFiles(string arrival)
    {
        string net = Path.Combine(Sandbox.Repository, "sumo-scenarios", "platoon", "platoon.net.xml");
        sandbox.Write(
            "a.rou.xml",
            $"""<routes><flow id="f" from="main" to="main" end="60" period="3" {arrival}/></routes>"""
        );
        sandbox.Write(
            "a.sumocfg",
            $"""<configuration><net-file value="{net}"/><route-files value="a.rou.xml"/><step-length value="0.1"/></configuration>"""
        );
        string experiment = sandbox.Write(
            "a.yaml",
            """
            version: 3
            scenario: {sumocfg: a.sumocfg, stretch: {from: main, to: main}}
            duration: 60 s
            vehicles: {acc_share: 30%}
            controller: {law: follower-stopper, start: 5 s}
            """
        );
        AssertSameFiles(Experiment.Load(experiment));
    }

    [Fact]
    public void Run_UnderAUsersLaw_WritesTheSameFiles() =>
        AssertSameFiles(Load(Ring).WithLaw(new UserLaw("mine", () => new Damper())).With("controller.law", "mine"));

    [Fact]
    public void Run_WhenVehiclesVanishFromARing_WritesTheSameFiles()
    {
        string sink = sandbox.Write(
            "sink.xml",
            """<additional><rerouter id="exit" edges="e1"><interval begin="40" end="50"><destProbReroute id="terminateRoute"/></interval></rerouter></additional>"""
        );
        AssertSameFiles(Load(Ring).With("sumo.args", $"[-a, {sink}]"));
        double[] counts = [.. Sandbox.Csv(sandbox["with/series.csv"]).Select(row => row.Number("vehicles"))];
        Assert.True(counts[^1] < counts.Max());
        Assert.DoesNotContain("Error", File.ReadAllText(sandbox["with/sumo.log"]));
    }

    [Theory]
    [InlineData("4 s", true)]
    [InlineData("0.5 s", true)]
    [InlineData("0.4 s", false)]
    public void Law_WithADelayOfAPeriodOrMore_WorksWhileSumoSteps(string delay, bool overlaps)
    {
        // A step command is a message of its own: its length, then 10 bytes that end in the time to reach.
        byte[] stepCommand = [0, 0, 0, 14, 10, 2];
        double target = 0;
        List<double> leads = [];
        RunSession.Execute(
            Load($"{Ring}; link.delay={delay}")
                .WithLaw(new UserLaw("mine", () => new Damper(time => leads.Add(target - time))))
                .With("controller.law", "mine"),
            new RunOptions
            {
                Folder = sandbox["run"],
                OnRequest = messages =>
                    target = messages.IndexOf(stepCommand) is >= 0 and var at
                        ? System.Buffers.Binary.BinaryPrimitives.ReadDoubleBigEndian(messages[(at + 6)..])
                        : target,
            }
        );
        Assert.Equal([overlaps ? 0.5 : 0], leads.Distinct());
    }

    [Theory]
    [InlineData(Ring, 160)]
    [InlineData(Platoon, 100)]
    public void Step_WhereNoVehicleLeaves_TakesOneRoundTrip(string settings, int steps)
    {
        const int AtStartAndEnd = 12;
        int trips = 0;
        RunSession.Execute(Load(settings), new RunOptions { Folder = sandbox["run"], OnRequest = _ => trips++ });
        Assert.InRange(trips, steps, steps + AtStartAndEnd);
    }

    private static Experiment Load(string settings)
    {
        string[] parts = settings.Split("; ");
        return parts[1..]
            .Select(setting => setting.Split('='))
            .Aggregate(Experiment.Load(parts[0]), (experiment, setting) => experiment.With(setting[0], setting[1]));
    }

    private void AssertSameFiles(Experiment experiment)
    {
        experiment = experiment.With("output.trajectories", "true");
        RunSession.Execute(experiment, new RunOptions { Folder = sandbox["with"] });
        RunSession.Execute(experiment, new RunOptions { Folder = sandbox["without"], Overlaps = false });
        Assert.True(experiment.Law.RunsOnBoard || File.ReadAllText(sandbox["with/commands.csv"]).Contains("applied"));
        Assert.All(
            Directory.GetFiles(sandbox["without"], "*.csv").Select(Path.GetFileName).Append(RunSummary.FileName),
            name =>
                Assert.Equal(File.ReadAllText(sandbox[$"without/{name}"]), File.ReadAllText(sandbox[$"with/{name}"]))
        );
    }

    private sealed class Damper(Action<double> onCompute = null) : IGapLaw
    {
        public void Compute(LaneView lane, Span<double> gaps)
        {
            onCompute?.Invoke(lane.Time);
            for (int i = 0; i < gaps.Length; i++)
            {
                gaps[i] = 0.3 * (lane.Speed[i] - lane.MeanSpeed);
            }
        }
    }
}
