using System.IO.Compression;
using System.Text;
using ArzCoSim.Identification;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Plants;
using ArzCoSim.Studies.Recordings;
using ArzCoSim.Studies.Validation;

namespace ArzCoSim.Studies.Tests;

/// <summary>Matrices and tidy tables of a field whose constants are known.</summary>
public sealed class RecordedFieldTests : IDisposable
{
    private const int Places = 100,
        Instants = 240;
    private const double Foot = 0.3048,
        Spacing = 20 * Foot;
    private const string Speeds = "speed: v.txt, speed_unit: ft/s, spacing: 20 ft, interval: 5 s",
        Both = Speeds + ", density: r.txt, density_unit: veh/ft, lanes: 5";

    private readonly Sandbox sandbox = new();
    private readonly Warnings warnings = [];

    public RecordedFieldTests() => WriteMatrices(new KnownTraffic());

    private StudyOptions Options => new(sandbox["out"], true, null, TestContext.Current.CancellationToken);

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData(3, 15)]
    [InlineData(4.5, 40)]
    [InlineData(7, 25)]
    public void Calibrate_OnAFieldOfKnownConstants_FindsThem(double waveSpeed, double relaxation)
    {
        WriteMatrices(new KnownTraffic(waveSpeed, relaxation));
        ModelFit fit = Calibration.Execute(Load(Both), Options);
        Assert.Equal(1, fit.Model.WaveSpeed / waveSpeed, 0.02);
        Assert.Equal(1, fit.Model.Relaxation / relaxation, 0.1);
        Assert.Equal(1, fit.Model.Density / KnownTraffic.MeanDensity, 0.02);
        Assert.InRange(fit.Skill, 0.95, 1);
        Assert.True(double.IsNaN(fit.Model.Authority));
    }

    [Fact]
    public void Calibrate_WhereTheWavesRideOnAStandingProfile_FindsTheirSpeed()
    {
        var traffic = new KnownTraffic(Relaxation: 500);
        sandbox.Write(
            "v.txt",
            Matrix(
                (place, instant) =>
                    $"{(traffic.At(place * Spacing, instant * 5).Speed / Foot) + (10 * Math.Tanh((place - 40) / 8.0)):0.000}"
            )
        );
        Assert.Equal(4, Calibration.Execute(Load(Speeds), Options).Model.WaveSpeed, 0.1);
    }

    [Fact]
    public void Validate_WhenTheSecondHalfHasOtherWaves_FitsTheFirstAndScoresTheSecond()
    {
        WriteMatrices(new KnownTraffic(2.5), later: new KnownTraffic(7));
        RecordedResults results = RecordedStudy.Validate(Load(Both), Options);
        Assert.Equal(2.5, results.Models[1].WaveSpeedMps.Value, 0.2);
        Assert.InRange(Skill(results, "calibrated", 10), 0, 0.7);

        // The uncalibrated controller has meanwhile measured the new waves.
        Assert.InRange(results.Models[0].WaveSpeedMps.Value, 6, 7.5);
        Assert.InRange(Skill(results, "default", 10), 0.8, 1);
    }

    [Fact]
    public void Validate_OnNoise_FindsNoWave()
    {
        var random = new Random(1);
        double[] drift = [.. Enumerable.Range(0, Places * Instants).Select(_ => 20 + (10 * random.NextDouble()))];
        sandbox.Write("v.txt", Matrix((place, instant) => $"{drift[(place / 10 * Instants) + (instant / 12)]:0.00}"));
        Assert.InRange(Skill(RecordedStudy.Validate(Load(Speeds), Options), "calibrated", 10), -1, 0.1);
    }

    [Fact]
    public void Validate_WithoutDensityAndAtAnOddInterval_StillScoresAt10And20Seconds()
    {
        WriteMatrices(new KnownTraffic(Relaxation: 500), interval: 4);
        RecordedResults results = RecordedStudy.Validate(Load(Speeds.Replace("5 s", "4 s")), Options);
        Assert.Equal(4, results.Models[1].WaveSpeedMps.Value, 0.2);
        Assert.All((double[])[10, 20], horizon => Assert.InRange(Skill(results, "calibrated", horizon), 0.9, 1));
        Assert.Contains("relaxation: not determined", File.ReadAllText(sandbox["out/calibration/model.yaml"]));
    }

    [Theory]
    [InlineData("NaN")]
    [InlineData("")]
    [InlineData("#N/A")]
    [InlineData("-1")]
    [InlineData("0")]
    public void Read_WithHoles_KeepsThemAsHolesAndTheFitAsItIs(string hole)
    {
        static bool IsHole(int place, int instant) =>
            place is 0 or (>= 50 and < 54) || instant is >= 30 and < 40 || ((place * 7) + (instant * 13)) % 17 == 0;
        var traffic = new KnownTraffic();
        sandbox.Write(
            "v.txt",
            Matrix(
                (place, instant) =>
                    IsHole(place, instant) ? hole : $"{traffic.At(place * Spacing, instant * 5).Speed / Foot:0.000}",
                ","
            )
        );
        RecordedFrame[] frames = Read(Both).Lanes[0].Frames;
        Assert.All(frames.Index(), frame =>
            Assert.Equal(
                Enumerable.Range(0, Places).Select(place => IsHole(place, frame.Index)),
                frame.Item?.Speed.Select(float.IsNaN) ?? Enumerable.Repeat(true, Places)
            )
        );
        ModelFit fit = Calibration.Execute(Load(Both), Options);
        Assert.Equal(4, fit.Model.WaveSpeed, 0.2);
        Assert.InRange(fit.Skill, 0.95, 1);
    }

    [Fact]
    public void Read_WithAStandstill_KeepsItsZeros()
    {
        sandbox.Write(
            "v.txt",
            Matrix((place, instant) => $"{Math.Max(0, 15 + (20 * Math.Sin((place + (3 * instant)) / 20.0))):0.00}")
        );
        Assert.Equal(0, Read(Speeds).HoleShare);
    }

    [Theory]
    [InlineData("decimal commas")]
    [InlineData("tabs and a title")]
    [InlineData("pandas")]
    [InlineData("UTF-16")]
    [InlineData("gzip")]
    [InlineData("a separator after each line")]
    [InlineData("reversed")]
    public void Read_AMatrixSavedAnotherWay_GivesTheSameField(string way)
    {
        float[] expected = Read(Speeds).Lanes[0].Frames[7].Speed;
        string[] lines = File.ReadAllLines(sandbox["v.txt"]);
        string text = string.Join(
            "\r\n",
            way switch
            {
                "decimal commas" => lines.Select(line => line.Replace(' ', ';').Replace('.', ',')),
                "tabs and a title" => ["US-101, speed", "", .. lines.Select(line => line.Replace(' ', '\t'))],
                "pandas" =>
                [
                    "," + string.Join(',', Enumerable.Range(0, Instants)),
                    .. lines.Select((line, i) => $"{i},{line.Replace(' ', ',')}"),
                ],
                "a separator after each line" => lines.Select(line => line.Replace(' ', ',') + ","),
                "reversed" => Enumerable.Reverse(lines),
                _ => lines,
            }
        );
        using (
            Stream file =
                way == "gzip"
                    ? new GZipStream(File.Create(sandbox["v.txt"]), CompressionMode.Compress)
                    : File.Create(sandbox["v.txt"])
        )
        {
            file.Write((way == "UTF-16" ? Encoding.Unicode : Encoding.UTF8).GetBytes("\uFEFF" + text));
        }

        RecordedFrame[] frames = Read($"{Speeds}, reversed: {way == "reversed"}").Lanes[0].Frames;
        Assert.Equal(Instants, frames.Length);
        Assert.Equal(expected, frames[7].Speed);
    }

    [Theory]
    [InlineData("time_s,x_m,speed_mps,density_vpkm", "", 1, 1)]
    [InlineData("time_s,x,speed,density\ns,m,km/h,veh/km", "", 1, 3.6)]
    [InlineData("Time (s),Position [ft],Mean speed (km/h),Density (veh/km/lane)", "", 1 / Foot, 3.6)]
    [InlineData(
        "when,where,fast,k",
        ", columns: {time: when, position: 2, speed: fast}, time_unit: s, position_unit: m, speed_unit: m/s, density_unit: veh/km",
        1,
        1
    )]
    public void Read_ATidyTableInAnyOrder_GivesTheMatrixsField(
        string header,
        string keys,
        double perMetre,
        double perMps
    )
    {
        var traffic = new KnownTraffic();
        string[] rows =
        [
            .. from place in Enumerable.Range(0, Places)
            from instant in Enumerable.Range(0, 20)
            where (place, instant) != (3, 9)
            let state = traffic.At(place * Spacing, instant * 5)
            select $"{1000 + (instant * 5)},{place * Spacing * perMetre:0.00},{state.Speed * perMps:0.000},{1000 * state.Density:0.00}",
        ];
        new Random(1).Shuffle(rows);
        File.WriteAllLines(sandbox["f.csv"], [header, .. rows]);
        RecordedLane matrix = Read(Both).Lanes[0],
            table = Read("fields: f.csv" + keys).Lanes[0];
        Assert.Equal(Spacing, table.Grid.Spacing, 1e-3);
        Assert.All(matrix.Frames[7].Speed.Zip(table.Frames[7].Speed), pair =>
            Assert.Equal(pair.First, pair.Second, 0.01)
        );
        Assert.All(matrix.Frames[7].Density.Zip(table.Frames[7].Density), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-4)
        );
        Assert.True(float.IsNaN(table.Frames[9].Speed[3]));
    }

    [Theory]
    [InlineData("density: r.txt", "density: short.txt", "it has 99 rows of 240 values, but")]
    [InlineData("speed: v.txt", "speed: ragged.txt", "ragged.txt:2: the row has 3 values, where the first has 4")]
    [InlineData("speed: v.txt", "speed: word.txt", "word.txt:2: 'fast' in column 3 is not a number")]
    [InlineData("speed: v.txt", "speed: tidy.csv", "Give it as recorded.fields")]
    [InlineData("speed: v.txt,", "", "needs exactly one of")]
    [InlineData("speed_unit: ft/s,", "", "nothing gives the unit of its speed. Set recorded.speed_unit")]
    [InlineData("density_unit: veh/ft,", "", "Set recorded.density_unit")]
    [InlineData("spacing: 20 ft,", "", "the distance between its rows")]
    [InlineData("interval: 5 s,", "", "the time between its columns")]
    [InlineData("ft/s", "knots", "'knots' is not one of")]
    [InlineData("ft/s", "m/s", "veh/h in each lane, which is implausible")]
    [InlineData("speed: v.txt", "speed: r.txt", "implausible for road traffic")]
    [InlineData("veh/ft", "veh/km", "veh/km in each lane, which is implausible")]
    [InlineData("lanes: 5", "lanes: 1", "recorded.lanes")]
    [InlineData("lanes: 5", "lanes: 5, from: 1 h", "which lasts 1195 s")]
    public void Read_BadInput_NamesTheCause(string good, string bad, string message)
    {
        File.WriteAllLines(sandbox["short.txt"], File.ReadLines(sandbox["r.txt"]).Skip(1));
        sandbox.Write("ragged.txt", "1 5 3 4\n1 2 3\n");
        sandbox.Write("word.txt", "1 5 3 4\n1 2 fast 4\n");
        sandbox.Write("tidy.csv", "time,x,speed\n0,0,1\n");
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(Both.Replace(good, bad))).Message);
    }

    [Theory]
    [InlineData("Time", "{0:MM/dd/yyyy HH:mm:ss}")]
    [InlineData("Time", "{0:dd.MM.yyyy HH:mm:ss}")]
    [InlineData("Timestamp", "{0:M/d/yy h:mm:ss tt}")]
    [InlineData("Date,Time", "{0:dd/MM/yyyy},{0:HH:mm:ss}")]
    [InlineData("Time", "{0:HH:mm:ss}")]
    public void Read_DetectorsWithStampsThroughMidnight_LastAsLongAsTheyRan(string name, string stamp)
    {
        var start = new DateTime(2021, 3, 4, 23, 45, 0);
        WriteDetectors($"{name},Postmile (mi),Speed (mph)", (place, instant) =>
            $"{string.Format(null, stamp, start.AddSeconds(30 * instant))},{10 + (place / 5.0)},40"
        );
        Assert.Equal(1770, Read("fields: f.csv").Duration);
        Assert.Empty(warnings);
    }

    [Fact]
    public void Read_ACommaFileWhoseNamesLookLikeAValueOrHaveWideBrackets_KeepsItsHeader()
    {
        WriteDetectors("5 Minutes,Postmile（mi）,Speed（mph）", (place, instant) =>
            $"03/14/2021 {7 + (instant / 12):00}:{5 * (instant % 12):00},{10 + (place / 5.0):0.0},29.3"
        );
        Assert.Equal(17700, Read("fields: f.csv, columns: {time: 1}").Duration);
    }

    [Theory]
    [InlineData("", 86400, 1)]
    [InlineData(", time_format: month-first", 86400, 0)]
    [InlineData(", time_format: day-first", 31 * 86400, 0)]
    public void Read_DatesThatCouldBeEitherWay_NamesTheKeyThatSettlesIt(string keys, double apart, int doubts)
    {
        WriteDetectors("time,x_m,speed_mps", (place, instant) =>
            $"03/0{3 + (instant / 30)}/2021 07:{instant % 30:00},{100 * place},20"
        );
        Assert.Equal(apart + (29 * 60), Read("fields: f.csv" + keys).Duration);
        Assert.Equal(
            doubts,
            warnings.Count(text => text.Contains("Set recorded.time_format to day-first or month-first"))
        );
    }

    [Theory]
    [InlineData("milemarker", 0.14, "the position is read from 'milemarker', and not from 'x'")]
    [InlineData("marker", 7, "column 'x' counts up by one")]
    public void Read_WithTheCellsNumbersBesideThePlaces_TakesThePlacesOrWarns(string name, double miles, string said)
    {
        WriteDetectors($"t,x,time,{name},speed", (place, instant) =>
            $"{instant},{place},{4 * instant},{20 + (0.02 * place):0.00},40"
        );
        const string Keys = "fields: f.csv, speed_unit: mph, position_unit: mi, time_unit: s";
        Assert.Equal(miles * 1609.344, Read(Keys).Lanes[0].Grid.Length, 0.01);
        Assert.Equal(4, Read(Keys).Period);
        Assert.Contains(warnings, warning => warning.Contains(said));
    }

    [Fact]
    public void Read_DetectorsOfTwoDirections_TakesTheOneThatIsChosen()
    {
        WriteDetectors("time_s,x_m,speed_mps,Direction", (place, instant) =>
            $"{30 * instant},{100 * place},{(place % 2 == 0 ? "10,N" : "30,S")}"
        );
        Assert.Contains(
            "Choose one with recorded.direction",
            Assert.Throws<InputException>(() => Read("fields: f.csv")).Message
        );
        Fact[] facts = [.. new RecordedKind().Explain(Load("fields: f.csv, direction: S"), warnings)];
        Assert.Equal(
            "the time from column 'time_s', in s; the position from column 'x_m', in m; the speed from column 'speed_mps', in m/s",
            facts[1].Text
        );
        Assert.StartsWith("600 m", facts[2].Text);
        Assert.StartsWith("a median of 30.0 m/s", facts[4].Text);
    }

    [Fact]
    public void Calibrate_WithThePlacesInTheWrongOrder_SaysWhatToCheck() =>
        Assert.Contains(Calibration.Execute(Load(Both + ", reversed: true"), Options).Doubts, doubt =>
            doubt.Contains("recorded.reversed")
        );

    [Fact]
    public void Run_OnARecording_IsRefusedAndWritesNothing()
    {
        Assert.Contains(
            "recorded traffic cannot answer a controller",
            Assert
                .Throws<InputException>(() =>
                    Load(Both).Run(sandbox["run"], null, TestContext.Current.CancellationToken)
                )
                .Message
        );
        Assert.Contains(
            "needs 'plant: recorded'",
            Assert
                .Throws<InputException>(() => Calibration.Execute(Load(Both).With(Keys.Plant, "sumo"), Options))
                .Message
        );
        Assert.Empty(Directory.GetDirectories(sandbox.Root));
    }

    private static double Skill(RecordedResults results, string model, double horizon) =>
        results.Skills.Single(skill => skill.Model == model && skill.HorizonS == horizon).Uncontrolled.Value;

    private static string Matrix(Func<int, int, string> cell, string separator = " ") =>
        string.Concat(
            Enumerable
                .Range(0, Places)
                .Select(place =>
                    string.Join(separator, Enumerable.Range(0, Instants).Select(instant => cell(place, instant))) + "\n"
                )
        );

    private void WriteDetectors(string header, Func<int, int, string> row) =>
        File.WriteAllLines(
            sandbox["f.csv"],
            [
                header,
                .. from instant in Enumerable.Range(0, 60)
                from place in Enumerable.Range(0, 8)
                select row(place, instant),
            ]
        );

    private void WriteMatrices(KnownTraffic traffic, KnownTraffic later = null, double interval = 5)
    {
        (double Speed, double Density) At(int place, int instant) =>
            (instant < Instants / 2 ? traffic : later ?? traffic).At(place * Spacing, instant * interval);
        sandbox.Write("v.txt", Matrix((place, instant) => $"{At(place, instant).Speed / Foot:0.000}"));
        sandbox.Write("r.txt", Matrix((place, instant) => $"{At(place, instant).Density * 5 * Foot:e5}"));
    }

    private Experiment Load(string keys) =>
        Experiment.Load(sandbox.Write("e.yaml", $"version: 2\nplant: recorded\nrecorded: {{{keys}}}\n"));

    private Recording Read(string keys) =>
        RecordingReader.Read(Load(keys), warnings, TestContext.Current.CancellationToken).Recording;
}
