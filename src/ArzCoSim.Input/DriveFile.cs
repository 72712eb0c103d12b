using ArzCoSim.Input.Tables;
using ArzCoSim.Roads;
using MathNet.Numerics.Statistics;

namespace ArzCoSim.Input;

/// <summary>Reads one car's speed over time from a table. What its header leaves open must be given, or is warned of.</summary>
/// <param name="path">The file.</param>
/// <param name="key">The setting that names the file, with which the names of the other settings begin.</param>
/// <param name="warnings">For what was assumed.</param>
internal sealed class DriveFile(string path, string key, Warnings warnings)
{
    public static readonly string[] Units = ["m/s", "km/h", "mph", "ft/s"],
        TimeUnits = ["s", "ms", "us", "ns", "min", "h"];

    private const double Fastest = 60; // m/s
    private const double NoiseAtRest = 0.5; // m/s; a speed this far below zero is a sensor's noise
    private const double SameCar = 3; // m/s; how far the speeds of one time stamp may differ
    private const double HardestAcceleration = 10; // m/s², over a second
    private const double ShortestDrive = 5, // s
        LongestDrive = 6 * 3600;
    private const double UnremarkableHole = 2, // s
        LongestHole = 60;

    private static readonly ColumnRole SpeedRole = new("speed", name =>
        name.IsSpeed ? (name.IsPlainSpeed ? 0 : 1) : null
    );

    private readonly TableFile table = new(new TableSource(path, warnings, TableSource.LargestLog));

    /// <summary>Of the speeds: one of <see cref="Units"/>.</summary>
    public string? Unit { get; init; }

    public string? Column { get; init; }

    public string? TimeColumn { get; init; }

    /// <summary>One of <see cref="TimeUnits"/>.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>One of <see cref="StampFormat.Names"/>.</summary>
    public string? TimeFormat { get; init; }

    /// <summary>What <see cref="Read"/> understood, for people.</summary>
    public string Description { get; private set; } = "";

    public Drive Read()
    {
        int speedColumn = Find(SpeedRole, new Setting($"{key}_column", Column), placeInPair: 1),
            timeColumn = Find(Tables.TimeColumn.Role, new Setting($"{key}_time_column", TimeColumn), placeInPair: 0);
        if (speedColumn == timeColumn)
        {
            throw table.Error($"{table.Label(timeColumn)} cannot be both the time and the speed.");
        }

        var speed = new NumberColumn(table, speedColumn, Quantity.Speed, new Setting($"{key}_unit", Unit));
        var clock = new TimeColumn(
            table,
            timeColumn,
            TimeSettings.OfCarLog(new($"{key}_time_unit", TimeUnit), new($"{key}_time_format", TimeFormat))
        );
        List<Sample> samples = InOrder([
            .. table
                .Rows()
                .Select(row => new Sample(row.Line, clock.ReadRounded(row), ReadSpeed(speed, row)))
                .Where(sample => !double.IsNaN(sample.Time + sample.Speed)),
        ]);
        CheckTimes(samples, clock);
        (double start, double end) = (samples[0].Time, samples[^1].Time);
        var lines = new Resampler([.. samples.Select(each => each.Time)], [.. samples.Select(each => each.Speed)]);
        var drive = new Drive(lines.Evenly(start, Drive.Step, Resampler.StepsIn(end - start, Drive.Step)));
        CheckAcceleration(drive);
        CheckDistance(samples);
        table.WarnOfSeveralVehicles("and their rows are taken as those of one");
        Description =
            $"{drive.Duration} s and {drive.Distance:0} m at a median of {drive.Speeds.Median():0.0} m/s; "
            + $"the speed from {speed}; the time from {clock}";
        return drive;
    }

    private int Find(ColumnRole role, Setting setting, int placeInPair)
    {
        if (setting.Value is not null || table.Names.Length > 0 || table.UsedColumns is not { Length: 2 } pair)
        {
            return table.Require(role, setting);
        }

        table.Warn($"it has no header, so column {pair[placeInPair] + 1} is taken for the {role.What}.");
        return pair[placeInPair];
    }

    private double ReadSpeed(NumberColumn column, RowReader row)
    {
        double speed = column.Read(row);
        return speed is > Fastest or < -NoiseAtRest
            ? throw row.Error(
                $"a speed of {column.Show(speed)} is not from 0 to {column.Show(Fastest)}. "
                    + $"Check {key}_unit, or empty the cell if it marks a missing value."
            )
            : Math.Max(speed, 0);
    }

    // A log may run newest first, and a coarse clock gives several rows one stamp.
    private List<Sample> InOrder(List<Sample> samples)
    {
        if (samples.Zip(samples.Skip(1)).All(pair => pair.Second.Time <= pair.First.Time))
        {
            samples.Reverse();
        }

        foreach ((Sample before, Sample after) in samples.Zip(samples.Skip(1)))
        {
            if (after.Time < before.Time)
            {
                throw table.Error(
                    after.Line,
                    $"the time runs back by {before.Time - after.Time:0.###} s. Keep one drive of one car in the file."
                );
            }

            if (after.Time == before.Time && Math.Abs(after.Speed - before.Speed) > SameCar)
            {
                throw table.Error(
                    after.Line,
                    "the row before has the same time and quite another speed. Keep one car in the file."
                );
            }
        }

        return
        [
            .. samples.GroupBy(
                sample => sample.Time,
                (_, same) => same.First() with { Speed = same.Average(sample => sample.Speed) }
            ),
        ];
    }

    private void CheckTimes(List<Sample> samples, TimeColumn clock)
    {
        double duration = samples.Count > 0 ? samples[^1].Time - samples[0].Time : 0;
        if (duration < ShortestDrive)
        {
            throw table.Error(
                $"the drive lasts {duration:0.###} s, and needs {ShortestDrive} s or more. Its time is read from {clock}."
            );
        }

        (double hole, Sample after) = samples
            .Zip(samples.Skip(1), (one, next) => (next.Time - one.Time, next))
            .MaxBy(each => each.Item1);
        if (hole > LongestHole)
        {
            throw table.Error(
                after.Line,
                $"no speed was recorded in the {hole:0} s before this row. Keep one drive in the file. Its time is read from {clock}."
            );
        }

        if (duration > LongestDrive)
        {
            throw table.Error(
                $"the drive lasts {duration / 3600:0.#} h, and may last {LongestDrive / 3600} h at most. Its time is read from {clock}."
            );
        }

        if (hole > UnremarkableHole)
        {
            table.Warn(
                $"straight lines bridge its holes, of which the longest is the {hole:0.#} s before line {after.Line}."
            );
        }
    }

    private void CheckAcceleration(Drive drive)
    {
        int second = (int)Math.Round(1 / Drive.Step);
        (int at, double change) = drive
            .Speeds.Zip(drive.Speeds.Skip(second), (before, after) => Math.Abs(after - before))
            .Index()
            .MaxBy(each => each.Item);
        if (change > HardestAcceleration)
        {
            table.Warn(
                $"{at * Drive.Step:0} s into the drive its speed changes by {change:0} m/s in a second, which no car can do. Check the values there, and the units."
            );
        }
    }

    private void CheckDistance(List<Sample> samples)
    {
        if (
            DriveTrack.Of(table) is { } track
            && track.DistanceOverSpeeds(samples) is (> 0.05 and < 0.85 or > 1.18) and var ratio
        )
        {
            table.Warn(
                $"by {track.Label} the car goes {ratio:0.##} times as far as its speeds say. Check {key}_unit and {key}_time_unit."
            );
        }
    }

    /// <summary>A row: its line, s and m/s.</summary>
    internal readonly record struct Sample(int Line, double Time, double Speed);
}
