namespace ArzCoSim.Input.Tables;

/// <summary>The user's word on a table's times, and what is likely in its kind of table.</summary>
/// <param name="Unit">Of times that are numbers.</param>
/// <param name="Format">Of times that are stamps: one of <see cref="StampFormat.Names"/>.</param>
internal sealed record TimeSettings(Setting Unit, Setting Format)
{
    /// <summary>A car's log has its rows in order, 2 ms to 2 s apart.</summary>
    public static TimeSettings OfCarLog(Setting unit, Setting format) =>
        new(unit, format)
        {
            IsInOrder = true,
            StepsBySeconds = true,
            StepsOfSeconds = (0.002, 2),
        };

    /// <summary>Whether each row follows the one before. Times then count from the first row's.</summary>
    public bool IsInOrder { get; init; }

    /// <summary>Whether 04:59 is more likely minutes and seconds than hours and minutes.</summary>
    public bool StepsBySeconds { get; init; }

    /// <summary>The steps at which numbers without a unit are taken for seconds; null if at none.</summary>
    public (double Shortest, double Longest)? StepsOfSeconds { get; init; }

    /// <summary>The unit that a column of this name has in a known form of table.</summary>
    public string? UsualUnit { get; init; }
}

/// <summary>A column of times, read in seconds: numbers, times since 1970, times of day, or dates and times.</summary>
internal sealed class TimeColumn
{
    private const int RowsSampled = 500;
    private const double SecondsOfDay = 86400;
    private const string Examples = "12:00:00, 2026-03-01T12:00:00, 03/01/2026 12:00 or 2026.03.01_12.00.00";

    private static readonly string[] EpochUnits = ["s", "ms", "us", "ns"];

    private readonly TableFile table;
    private readonly TimeSettings settings;
    private readonly StampFormat? format;
    private readonly int? dateColumn;
    private readonly string unit = "s";
    private readonly double size = 1;
    private readonly bool isPackedClock;
    private string? unitOfCells;
    private double? origin;
    private double previous;

    public TimeColumn(TableFile table, int index, TimeSettings settings)
    {
        (this.table, this.settings, Index) = (table, settings, index);
        string first = table.Cells(index).FirstOrDefault() ?? throw table.EmptyColumn(index);
        CellText.WithoutUnit(first, out string? inCell);
        string? stated = table.StatedUnit(index, Quantity.Time, settings.Unit)
            ?? (inCell is not null && Quantity.Time.SizeOf(inCell) is not null ? inCell : null);

        // 20260301120000 is a number too.
        if (
            CellText.IsNumber(first)
                ? stated is null && !first.Contains('.') && TimeStamp.IsTime(first)
                : inCell is null
        )
        {
            dateColumn = settings.IsInOrder ? null : FindDateColumn(first);
            IEnumerable<TimeStamp> stamps = table.Rows().Where(row => !CellText.IsHole(row[index])).Select(StampIn);
            format = new StampFormat(stamps, table.Name(index), settings, text =>
                table.Warn($"{table.Label(index)} {text}")
            );
            return;
        }

        double[] start = [.. table.Rows().Select(NumberIn).Where(double.IsFinite).Take(RowsSampled)];
        string? known = stated ?? EpochUnit(start[0]);
        unit = known ?? settings.UsualUnit ?? AssumeSeconds(start);
        (size, IsUnitAssumed) = (Quantity.Time.SizeOf(unit)!.Value, known is null);
        isPackedClock = IsUnitAssumed && unit == "s" && settings.IsInOrder && SkipsFromSixtyToAHundred();
    }

    /// <summary>The time in a car's log.</summary>
    public static ColumnRole Role { get; } = new("time", name => name.IsClock ? (name.IsPlainClock ? 0 : 1) : null);

    public int Index { get; }

    public bool IsUnitAssumed { get; }

    /// <summary>The unit in which a number counts from 1970 to a year from 2001 to 2096; null if in none.</summary>
    public static string? EpochUnit(double stamp) =>
        Array.Find(EpochUnits, unit => stamp * Quantity.Time.SizeOf(unit) is >= 1e9 and < 4e9);

    /// <summary>For people: which column, and how it is read.</summary>
    public override string ToString() =>
        $"{table.Label(Index)}{(dateColumn is { } dates ? $" with {table.Label(dates)}" : "")}, "
        + (
            format is not null ? $"as {format.Description}"
            : isPackedClock ? "as hhmmss"
            : $"in {unit}{(IsUnitAssumed ? " (assumed)" : "")}"
        );

    /// <summary>The next row's time, s; NaN if it is a hole.</summary>
    public double Read(RowReader row)
    {
        double time =
            isPackedClock ? Unpacked(NumberIn(row))
            : format is null ? NumberIn(row)
            : CellText.IsHole(row[Index]) ? double.NaN
            : format.SecondsOf(StampIn(row)) ?? throw NoTime(row);
        if (!settings.IsInOrder || double.IsNaN(time))
        {
            return time * size;
        }

        if (origin is not null && (isPackedClock ? SecondsOfDay : format?.Period) is { } period)
        {
            time += period * Math.Round((previous - time) / period);
        }

        previous = time;
        return (time - (origin ??= time)) * size;
    }

    /// <summary>As <see cref="Read"/>, without the noise in the last digits of times since 1970.</summary>
    public double ReadRounded(RowReader row) => Math.Round(Read(row), 5);

    private static double Unpacked(double clock) =>
        (3600 * Math.Floor(clock / 10000)) + (60 * Math.Floor(clock % 10000 / 100)) + (clock % 100);

    // A GPS receiver writes 07:30:59 as 073059, and the next second as 073100.
    private bool SkipsFromSixtyToAHundred()
    {
        (bool skips, double before) = (false, double.NaN);
        foreach (double clock in table.Rows().Select(NumberIn).Where(double.IsFinite))
        {
            if (clock is < 0 or >= 240000 || clock % 100 >= 60 || clock % 10000 >= 6000)
            {
                return false;
            }

            skips |= before % 100 >= 55 && clock % 100 < 5;
            before = clock;
        }

        return skips;
    }

    private double NumberIn(RowReader row)
    {
        ReadOnlySpan<char> number = CellText.WithoutUnit(row[Index], out string? own);
        return row.Number(Index, own is null || own == (unitOfCells ??= own) ? number : row[Index]);
    }

    private TimeStamp StampIn(RowReader row) =>
        TimeStamp.TryParse(dateColumn is { } dates ? $"{row[dates]} {row[Index]}" : row[Index], out TimeStamp stamp)
            ? stamp
            : throw NoTime(row);

    private InputException NoTime(RowReader row) =>
        row.Error(
            $"{Spelling.Quote($"{row[Index]}")} in {table.Label(Index)} is not "
                + (
                    format is null
                        ? $"a time. Times are numbers, or are written like {Examples}."
                        : $"a time like those above it, which are read as {format.Description}."
                )
        );

    // Detector tables often give the date and the time of day apart.
    private int? FindDateColumn(string first) =>
        TimeStamp.TryParse(first, out TimeStamp time)
        && !time.HasDate
        && table.Columns(name => name.Words is "date" or "datum" or "day") is [var column]
        && TimeStamp.TryParse(table.Cells(column).FirstOrDefault(), out TimeStamp date)
        && date.TimeParts == 0
            ? column
            : null;

    private string AssumeSeconds(double[] start)
    {
        double[] steps =
        [
            .. start.Zip(start.Skip(1), (before, after) => Math.Abs(after - before)).Where(step => step > 0).Order(),
        ];
        string advice = settings.Unit.Advice("s, ms or another unit");
        if (settings.StepsOfSeconds is not var (shortest, longest))
        {
            throw table.Error($"no header gives the unit of {table.Label(Index)}. {advice}");
        }

        // Shorter steps are a spreadsheet's days, or hours.
        return steps is [] || (steps[^1] >= shortest && steps[steps.Length / 2] <= longest)
            ? "s"
            : throw table.Error(
                $"the times in {table.Label(Index)} step by {steps[steps.Length / 2]:0.######}, and no header gives their unit. {advice}"
            );
    }
}
