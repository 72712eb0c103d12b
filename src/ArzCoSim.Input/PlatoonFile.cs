using System.Text.RegularExpressions;
using ArzCoSim.Identification;
using ArzCoSim.Roads;

namespace ArzCoSim.Input;

/// <summary>Reads a platoon's log in OpenACC's form: a time, <c>Speed1</c> on, and <c>IVS1</c> on for the spacing behind each car.</summary>
internal sealed partial class PlatoonFile(string path, Warnings warnings)
{
    private const double Fastest = 60, // m/s
        Farthest = 500; // m
    private const double Noise = 1; // m/s or m; a value this far below zero is a sensor's error
    private const double LongestBridge = 2, // s
        LongestLog = 6 * 3600;
    private const int MostCars = 100;

    private readonly LogTable log = new(path, SpeedInLine().IsMatch);

    public PlatoonLog Read()
    {
        int[] speeds =
        [
            .. Enumerable.Range(1, MostCars).Select(car => Find("speed(_?doppler)?|v", car)).TakeWhile(column => column >= 0),
        ];
        if (speeds.Length < 2 || log.Clocks.Length == 0)
        {
            throw log.Error(
                $"a platoon's log needs the columns Time, Speed1, Speed2 and IVS1 at least. It has {log.Listed}."
            );
        }

        double[] times = ReadTimes();
        string[] names = Names(speeds.Length);
        List<LoggedCar> cars = [];
        foreach ((int car, int column) in speeds.Index())
        {
            double[] speed = Evenly(times, InSi(column, Quantity.Speed, "m/s", Fastest));
            cars.Add(new LoggedCar(names[car], speed, Evenly(times, car > 0 ? ReadSpacing(car, speeds.Length) : [])));
        }

        if (Fact("ACC") is ["0", ..])
        {
            warnings.Add(
                $"{Path.GetFileName(path)}: its header says that people drove, so the fit describes them and no ACC."
            );
        }

        var platoon = new PlatoonLog(Path.GetFileName(path), cars);
        RequireSpacingsToFollowSpeeds(platoon);
        return platoon;
    }

    private static double[] Evenly(double[] times, double[] values)
    {
        double[] even = new double[(int)((times.Append(0).Max() / Drive.Step) + 1e-3) + 1];
        Array.Fill(even, double.NaN);
        int[] known = [.. Enumerable.Range(0, values.Length).Where(row => double.IsFinite(times[row] + values[row]))];
        foreach ((int from, int to) in known.Zip(known.Skip(1)))
        {
            double span = times[to] - times[from];
            int first = (int)Math.Ceiling((times[from] / Drive.Step) - 1e-3);
            for (int i = first; span is > 0 and <= LongestBridge && i <= (times[to] / Drive.Step) + 1e-3; i++)
            {
                even[i] = double.Lerp(values[from], values[to], ((i * Drive.Step) - times[from]) / span);
            }
        }

        return even;
    }

    [GeneratedRegex(@"\b(speed([ _]?doppler)?|v)[ _]?1(\b|_)", RegexOptions.IgnoreCase)]
    private static partial Regex SpeedInLine();

    private int Find(string words, int number) =>
        log.Columns(name => Regex.IsMatch(ColumnName.Of(name).Words, $@"^({words})_?{number}\z")).FirstOrDefault(-1);

    // The cells after a name in the rows above the header.
    private string[] Fact(string name) =>
        log.Preamble.Select(line =>
                line.Split([',', ';', '\t'])
                    .Select(cell => cell.Trim().Trim('"'))
                    .Where(cell => cell.Length > 0)
                    .ToArray()
            )
            .FirstOrDefault(cells => cells.Length > 0 && cells[0].Equals(name, StringComparison.OrdinalIgnoreCase))
            ?[1..]
        ?? [];

    // A car with no name is known by its log and its place, since another log's second car may be another car.
    private string[] Names(int cars)
    {
        string[] given = Fact("Vehicle_order");
        string setting = Fact("Distance_setting") is [var word, ..] ? $"-{word}" : "";
        string NameOf(int car) =>
            given.Length != cars ? $"{Path.GetFileNameWithoutExtension(path)}-car{car + 1}"
            : given.Count(name => name == given[car]) > 1 ? $"{given[car]}-{car + 1}{setting}"
            : given[car] + setting;
        return [.. Enumerable.Range(0, cars).Select(NameOf)];
    }

    private double[] ReadTimes()
    {
        double[] times = log.Times(log.Clocks[0], unit: null, "Write it there, as in 'Time (ms)'.");
        double latest = 0;
        foreach ((int row, double time) in times.Index().Where(each => !double.IsNaN(each.Item)))
        {
            latest =
                time >= latest
                    ? time
                    : throw log.Error(row, "the time runs back. Keep one drive in a file, oldest row first.");
        }

        return latest <= LongestLog
            ? times
            : throw log.Error($"the log lasts {latest / 3600:0.#} h, and may last {LongestLog / 3600} h at most.");
    }

    private double[] InSi(int column, Quantity quantity, string usualUnit, double highest)
    {
        string unit = ColumnName.Of(log.NameOf(column)).Unit ?? usualUnit;
        double size = quantity.SizeOf(unit) ?? throw log.Error($"the column {log.Label(column)} cannot be in {unit}.");
        double[] values = log.Values(column);
        if (Array.FindIndex(values, value => value * size > highest || value * size < -Noise) is >= 0 and var row)
        {
            throw log.Error(
                row,
                $"{values[row]:0.#} in column {log.Label(column)} is not from 0 to {highest / size:0} {unit}. "
                    + "Write another unit in the header, or empty the cell if it marks a missing value."
            );
        }

        return [.. values.Select(value => Math.Max(value * size, 0))];
    }

    private double[] ReadSpacing(int car, int cars)
    {
        // Spacings that are numbered from 2 to the last car lie ahead of their cars.
        const string Spacing = "ivs|spacing|gap";
        bool isAhead = Find(Spacing, 1) < 0 && Find(Spacing, cars) >= 0;
        if (Find(Spacing, isAhead ? car + 1 : car) is not (>= 0 and var column))
        {
            throw log.Error(
                $"it has no column IVS{car}, the spacing behind car {car}. Speeds alone do not fix a time gap."
            );
        }

        double[] spacing = InSi(column, Quantity.Length, "m", Farthest);
        if (Find("driver", car + 1) is >= 0 and var driver)
        {
            foreach ((int row, (_, string who)) in log.Table.Column(driver).Index())
            {
                spacing[row] = who.Equals("Human", StringComparison.OrdinalIgnoreCase) ? double.NaN : spacing[row];
            }
        }

        return spacing;
    }

    // A spacing changes by the difference of two speeds. If it does not, a unit or the numbering is wrong.
    private void RequireSpacingsToFollowSpeeds(PlatoonLog platoon)
    {
        const int Steps = 30;
        double product = 0,
            squares = 0;
        foreach (
            FollowingSegment segment in Enumerable
                .Range(1, platoon.Cars.Count - 1)
                .SelectMany(car => platoon.Segments(car, ..))
        )
        {
            for (int i = 0; i + Steps < segment.Speed.Length; i += Steps)
            {
                double gained =
                    Drive.Step
                    * Enumerable.Range(i, Steps).Sum(step => segment.LeaderSpeed[step] - segment.Speed[step]);
                product += gained * (segment.Spacing[i + Steps] - segment.Spacing[i]);
                squares += gained * gained;
            }
        }

        if (squares > 1 && product / squares is < 0.6 or > 1.5)
        {
            throw log.Error(
                $"its spacings change {product / squares:0.00} times as much as its speeds say. Write their units in the header, "
                    + "as in 'Speed1 (km/h)', and check that IVS1 is the spacing between cars 1 and 2."
            );
        }
    }
}
