using ArzCoSim.Estimation;
using ArzCoSim.Identification;
using ArzCoSim.Metrics;
using ArzCoSim.Model;
using ArzCoSim.Roads;
using ArzCoSim.Studies.Recordings;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.Validation;

namespace ArzCoSim.Studies.Tests;

public sealed class RecordedTrajectoryTests : IDisposable
{
    private const double Foot = 0.3048;
    private const string Plain = "id,time_s,x_m,speed_mps";

    private static readonly (int Car, double Time, double Position, double Speed)[] Cars =
    [
        .. new KnownTraffic(WaveSpeed: 5.5).Cars(400, 240),
    ];

    private readonly Sandbox sandbox = new();
    private readonly Warnings warnings = [];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    // The cars on the road, counted at each of the first half's 1200 ticks.
    private static double FittedDensity => Cars.Count(car => car.Time < 120) / (1200 * 400.0);

    private static IEnumerable<string> PlainRows =>
        Cars.Select(car => $"car{car.Car},{car.Time},{car.Position:0.000},{car.Speed:0.000}");

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Calibrate_OnNgsimsBareTable_FindsTheCarsWaveSpeedAndDensity()
    {
        File.WriteAllLines(
            sandbox["t"],
            Cars.Select(car =>
                $"  {car.Car}  {10 * car.Time:0}  500  {1118846980200 + (1000 * car.Time):0}  16.467  {car.Position / Foot:0.000}  6451137.641  1873344.962  14.5  4.9  2  {car.Speed / Foot:0.00}  0.00  2  0  0  0.00  0.00"
            )
        );
        LinearModel model = Fit("trajectories: t");
        Assert.Equal(5.5, model.WaveSpeed, 0.15);
        Assert.Equal(1, model.Density / FittedDensity, 0.015);
    }

    [Fact]
    public void Read_NgsimsCombinedTable_TakesOneLocationAndEachVehicleOnce()
    {
        File.WriteAllLines(sandbox["plain"], [Plain, .. PlainRows.Where((_, i) => Cars[i].Time < 30)]);
        string[] rows =
        [
            .. from car in Cars
            where car.Time < 30
            from location in (string[])["us-101", "us-101", "i-80"]
            select $"{car.Car + (location == "i-80" ? 500 : 0)},\"{1118846980000 + (1000 * car.Time):N0}\",\"{car.Position / Foot:N3}\",{car.Speed / Foot:0.000},1,NA,{location}",
        ];
        new Random(1).Shuffle(rows);
        File.WriteAllLines(sandbox["t"], ["Vehicle_ID,Global_Time,Local_Y,v_Vel,Lane_ID,O_Zone,Location", .. rows]);
        Assert.Contains(
            "Choose one with recorded.location",
            Assert.Throws<InputException>(() => Read("trajectories: t")).Message
        );
        RecordedFrame expected = Read("trajectories: plain").Lanes[0].Frames[20],
            found = Read("trajectories: t, location: US-101").Lanes[0].Frames[20];
        Assert.Equal(expected.Speed, found.Speed, (a, b) => Math.Abs(a - b) < 0.01);
        Assert.Equal(expected.Density, found.Density, (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Contains(warnings, warning => warning.Contains("twice"));
    }

    [Fact]
    public void Read_CarsThatEachReportOnTheirOwnClock_CountsThemAll()
    {
        File.WriteAllLines(
            sandbox["t"],
            [Plain, .. PlainRows.Where((_, i) => ((int)Math.Round(10 * Cars[i].Time) + (3 * Cars[i].Car)) % 10 == 0)]
        );
        LinearModel model = Fit("trajectories: t");
        Assert.Equal(5.5, model.WaveSpeed, 0.15);
        Assert.Equal(1, model.Density / FittedDensity, 0.015);
    }

    [Theory]
    [InlineData("id,time_s,x_ft,speed_mps", "", "move 0.305 times as far as their speeds say")]
    [InlineData("id,time_s,x_m,speed", "", "Set recorded.speed_unit")]
    [InlineData(Plain, ", speed_unit: mph", "names its unit, m/s, and recorded.speed_unit says mph")]
    [InlineData(Plain, ", reversed: true", "Set recorded.reversed to false")]
    [InlineData("who,time_s,x_m,speed_mps", "", "Set recorded.columns.vehicle to one of 'who'")]
    public void Read_BadInput_NamesTheCause(string header, string keys, string message)
    {
        File.WriteAllLines(sandbox["t"], [header, .. PlainRows.Take(2000)]);
        Assert.Contains(message, Assert.Throws<InputException>(() => Read("trajectories: t" + keys)).Message);
    }

    [Fact]
    public void Read_NgsimsNamesOverMetres_TakesTheUsersUnitsAndDoubtsItsOwn()
    {
        File.WriteAllLines(
            sandbox["t"],
            [
                "Vehicle_ID,Global_Time,Local_Y,v_length,v_Vel",
                .. Cars.Where(car => car.Time < 20)
                    .Select(car => $"{car.Car},{1000 * car.Time:0},{car.Position:0.000},4.5,{car.Speed:0.000}"),
            ]
        );
        Assert.Equal(400, Read("trajectories: t, position_unit: m, speed_unit: m/s").Lanes[0].Grid.Length);
        Assert.Empty(warnings);
        Assert.Contains(
            "'Local_Y', in ft (assumed",
            RecordingReader.Read(Load("trajectories: t"), warnings, Token).Reading
        );
        Assert.Contains(warnings, warning => warning.Contains("its cars would then be only 4.5 ft long"));
    }

    // The other carriageway mirrors this one, a few cars of which are seen only once.
    [Theory]
    [InlineData(-1, 2, false)]
    [InlineData(-1, 2, true)]
    [InlineData(-1, 1, false)]
    [InlineData(1, 2, false)]
    [InlineData(1, 2, true)]
    public void Read_TwoCarriageways_UsesOneAndSaysSo(int signOfSpeed, int otherLane, bool isReversed)
    {
        var seen = Cars.Where(car => car.Time < 40 && car.Time % 1 == 0).ToArray();
        string[] ours = [.. seen.Select(car => $"a{car.Car},{car.Time},{car.Position:0.000},{car.Speed:0.000},1")];
        File.WriteAllLines(sandbox["one"], [Plain + ",lane", .. ours]);
        File.WriteAllLines(
            sandbox["t"],
            [
                Plain + ",lane",
                .. seen.Select(car =>
                    $"b{car.Car},{car.Time},{-car.Position:0.000},{signOfSpeed * car.Speed:0.000},{otherLane}"
                ),
                $"once,3,-200,{signOfSpeed * 9},{otherLane}",
                .. ours,
            ]
        );
        RecordedLane lane = Assert.Single(Read($"trajectories: t, reversed: {isReversed}").Lanes);
        Assert.Equal(isReversed ? "2" : "1", lane.Name);
        Assert.Equal(Read("trajectories: one").Lanes[0].Frames[20].Speed, lane.Frames[20].Speed);
        Assert.Contains("two directions", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("time;id;x;y;angle;type;speed;pos;lane", ", network: road.net.xml")]
    [InlineData("time;id;x;y;angle;type;speed;pos;lane", "")]
    [InlineData("time;id;x;y;angle;type;speed;pos;lane", ", position_unit: m, speed_unit: m/s, time_unit: s")]
    [InlineData(
        "timestep_time;vehicle_id;vehicle_x;vehicle_y;vehicle_angle;vehicle_type;vehicle_speed;vehicle_pos;vehicle_lane",
        ""
    )]
    public void Read_FcdAsATableUnderEitherHeader_PutsItsEdgesEndToEnd(string header, string keys)
    {
        sandbox.Write(
            "n.xml",
            """<nodes><node id="a" x="0" y="0"/><node id="b" x="250" y="0"/><node id="c" x="400" y="0"/></nodes>"""
        );
        sandbox.Write("e.xml", """<edges><edge id="e1" from="a" to="b"/><edge id="e2" from="b" to="c"/></edges>""");
        Child.Run(sandbox.Root, "netconvert -n n.xml -e e.xml --no-internal-links -X never -o road.net.xml".Split(' '));
        File.WriteAllLines(
            sandbox["t"],
            [
                header,
                "0.00;;;;;;;;",
                .. from car in Cars
                where car.Time < 20
                select $"{car.Time};f.{car.Car};7;7;90;car;{car.Speed:0.00};{car.Position % 250:0.00};e{(car.Position < 250 ? 1 : 2)}_0",
            ]
        );
        Recording recording = Read("trajectories: t" + keys);
        Assert.Equal(400, Assert.Single(recording.Lanes).Grid.Length);
        Assert.InRange(recording.HoleShare, 0, 0.01);
        Assert.Empty(warnings);
    }

    [Fact]
    public void Snapshots_BeyondTheirLimit_KeepFewerInstantsWithTheSameFields()
    {
        Recording Sum(int mostCells)
        {
            var snapshots = new Snapshots(0.1, 0, 0.5, 5, null, mostCells);
            Array.ForEach(Cars, car => snapshots.Add(new TrackPoint(car.Car, car.Time, 0, car.Position, car.Speed)));
            return snapshots.Estimate(Road.OneLane(400, isRing: false), 0, new EstimatorSettings(), ["0"]);
        }

        (Recording whole, Recording thinned) = (Sum(100_000), Sum(15_000));
        Assert.Equal((0.5, 2), (whole.Period, thinned.Period));
        Assert.Equal(whole.Lanes[0].Frames[400].Speed, thinned.Lanes[0].Frames[100].Speed);
        Assert.Contains("more than the limit of 1000", Assert.Throws<InputException>(() => Sum(1000)).Message);
    }

    [Fact]
    public void Calibrate_OnASumoRunsFcd_GivesWhatTheRunItselfGivesAndDrivesAnother()
    {
        Experiment ring = Experiment
            .Load("ring")
            .With("scenario.length", "600 m")
            .With("duration", "420 s")
            .With("controller.start", "180 s");
        FieldHistoryRun run = FieldHistoryRun.ExecuteAll(
            [
                (
                    "run",
                    ring.With("controller.law", "none")
                        .With("sumo.args", $"[--fcd-output, {sandbox["run/sumo/fcd.xml"]}, --device.fcd.period, 0.5]"),
                    0
                ),
            ],
            new StudyOptions(sandbox.Root, false, null, Token)
        )[0];

        // The run's own fields came through TraCI and the live estimator, and never through a file.
        FieldHistory history = run.Tapes[0];
        RecordedFrame[] frames =
        [
            .. history.Frames.Select(frame => new RecordedFrame(
                [.. frame.Speed.Select(v => (float)v)],
                [.. frame.Density.Select(rho => (float)rho)]
            )),
        ];
        LinearModel own =
                RecordedFit
                    .Of(
                        new Recording(history.Period, [new RecordedLane("0", history.Grid, frames)]),
                        history.Controller,
                        Token
                    )
                    .Model,
            table = Fit("fields: run/fields.csv"),
            fcd = Fit("trajectories: run/sumo/fcd.xml");
        Assert.Equal(1, fcd.Density / own.Density, 0.005);
        Assert.Equal(1, fcd.Speed / own.Speed, 0.005);
        Assert.Equal(1, fcd.WaveSpeed / own.WaveSpeed, 0.01);
        Assert.Equal(1 / own.Relaxation, 1 / fcd.Relaxation, 0.002);
        Assert.Equal(1, table.WaveSpeed / own.WaveSpeed, 0.05);

        // A method that shares nothing with the fit: the shift of the speed pattern.
        Assert.Equal(WaveMeasures.WaveSpeed(history).Value, fcd.WaveSpeed, 0.5);

        StoredRun controlled = RunSession.Execute(
            ring.With("controller.model", sandbox["out/model.yaml"]),
            new RunOptions { Folder = sandbox["controlled"] }
        );
        Assert.InRange(controlled[MetricSet.SpeedStd].Value / run.Run[MetricSet.SpeedStd].Value, 0, 0.6);
        Assert.Contains(controlled.Summary.Warnings, warning => warning.Contains("has no authority"));
    }

    private Experiment Load(string keys) =>
        Experiment.Load(sandbox.Write("e.yaml", $"version: 2\nplant: recorded\nrecorded: {{{keys}}}\n"));

    private Recording Read(string keys) => RecordingReader.Read(Load(keys), warnings, Token).Recording;

    private LinearModel Fit(string keys) =>
        Calibration.Execute(Load(keys), new StudyOptions(sandbox["out"], true, null, Token)).Model;
}
