using System.Globalization;
using System.Text.RegularExpressions;
using ArzCoSim.Identification;
using ArzCoSim.Input.Tables;
using ArzCoSim.Roads;

namespace ArzCoSim.Input;

/// <summary>Reads a platoon's log in OpenACC's form: a time, <c>Speed1</c> on, and <c>IVS1</c> on for the spacing behind each car.</summary>
internal sealed class PlatoonFile(string path, Warnings warnings)
{
    private const double Fastest = 60, // m/s
        Farthest = 500; // m
    private const double Noise = 1; // m/s or m; a value this far below zero is a sensor's error
    private const double LongestBridge = 2, // s
        LongestLog = 6 * 3600;

    // A log has no keys: its header must say all.
    private static readonly Setting ByHeader = new(null);

    private readonly TableFile table = new(new TableSource(path, warnings, TableSource.LargestLog));
    private readonly List<int> lines = [];
    private readonly List<double> times = [];

    public PlatoonLog Read()
    {
        SortedDictionary<int, int> speeds = Numbered("speed( ?doppler)?|v");
        if (speeds.Count < 2 || table.Columns(name => name.IsClock) is [])
        {
            throw table.Error(
                $"a platoon's log needs the columns Time, Speed1, Speed2 and IVS1 at least. It has {table.AllColumns}."
            );
        }

        Car[] cars = FindCars(speeds);
        RequireOnePair(cars);
        ReadRows(cars);
        string[] names = Names(cars);
        var platoon = new PlatoonLog(
            Path.GetFileName(path),
            [.. cars.Zip(names, (car, name) => new LoggedCar(name, Evenly(car.Speed), Evenly(car.Spacing)))]
        );
        if (Fact("ACC") is ["0", ..])
        {
            table.Warn("its header says that people drove, so the fit describes them and no ACC.");
        }

        RequireSpacingsToFollowSpeeds(platoon);
        return platoon;
    }

    // Each car's column, by the car's number.
    private SortedDictionary<int, int> Numbered(string words)
    {
        SortedDictionary<int, int> columns = [];
        foreach ((int column, ColumnName name) in table.Names.Index())
        {
            if (Regex.Match(name.Words, $@"^({words}) ?(?<car>[0-9]{{1,2}})\z") is { Success: true } match)
            {
                columns.TryAdd(int.Parse(match.Groups["car"].Value, CultureInfo.InvariantCulture), column);
            }
        }

        return columns;
    }

    // A car that was not logged keeps its place in the row, with nothing but holes.
    private Car[] FindCars(SortedDictionary<int, int> speeds)
    {
        (SortedDictionary<int, int> spacings, SortedDictionary<int, int> drivers) = (
            Numbered("ivs|spacing|gap"),
            Numbered("driver")
        );
        (int first, int last) = (speeds.Keys.First(), speeds.Keys.Last());

        // Spacings that are numbered from the second car to the last lie ahead of their cars.
        int shift = !spacings.ContainsKey(first) && spacings.ContainsKey(last) ? 0 : 1;
        Series Of(
            SortedDictionary<int, int> columns,
            int number,
            Quantity quantity,
            string unit,
            double highest,
            string lack
        ) =>
            !columns.TryGetValue(number, out int column) ? new Series(null, highest, $"it has no column {lack}")
            : table.IsEmpty(column) ? new Series(null, highest, $"{table.Label(column)} has no numbers")
            : table.Name(column) is { Unit: { } other } name && name.UnitOf(quantity) is null
                ? throw table.Error($"{table.Label(column)} cannot be in {other}.")
            : new Series(new NumberColumn(table, column, quantity, ByHeader, unit), highest, null);
        return
        [
            .. from car in Enumerable.Range(first, last - first + 1)
            select new Car(
                car,
                Of(speeds, car, Quantity.Speed, "m/s", Fastest, $"Speed{car}"),
                car == first
                    ? new Series(null, Farthest, null)
                    : Of(
                        spacings,
                        car - shift,
                        Quantity.Length,
                        "m",
                        Farthest,
                        $"IVS{car - 1}, the spacing behind car {car - 1}"
                    ),
                drivers.TryGetValue(car, out int driver) ? driver : null
            ),
        ];
    }

    private void RequireOnePair(Car[] cars)
    {
        (int Car, string? Lack)[] followers =
        [
            .. cars.Zip(cars.Skip(1), (ahead, car) =>
                (car.Number, car.Speed.Lack ?? ahead.Speed.Lack ?? car.Spacing.Lack)
            ),
        ];
        if (followers.All(each => each.Lack is not null))
        {
            throw table.Error($"{followers[0].Lack}. A fit needs the speeds of two cars and the spacing between them.");
        }

        foreach (
            var lacking in followers.Where(each => each.Lack is not null).GroupBy(each => each.Lack, each => each.Car)
        )
        {
            table.Warn($"{lacking.Key}, so it cannot serve to fit car {string.Join(" or ", lacking)}.");
        }
    }

    private void ReadRows(Car[] cars)
    {
        // Where each car has a clock, the first serves all.
        var role = new ColumnRole("time", name => name.IsClock ? Array.IndexOf(table.Names, name) : null);
        var clock = new TimeColumn(table, table.Require(role, ByHeader), TimeSettings.OfCarLog(ByHeader, ByHeader));
        foreach (RowReader row in table.Rows())
        {
            double time = clock.ReadRounded(row);
            if (double.IsNaN(time))
            {
                continue;
            }

            if (time < times.LastOrDefault())
            {
                throw row.Error("the time runs back. Keep one drive in a file, oldest row first.");
            }

            lines.Add(row.Line);
            times.Add(time);
            foreach (Car car in cars)
            {
                bool isHuman =
                    car.Driver is { } driver && row[driver].Equals("Human", StringComparison.OrdinalIgnoreCase);
                car.Speed.Values.Add(car.Speed.Column?.Read(row) ?? double.NaN);
                car.Spacing.Values.Add(isHuman ? double.NaN : car.Spacing.Column?.Read(row) ?? double.NaN);
            }
        }

        if (times[^1] > LongestLog)
        {
            throw table.Error(
                $"the log lasts {times[^1] / 3600:0.#} h, and may last {LongestLog / 3600} h at most. Its time is read from {clock}."
            );
        }
    }

    // A few values that cannot be are a sensor's faults. Many show a wrong unit.
    private double[] Evenly(Series series)
    {
        bool IsFault(double value) => value > series.Highest || value < -Noise;
        if (series.Values.FindIndex(IsFault) is >= 0 and var row)
        {
            (NumberColumn column, int faults) = (series.Column!, series.Values.Count(IsFault));
            string fault =
                $"{column.Show(series.Values[row])} in {table.Label(column.Index)} is not from 0 to {column.Show(series.Highest)}";
            if (2 * faults > series.Values.Count(double.IsFinite))
            {
                throw table.Error(lines[row], $"{fault}, nor are most of its values. Write their unit in the header.");
            }

            table.Warn($"in line {lines[row]}, {fault}. {faults} such cell(s) are taken as holes.");
        }

        return Resampler
            .Bridging(
                [.. times],
                [.. series.Values.Select(value => IsFault(value) ? double.NaN : Math.Max(value, 0))],
                LongestBridge
            )
            .Evenly(0, Drive.Step, Resampler.StepsIn(times[^1], Drive.Step));
    }

    // The cells after a name in the rows above the header, whose commas may have outlived those of the rows below.
    private string[] Fact(string name) =>
        (
            from line in table.Layout.Preamble
            from tokenizer in (Tokenizer[])[table.Layout.Tokenizer, new(',')]
            let cells = Array.FindAll(tokenizer.Cells(line), cell => cell.Length > 0)
            where name.Equals(cells.FirstOrDefault(), StringComparison.OrdinalIgnoreCase)
            select cells[1..]
        ).FirstOrDefault([]);

    // A car with no name is known by its log and its place, since another log's second car may be another car.
    private string[] Names(Car[] cars)
    {
        string[] given = Fact("Vehicle_order");
        string setting = Fact("Distance_setting") is [var word, ..] ? $"-{word}" : "";

        // The list names every car from the first, or only those that were logged.
        int[] listed =
            given.Length >= cars[^1].Number && cars[0].Number > 0 ? [.. Enumerable.Range(1, given.Length)]
            : given.Length == cars.Length ? [.. cars.Select(car => car.Number)]
            : [.. cars.Where(car => car.Speed.Lack is null).Select(car => car.Number)];
        string NameOf(int car) =>
            listed.Length != given.Length || given.ElementAtOrDefault(Array.IndexOf(listed, car)) is not { } name
                ? $"{Path.GetFileNameWithoutExtension(path)}-car{car}"
            : given.Count(each => each == name) > 1 ? $"{name}-{car}{setting}"
            : name + setting;
        return [.. cars.Select(car => NameOf(car.Number))];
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
            throw table.Error(
                $"its spacings change {product / squares:0.00} times as much as its speeds say. Write their units in the header, "
                    + "as in 'Speed1 (km/h)', and check that IVS1 is the spacing between cars 1 and 2."
            );
        }
    }

    /// <summary>A column and its values in SI; or no column, and the reason.</summary>
    private sealed record Series(NumberColumn? Column, double Highest, string? Lack)
    {
        public List<double> Values { get; } = [];
    }

    private sealed record Car(int Number, Series Speed, Series Spacing, int? Driver);
}
