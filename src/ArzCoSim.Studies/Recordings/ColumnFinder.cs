using System.Globalization;
using System.Text.RegularExpressions;
using ArzCoSim.Input;
using ArzCoSim.Input.Tables;
using ArzCoSim.Studies.Experiments;

namespace ArzCoSim.Studies.Recordings;

internal enum Column
{
    Time,
    Position,
    Speed,
    Density,
    Lane,
    Vehicle,
}

/// <summary>Knows the names that people, NGSIM and SUMO give to a recording's columns.</summary>
internal sealed partial class ColumnFinder
{
    private const int RowsSearched = 1_000_000;
    private const string NgsimNames =
        "Vehicle_ID Frame_ID Total_Frames Global_Time Local_X Local_Y Global_X Global_Y v_Length v_Width v_Class v_Vel v_Acc Lane_ID";

    // The likeliest name first.
    private static readonly Dictionary<Column, string[]> Names = new()
    {
        [Column.Time] = "global time,timestep time,time,t,timestamp,datetime".Split(','),
        [Column.Position] =
            "local y,vehicle pos,position,pos,x,distance,milemarker,milepost,postmile,abs postmile,chainage".Split(','),
        [Column.Speed] = "v vel,vehicle speed,speed,velocity,v,mean speed,avg speed,average speed".Split(','),
        [Column.Density] = ["density", "rho", "k"],
        [Column.Lane] = ["lane id", "vehicle lane", "lane"],
        [Column.Vehicle] = ["vehicle id", "vehicle", "veh id", "track id", "id"],
    };

    private static readonly Dictionary<string, string> UsualUnits = new()
    {
        ["global time"] = "ms",
        ["local y"] = "ft",
        ["v vel"] = "ft/s",
        ["timestep time"] = "s",
        ["vehicle pos"] = "m",
        ["vehicle speed"] = "m/s",
    };

    private static readonly Dictionary<string, string> PlainFcdUnits = new()
    {
        ["time"] = "s",
        ["pos"] = "m",
        ["speed"] = "m/s",
    };

    private readonly Experiment experiment;
    private readonly TableFile table;
    private readonly bool hasVehicles,
        isPlainFcd;

    public ColumnFinder(Experiment experiment, TableFile table, bool hasVehicles)
    {
        (this.experiment, this.table, this.hasVehicles) = (experiment, table, hasVehicles);
        if (table.Names is [] && IsBareNgsim(table.Layout.FirstRow))
        {
            table.Names = [.. NgsimNames.Split(' ').Select(name => new ColumnName(name))];
        }

        isPlainFcd = hasVehicles && IsPlainFcd();
    }

    public static bool NamesATidyTable(TableFile table) =>
        ((Column[])[Column.Time, Column.Position, Column.Speed]).All(column =>
            table.Names.Any(name => Names[column].Any(name.Is))
        );

    public int? Find(Column column) => table.Find(RoleOf(column), SettingOf(column));

    public int Require(Column column) => table.Require(RoleOf(column), SettingOf(column));

    /// <summary>The unit that a column of this name has in NGSIM's tables or SUMO's.</summary>
    public string? UsualUnit(int column) =>
        UsualUnits.GetValueOrDefault(table.Name(column).Words)
        ?? (isPlainFcd ? PlainFcdUnits.GetValueOrDefault(table.Name(column).Words) : null);

    /// <summary>Whether positions count along each SUMO lane, as in an FCD output saved as a table.</summary>
    public bool CountsAlongLanes(int column) =>
        table.Name(column).Words is var words && (words == "vehicle pos" || (isPlainFcd && words == "pos"));

    /// <summary>Whether a field's column, such as x, numbers its cells from 0 or 1.</summary>
    public bool NumbersCells(ColumnName name)
    {
        if (hasVehicles || name.Text.Length > 1)
        {
            return false;
        }

        HashSet<double> numbers = [];
        foreach (string cell in table.Cells(Array.IndexOf(table.Names, name)).Take(RowsSearched))
        {
            if (!double.TryParse(cell, CultureInfo.InvariantCulture, out double number) || !double.IsInteger(number))
            {
                return false;
            }

            numbers.Add(number);
        }

        return numbers.Count > 2 && numbers.Min() is 0 or 1 && numbers.Max() - numbers.Min() < 1.25 * numbers.Count;
    }

    // NGSIM's first release has no header. Its fourth column is the time in milliseconds since 1970.
    private static bool IsBareNgsim(string[] row) =>
        row.Length is 18 or 24
        && double.TryParse(row[3], CultureInfo.InvariantCulture, out double stamp)
        && stamp is > 1e12 and < 2e12;

    [GeneratedRegex(@"^(?<edge>.+)_[0-9]+\z")]
    private static partial Regex SumoLane();

    private Setting SettingOf(Column column) =>
        new(Keys.Recorded.Columns[column].Name, experiment.Get(Keys.Recorded.Columns[column]));

    private ColumnRole RoleOf(Column column)
    {
        // FCD's x and y are places on the map.
        string[] names = isPlainFcd && column == Column.Position ? ["pos"] : Names[column];
        Dictionary<ColumnName, int?> ranks = table
            .Names.Where(name => names.Any(name.Is))
            .ToDictionary(name => name, name => (int?)Array.FindIndex(names, name.Is));
        if (ranks.Count > 1)
        {
            ranks = ranks.ToDictionary(each => each.Key, each => NumbersCells(each.Key) ? names.Length : each.Value);
        }

        return new ColumnRole(Parse.NameOf(column), ranks.GetValueOrDefault)
        {
            Fallback = name =>
                column switch
                {
                    Column.Time => name.IsClock,
                    Column.Speed => name.IsSpeed,
                    Column.Vehicle => name.IsVehicle,
                    _ => false,
                },
        };
    }

    // Without the tags in its names, FCD is known by its lanes. On one edge, and with its units given, it needs no network.
    private bool IsPlainFcd()
    {
        int[] Named(params string[] names) => table.Columns(name => names.Contains(name.Text));
        if (
            Named("pos") is not [_]
            || Named("lane") is not [var lane]
            || !SumoLane().IsMatch(table.Cells(lane).FirstOrDefault(""))
        )
        {
            return false;
        }

        return experiment.Has(Keys.Recorded.Network)
            || experiment.Has(Keys.Sumocfg)
            || (Named("angle", "slope", "edge") is [_, ..] && !experiment.Has(Keys.Recorded.PositionUnit.Key))
            || table
                .Cells(lane)
                .Take(RowsSearched)
                .Distinct()
                .DistinctBy(name => SumoLane().Match(name).Groups["edge"].Value)
                .Skip(1)
                .Any();
    }
}
