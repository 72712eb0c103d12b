using System.Globalization;
using ArzCoSim.Control;
using ArzCoSim.Laws;
using ArzCoSim.Prediction;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Sumo.BuiltIn;
using ArzCoSim.Sumo.Scenarios;

namespace ArzCoSim.Studies.Tests;

public sealed class FittedCarTests : OwnFilesFixture
{
    private const string Drivers = "{name: drivers, share: 80%, model: scenario}";

    [Fact]
    public void FittedCar_InSumo_FollowsItsEquationThroughAGapRampAndACutIn()
    {
        // The car has next to no length, which SUMO before 1.19 would add to its spacing. Nobody changes lanes.
        const string Keeps = "lcStrategic='-1' lcSpeedGain='0' lcKeepRight='0' speedDev='0' sigma='0' decel='3.5'",
            Start = "route='r' departLane='0' departSpeed='18' insertionChecks='none'";
        Experiment experiment = Scenario(
                $"""
                <vType id='car' length='0.01' tau='3' {Keeps}/><vType id='van' vClass='delivery' length='5' maxSpeed='18' minGap='0' tau='0.1' {Keeps}/>
                <route id='r' edges='main wide'/><route id='late' edges='wide'/>
                <vehicle id='first' type='van' depart='0' departPos='45' {Start}/>
                <vehicle id='acc' type='car' depart='0' departPos='9' {Start}/>
                <vehicle id='second' type='van' depart='40' departPos='328' {Start.Replace("'r'", "'late'")}/>
                """,
                "<step-length v='0.1'/><end v='65'/>"
            )
            .With("version", "3")
            .With("scenario.stretch", "[main, wide]")
            .With("vehicles.acc_share", "100%")
            .With("controller", "{law: fixed, time_gap: 2 s, start: 5 s, period: 0.1 s}")
            .With("output.trajectories", "true");
        string type = Plan(experiment).Setup.Equipment.ConversionOf("acc", "car").Id;
        VehicleClass car = MixReader.Named("freeway-acc").Single(kind => type == $"car.acc-{kind.Name}");
        (double k1, double k2) = (car.Number("gapControlGainSpace", 0), car.Number("gapControlGainSpeed", 0));

        static double Of(IReadOnlyDictionary<string, string> row, string column) =>
            double.Parse(row[column], CultureInfo.InvariantCulture);
        var steps = (
            from row in Testing.Sandbox.Csv(Path.Combine(Run(experiment).Folder, "trajectories.csv"))
            group row by Of(row, "time_s") into instant
            where instant.Key >= 2
            let own = instant.Single(row => row["vehicle"] == "acc")
            let rear = instant.Where(row => row != own).Min(row => Of(row, "x_m") - Of(row, "length_m"))
            select (Speed: Of(own, "speed_mps"), Spacing: rear - Of(own, "x_m"), Gap: Of(own, "gap_s"))
        ).ToList();

        // Inside its own gap, SUMO's safe speed may keep the car braking by 0.5 m/s² where the equation has eased off.
        List<double> accelerations = [];
        foreach (var (now, next) in steps.Zip(steps.Skip(1)))
        {
            double error = now.Spacing - car.Standstill - (now.Gap * now.Speed),
                equation = (k1 * error) + (k2 * (18 - now.Speed));
            accelerations.Add((next.Speed - now.Speed) / 0.1);
            Assert.InRange(
                accelerations[^1],
                (error < 0 ? Math.Min(equation, -0.5) : equation) - 0.05,
                equation + 0.05
            );
        }

        Assert.Equal((1.5, 2), (steps[0].Gap, steps[^1].Gap));
        Assert.InRange(steps.Zip(steps.Skip(1), (now, next) => now.Spacing - next.Spacing).Max(), 8, 25);
        Assert.InRange(accelerations.Min(), -3.5, -0.8);
    }

    [Theory]
    [InlineData("platoon", "3", true)]
    [InlineData("onramp", "3", true)]
    [InlineData("ring", "3", false)]
    [InlineData("freeway", "3", false)]
    [InlineData("merge", "3", false)]
    [InlineData("delay-study", "3", false)]
    [InlineData("platoon", "2", false)]
    [InlineData("onramp", "1", false)]
    public void BuiltInRoad_InEachVersion_HasItsCars(string road, string version, bool fitted)
    {
        ControllerSettings controller = Plan(Experiment.Load(road).With("version", version)).Setup.Loop.Controller;
        Assert.Equal((fitted, !fitted), (controller.Model.Fleet.IsFitted, controller.Model.Fleet.IsQuickAcc));
        Assert.Equal(1.5, controller.TimeGap);
    }

    [Fact]
    public void ClientsRoad_InVersionThree_HasFittedCarsOnlyIfItSaysSo()
    {
        static double Gain(Experiment road) =>
            Predictor.GainsOf(LoopReader.Read(road, new PlantTraits(100, 1.5, 0), new Warnings()).Controller).Speed;
        Experiment road = Experiment.Defaults("the setup", root: null);
        Assert.Equal((3, 0.15), (road.Get(Keys.Version), Gain(road)));
        Assert.Equal(
            Predictor.GainsOf(Plan(Experiment.Load("platoon")).Setup.Loop.Controller).Speed,
            Gain(road.With("vehicles.acc_model", "fitted")),
            0.002
        );
    }

    [Fact]
    public void Platoon_WithFittedCars_StartsTheirTypesWithTheNameOfTheClassTheyReplace() =>
        Assert.Equal(
            MixReader.Named("freeway-acc").Where(car => car.IsConnected).Select(car => $"acc-{car.Name}").Order(),
            Plan(Experiment.Load("platoon")).Setup.Equipment.ControlledTypes.Select(type => type.Id).Order()
        );

    [Fact]
    public void Onramp_WithFittedCars_KeepsItsWayOfChangingLanes() =>
        Assert.All(Plan(Experiment.Load("onramp")).Setup.Equipment.ControlledTypes, type =>
            Assert.Equal("2", type.Attributes["lcAssertive"])
        );

    [Fact]
    public void OwnCars_WhenFitted_AreDrawnEvenlyFromTheMixAndKeepTheirEngineAndBrakes()
    {
        Equipment equipment = Plan(
            Scenario(
                    $"<vType id='car' accel='1.2' decel='6'/>{Corridor.Route}<flow id='f' type='car' route='r' period='2'/>"
                )
                .With("vehicles.acc_model", "fitted")
        ).Setup.Equipment;
        int[] counts =
        [
            .. Enumerable
                .Range(0, 10_000)
                .Select(i => $"f.{i}")
                .Where(equipment.IsDrawn)
                .CountBy(id => equipment.ConversionOf(id, "car"))
                .Select(each => each.Value),
        ];
        Assert.Equal(10, counts.Length);
        Assert.All(counts, count => Assert.InRange(count, 110, 190));
        Assert.All(equipment.ControlledTypes, type =>
            Assert.Equal(("1.2", "6"), (type.Attributes["accel"], type.Attributes["decel"]))
        );
    }

    [Fact]
    public void Fleet_OfNamedGainsAndOfSumosAttributes_IsTheMeanByShare()
    {
        const string Raw =
            "gapClosingControlGainSpace: 0.2, gapClosingControlGainSpeed: 0.6, collisionAvoidanceGainSpace: 0.2, collisionAvoidanceGainSpeed: 0.6";
        FleetResponse fleet = OnRing(
            $"{{name: a, share: 15%, connected: true, k1: 0.04 /s^2, k2: 0.2 /s}}, {{name: b, share: 5%, connected: true, model: ACC, sumo: {{minGap: 6, {Raw}}}}}"
        ).Model.Fleet;
        Assert.True(fleet.IsFitted);
        Assert.Equal([0.08, 0.3, 3], [fleet.SpacingGain, fleet.SpeedGain, fleet.Standstill], (one, other) =>
            Math.Abs(one - other) < 1e-9
        );
    }

    [Fact]
    public void Predictor_WithSlowerCars_TakesTheirRelaxationTimeAndLowerGains()
    {
        // k1 = 1 / (h τ_acc) with τ_acc = 10 s, and 1/τ = 0.15 / 10 s + 0.85 / 60 s.
        ControllerSettings slow = OnRing("{name: a, share: 20%, connected: true, gap: 2 s, k1: 0.05, k2: 0.3}");
        Assert.Equal(34.3, slow.Model.Relaxation, 0.1);
        Assert.InRange(Predictor.GainsOf(slow).Speed, 0.001, 0.03);
    }

    [Theory]
    [InlineData("model: ACC")]
    [InlineData("model: IDM")]
    [InlineData("model: Krauss")]
    public void Predictor_WithCarsThatAreNotFitted_KeepsVersionTwosConstants(string model)
    {
        ControllerSettings controller = OnRing($"{{name: a, share: 20%, connected: true, {model}}}");
        Assert.Equal(
            (11.2, new LocalGains(0.15, 0.3, 0.15)),
            (controller.Model.Relaxation, Predictor.GainsOf(controller))
        );
    }

    [Theory]
    [InlineData("k1: 0.1", "needs both k1 and k2")]
    [InlineData("k1: 0.1, k2: 0.3, model: IDM", "gains of the ACC model")]
    [InlineData("k1: -0.1, k2: 0.3", "out of range")]
    [InlineData("k1: 0.1, k2: 0.3, sumo: {gapControlGainSpace: 0.2}", "follows from the class's k1 and k2")]
    public void Mix_WithWrongGains_NamesTheCause(string fields, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<InputException>(() => OnRing($"{{name: a, share: 20%, {fields}}}")).Message
        );

    [Theory]
    [InlineData("controller.min_gap", "1.5 s", true)]
    [InlineData("controller.max_gap", "1.52 s", true)]
    [InlineData("controller.min_gap", "1.4 s", false)]
    public void SetGap_AtALimit_GetsAWarningThatNamesIt(string limit, string value, bool warns) =>
        Assert.Equal(
            warns,
            Plan(Experiment.Load("ring").With(limit, value)).Warnings.Exists(warning => warning.Contains(limit))
        );

    private static ControllerSettings OnRing(string classes) =>
        Plan(Experiment.Load("ring").With("vehicles.mix", $"[{Drivers}, {classes}]")).Setup.Loop.Controller;
}
