using ArzCoSim.Input.Tables;
using ArzCoSim.Studies.Experiments;
using MathNet.Numerics.Statistics;

namespace ArzCoSim.Studies.Recordings;

/// <summary>Reads the columns of a table of fields or trajectories, in SI.</summary>
internal sealed class TableColumns
{
    private const int MostLanes = 100;

    private readonly Experiment experiment;
    private readonly TableFile table;
    private readonly ColumnFinder finder;
    private readonly NumberColumn position;
    private readonly int? lane,
        vehicle;
    private readonly int sign;
    private readonly List<RowChoice> choices = [];
    private readonly Dictionary<string, int> laneNumbers = [];

    public TableColumns(Experiment experiment, TableFile table, bool hasVehicles)
    {
        (this.experiment, this.table, finder) = (experiment, table, new ColumnFinder(experiment, table, hasVehicles));
        (int time, int place, int speed) = (
            finder.Require(Column.Time),
            finder.Require(Column.Position),
            finder.Require(Column.Speed)
        );
        IsFcd = finder.CountsAlongLanes(place);
        lane = IsFcd ? finder.Require(Column.Lane) : finder.Find(Column.Lane);
        vehicle = hasVehicles ? finder.Require(Column.Vehicle) : null;
        (position, Speed) = (Numbers(place, Recorded.PositionUnit), Numbers(speed, Recorded.SpeedUnit));
        Density =
            !hasVehicles && finder.Find(Column.Density) is { } density && !table.IsEmpty(density)
                ? Numbers(density, Recorded.DensityUnit)
                : null;
        Time = new TimeColumn(
            table,
            time,
            new TimeSettings(SettingOf(Recorded.TimeUnit.Key), SettingOf(Recorded.TimeFormat))
            {
                StepsBySeconds = hasVehicles,
                UsualUnit = finder.UsualUnit(time),
            }
        );
        sign = experiment.Get(Recorded.IsReversed) ? -1 : 1;
        Choose(Recorded.Location, "location");

        // Vehicles show their direction by their motion.
        if (!hasVehicles || experiment.Has(Recorded.Direction))
        {
            Choose(Recorded.Direction, "direction", "dir", "direction of travel", "driving direction", "carriageway");
        }

        DoubtPosition();
    }

    /// <summary>The names of the lanes that have been read, in the order of their numbers.</summary>
    public List<string> LaneNames { get; } = [];

    /// <summary>Whether positions count along each SUMO lane, as in an FCD output saved as a table.</summary>
    public bool IsFcd { get; }

    public TimeColumn Time { get; }

    public NumberColumn Speed { get; }

    public NumberColumn? Density { get; }

    private static RecordedKeys Recorded => Keys.Recorded;

    /// <summary>The rows of the wanted location and direction. The lanes are numbered anew.</summary>
    public IEnumerable<RowReader> Rows()
    {
        LaneNames.Clear();
        laneNumbers.Clear();
        foreach (RowReader row in table.Rows())
        {
            row.RequireEveryCell();
            if (IsWanted(row))
            {
                yield return row;
            }
        }

        choices.ForEach(choice => choice.RequireFound());
    }

    public double PositionIn(RowReader row) => sign * position.Read(row);

    public ReadOnlySpan<char> VehicleIn(RowReader row) => row[vehicle!.Value];

    public ReadOnlySpan<char> LaneNameIn(RowReader row) => lane is { } column ? row[column] : "all";

    public int LaneIn(RowReader row)
    {
        ReadOnlySpan<char> name = LaneNameIn(row);
        if (!laneNumbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int number))
        {
            if (LaneNames.Count == MostLanes)
            {
                throw row.Error(
                    $"the lane column has more than {MostLanes} values. Set {Recorded.Columns[Column.Lane].Name}."
                );
            }

            LaneNames.Add(name.ToString());
            number = laneNumbers[LaneNames[^1]] = laneNumbers.Count;
        }

        return number;
    }

    /// <summary>For people: each column, and its unit.</summary>
    public override string ToString() =>
        $"the time from {Time}; the position from {position}; the speed from {Speed}"
        + (Density is null ? "" : $"; the density from {Density}")
        + (lane is { } lanes ? $"; the lane from {table.Label(lanes)}" : "")
        + (vehicle is { } vehicles ? $"; the vehicle from {table.Label(vehicles)}" : "");

    private Setting SettingOf(Key<string?> key) => new(key.Name, experiment.Get(key));

    private NumberColumn Numbers(int column, UnitKey unit) =>
        new(table, column, unit.Quantity, SettingOf(unit.Key), finder.UsualUnit(column));

    private void Choose(Key<string?> key, params string[] names)
    {
        int[] columns =
        [
            .. table.Columns(name => names.Any(name.Is)).Where(column => column != position.Index && column != lane),
        ];
        RecordedKeys.Refuse(experiment, columns is [] ? [key] : [], $"{table.Path} has no column '{names[0]}'");
        choices.AddRange(columns.Take(1).Select(column => new RowChoice(experiment, key, table, column)));
    }

    private bool IsWanted(RowReader row)
    {
        foreach (RowChoice choice in choices)
        {
            if (!choice.Takes(row))
            {
                return false;
            }
        }

        return true;
    }

    private void DoubtPosition()
    {
        const double ShortestCar = 7; // ft; longer than any car is in metres
        string label = table.Label(position.Index);
        if (!experiment.Has(Recorded.Columns[Column.Position]) && finder.NumbersCells(table.Name(position.Index)))
        {
            table.Warn(
                $"{label} counts up by one, and is taken for the position in {position.Unit}. "
                    + $"If it numbers the cells, set {Recorded.Columns[Column.Position].Name} to one of {table.AllColumns}."
            );
        }

        // Positions and speeds that are both converted still agree with each other. The cars' lengths give them away.
        if (
            position is { IsAssumed: true, Unit: "ft" }
            && table.Columns(name => name.Is("v length")) is [var lengths]
            && table
                .Rows()
                .Take(table.FirstRows.Length)
                .Where(row => CellText.IsNumber(row[lengths]))
                .Select(row => row.Number(lengths))
                .Median()
                is (> 0 and < ShortestCar)
                    and var length
        )
        {
            table.Warn(
                $"{label} is assumed to be in feet, as NGSIM has it, but its cars would then be only {length:0.#} ft long. "
                    + $"If the table is in metres, set {Recorded.PositionUnit.Key.Name} and {Recorded.SpeedUnit.Key.Name}."
            );
        }
    }
}
