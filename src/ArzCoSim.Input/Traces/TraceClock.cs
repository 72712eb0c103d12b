using System.Globalization;
using ArzCoSim.Input.Tables;

namespace ArzCoSim.Input.Traces;

/// <summary>Finds the time at which each row of a trace was measured.</summary>
internal sealed class TraceClock(TableFile table, TraceFile file, PacketLog log)
{
    // A clock steps back only where logs are joined or packets overtook each other; a duration does so half the time.
    private const double MostStepsBack = 0.3;

    private const double ShortestLikelyStep = 1e-3; // s

    private readonly TimeSettings settings = new(
        new Setting($"{file.Keys}.trace_time_unit", file.TimeUnit) { BeatsHeader = true },
        new Setting($"{file.Keys}.trace_time_format", file.TimeFormat)
    )
    {
        IsInOrder = true,
        StepsOfSeconds = (ShortestLikelyStep, double.PositiveInfinity),
    };

    /// <summary>Each row's time (s), NaN where its cell is empty; null if the table has no clock.</summary>
    public double[]? Read(int delayColumn)
    {
        if (file.TimeColumn is not null)
        {
            return InSeconds(table.Find(new Setting($"{file.Keys}.trace_time_column", file.TimeColumn)));
        }

        var candidates =
            from column in Enumerable.Range(0, table.Width)
            let name = table.Name(column)
            where column != delayColumn && table.FirstRows.Length > 1 && (name.IsClock || StartsWithStamp(column))
            orderby name.IsOfArrival(), !name.IsPlainClock, !name.IsClock, !name.HasTimeUnit()
            select column;
        List<int> unused = [];
        foreach (int column in candidates)
        {
            if (table.Name(column).IsPlainClock ? table.Cells(column).Skip(1).Any() : Runs(Steps(column)))
            {
                return InSeconds(column);
            }

            unused.AddRange(table.Name(column).IsClock ? [column] : []);
        }

        unused.AddRange(table.Names.Length == 0 && delayColumn > 0 && IsUnevenCount(0) ? [0] : []);
        foreach (int column in unused.Take(1))
        {
            table.Warn(
                $"{table.Label(column)} is not used as the time, so each control period takes the next row. "
                    + $"Set {file.Keys}.trace_time_column or trace_interval."
            );
        }

        return null;
    }

    private static bool Runs(double[] steps)
    {
        (int forward, int back) = (steps.Count(step => step > 0), steps.Count(step => step < 0));
        return forward + back > 0 && (forward == 0 || back <= MostStepsBack * (forward + back));
    }

    // Dates and epoch numbers show a clock whatever it is called.
    private bool StartsWithStamp(int column) =>
        table.FirstRows[0].ElementAtOrDefault(column) is { } cell
        && (
            double.TryParse(cell, CultureInfo.InvariantCulture, out double stamp)
                ? !table.Name(column).IsCount() && TimeColumn.EpochUnit(stamp) is not null
                : TimeStamp.IsTime(cell)
        );

    // A first column that rises, but not by one as a row number does.
    private bool IsUnevenCount(int column) => Steps(column) is var steps && Runs(steps) && steps.Any(step => step != 1);

    // From row to row, in any unit; none if the column starts with no time.
    private double[] Steps(int column)
    {
        if (!CellText.IsValue(table.Cells(column).FirstOrDefault()))
        {
            return [];
        }

        var clock = new TimeColumn(table, column, settings with { Unit = default, UsualUnit = "s" });
        double[] times = [.. table.Rows().Where(row => CellText.IsValue(row[column])).Select(clock.Read)];
        return [.. times.Zip(times.Skip(1), (before, after) => after - before)];
    }

    private double[] InSeconds(int column)
    {
        var clock = new TimeColumn(table, column, settings);
        if (clock.IsUnitAssumed)
        {
            table.Warn(
                $"{table.Label(column)} has no unit, and is taken as seconds. Set {settings.Unit.Key} if that is wrong."
            );
        }

        log.TimeSource = $"timed by {clock}";
        return [.. table.Rows().Select(clock.Read)];
    }
}
