using System.Text.RegularExpressions;
using System.Xml.Linq;
using ArzCoSim.Metrics;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Studies.Tests;

/// <summary>The headline metrics against a second computation, made plainly from SUMO's own output files.</summary>
public sealed class ScoreTests(ScoreTests.SignalRoad road) : IClassFixture<ScoreTests.SignalRoad>
{
    private const double From = 40,
        Period = 0.5,
        Length = 400;

    [Fact]
    public void Waves_BehindASignal_MatchTheDefinitionOnSumosTrajectories()
    {
        double sum = 0,
            weight = 0;
        Sample[][] frames =
        [
            .. road.Frames.Where(frame => frame.Key > From).Where((_, i) => i % 4 == 0).Select(frame => frame.Value),
        ];
        var places =
            from lane in Enumerable.Range(0, 2)
            from cell in Enumerable.Range(0, 40)
            select (lane, (10 * cell) + 5.0);
        foreach (var (lane, x) in places)
        {
            // The road begins at 0, where the kernel is mirrored.
            double Kernel(Sample car) => car.Lane == lane ? Bell(car.X - x, 20) + Bell(car.X + x, 20) : 0;
            (double Density, double Flow)[] field =
            [
                .. frames.Select(cars => (cars.Sum(Kernel), cars.Sum(car => Kernel(car) * car.Speed))),
            ];
            foreach ((int now, (double density, double flow)) in field.Index().Where(each => each.Item.Density > 1e-9))
            {
                double usual =
                    field.Select((then, i) => Bell(2 * (i - now), 60) * then.Flow).Sum()
                    / field.Select((then, i) => Bell(2 * (i - now), 60) * then.Density).Sum();
                sum += density * Math.Pow((flow / density) - usual, 2);
                weight += density;
            }
        }

        double expected = Math.Sqrt(sum / weight);
        Assert.InRange(expected, 1, 10);
        Assert.Equal(expected, road.Run[MetricSet.Waves].Value, 0.01 * expected);
    }

    [Fact]
    public void TotalTime_WithTrafficElsewhereAndWaitingToEnter_MatchesSumosSummary()
    {
        List<XElement> steps =
        [
            .. road.Output("steps.xml").Elements("step").Where(step => (double)step.Attribute("time") >= From),
        ];
        double Seconds(string count) => Period * steps.Sum(step => (int)step.Attribute(count));
        Assert.True(Seconds("waiting") > 500 && Seconds("running") > 1.1 * road.Run[MetricSet.TravelTime]);
        Assert.Equal(Seconds("running") + Seconds("waiting"), road.Run[MetricSet.TotalTime]);
    }

    [Fact]
    public void Fuel_OfCarsTrucksAndBicycles_MatchesTheModelOnSumosTrajectories()
    {
        var steps = (
            from frame in road.Frames
            where frame.Key > From
            from now in frame.Value
            from before in road.Frames[frame.Key - Period]
            where now.Id == before.Id && now.X <= Length
            select (now.Type, V: (now.Speed + before.Speed) / 2, A: (now.Speed - before.Speed) / Period)
        ).ToList();
        Assert.Equal(["bike", "car", "lorry"], steps.Select(step => step.Type).Distinct().Order());
        steps.RemoveAll(step => step.Type == "bike");
        double expected =
            1000
            * steps.Sum(step => step.Type == "car" ? Suv(step.V, step.A) : Tractor(step.V, step.A))
            / steps.Sum(step => step.V);
        Assert.Equal(expected, road.Run[MetricSet.ModelFuel].Value, 1e-3 * expected);
    }

    [Fact]
    public void Catalogue_OfMetrics_IsWhatARunStoresAndTheManualDefines()
    {
        IEnumerable<string> names = MetricSet.Catalogue.Select(metric => metric.Name).Order();
        Assert.Equal(names, road.Run.Summary.Metrics.Keys.Order());
        string manual = File.ReadAllText(Path.Combine(Sandbox.Repository, "docs", "outputs.md"));
        IEnumerable<string> Named(string pattern) =>
            Regex
                .Matches(Regex.Match(manual, pattern, RegexOptions.Singleline).Value, @"(?<=`)\w+(?=`)")
                .Select(name => name.Value);
        Assert.Empty(names.Except(Named(@"\| name \|.*### Waves")));
        Assert.Equal(
            MetricSet.Catalogue.Where(metric => metric.Better == Better.Higher).Select(metric => metric.Name),
            Named(@"Higher is better only for [^.]*")
        );
    }

    private static double Bell(double offset, double width) => Math.Exp(-0.5 * Math.Pow(offset / width, 2));

    private static double Suv(double v, double a)
    {
        double rate =
            0.22498
            + (0.021292 * v)
            + (3.7654e-5 * v * v * v)
            + Pull(0.17419 + (0.094617 * v) + (0.00071347 * v * v), 0.02884 * v, a);
        return v < 0.1 && Math.Abs(a) < 0.01 ? 0.1637
            : v <= 9.16 ? Math.Max(rate, 0.1637)
            : a <= -0.26854 - (0.0015267 * v) - (0.00032843 * v * v) ? 0
            : Math.Max(rate, 0);
    }

    private static double Tractor(double v, double a)
    {
        double rate =
            0.59448
            + (0.082609 * v)
            + (0.00027278 * v * v * v)
            + Pull(0.20476 + (1.1962 * v) + (0.019119 * v * v), 0.14424 * v, a);
        return v < 0.1 && Math.Abs(a) < 0.01 ? 0.2384 : Math.Max(rate, 0.49109 + (0.025152 * v));
    }

    private static double Pull(double p, double q, double a) => (p * a) + (q * Math.Pow(Math.Max(a, -p / (2 * q)), 2));

    internal sealed record Sample(string Id, string Type, int Lane, double X, double Speed);

    /// <summary>Two lanes that lead to a signal, with more demand than they carry, and a side road apart from them.</summary>
    public sealed class SignalRoad : IDisposable
    {
        private readonly Sandbox sandbox = new();

        public SignalRoad()
        {
            sandbox.Write(
                "n.nod.xml",
                """
                <nodes><node id="a" x="0" y="0"/><node id="b" x="400" y="0"/><node id="c" x="550" y="0" type="traffic_light"/>
                <node id="d" x="650" y="0"/><node id="e" x="0" y="90"/><node id="f" x="600" y="90"/></nodes>
                """
            );
            sandbox.Write(
                "n.edg.xml",
                """
                <edges><edge id="main" from="a" to="b" numLanes="2" speed="20"/><edge id="on" from="b" to="c" numLanes="2" speed="20"/>
                <edge id="out" from="c" to="d" numLanes="2" speed="20"/><edge id="side" from="e" to="f" speed="10"/></edges>
                """
            );
            Child.Run(
                sandbox.Root,
                [
                    .. "netconvert -X never -n n.nod.xml -e n.edg.xml -o n.net.xml --no-internal-links --tls.green.time 25 --tls.red.time 35".Split(
                        ' '
                    ),
                ]
            );
            sandbox.Write(
                "n.rou.xml",
                """
                <routes><vType id="car"/><vType id="lorry" vClass="trailer"/><vType id="bike" vClass="bicycle"/>
                <flow id="cars" type="car" from="main" to="out" end="400" period="1.2" departLane="free" departSpeed="max"/>
                <flow id="lorries" type="lorry" from="main" to="out" end="400" period="15" departLane="free"/>
                <flow id="bikes" type="bike" from="main" to="out" end="400" period="100"/>
                <flow id="others" type="car" from="side" to="side" end="400" period="6"/></routes>
                """
            );
            sandbox.Write(
                "n.sumocfg",
                """
                <configuration><net-file value="n.net.xml"/><route-files value="n.rou.xml"/><step-length value="0.5"/>
                <fcd-output value="fcd.xml"/><summary-output value="steps.xml"/><precision value="6"/></configuration>
                """
            );
            string file = sandbox.Write(
                "n.yaml",
                """
                scenario: {sumocfg: n.sumocfg, stretch: [main]}
                duration: 340 s
                measure: {from: 40 s}
                vehicles: {acc_share: 0%}
                controller: {law: none, start: 0 s}
                estimator: {bandwidth: 60 m, lanes: pooled}
                """
            );
            Run = RunSession.Execute(Experiment.Load(file), new RunOptions { Folder = sandbox["run"] });

            // SUMO labels a state with the time at which its step began.
            Frames = new(
                Output("fcd.xml")
                    .Elements("timestep")
                    .ToDictionary(
                        step => (double)step.Attribute("time") + Period,
                        step => step.Elements().SelectMany(OnTheRoad).ToArray()
                    )
            );
        }

        internal StoredRun Run { get; }

        internal SortedDictionary<double, Sample[]> Frames { get; }

        public XElement Output(string name) => XDocument.Load(sandbox[$"run/sumo/{name}"]).Root;

        public void Dispose() => sandbox.Dispose();

        private static IEnumerable<Sample> OnTheRoad(XElement car) =>
            ((string)car.Attribute("lane")).Split('_') is [("main" or "on") and var edge, var lane]
                ?
                [
                    new Sample(
                        (string)car.Attribute("id"),
                        (string)car.Attribute("type"),
                        int.Parse(lane),
                        (double)car.Attribute("pos") + (edge == "on" ? Length : 0),
                        (double)car.Attribute("speed")
                    ),
                ]
                : [];
    }
}
