using System.Globalization;
using ArzCoSim.Input.Tables;

namespace ArzCoSim.Input.Traces;

/// <summary>The ways in which a table says that a packet was lost.</summary>
internal sealed class TraceLosses(TableFile table, TraceFile file)
{
    // A placeholder such as 9999 could be a delay, unless it is this many times the longest other one.
    private const double FarAbove = 5;

    private static readonly string[] Yes =
        ["1", "1.0", "1,0", "true", "t", "yes", "y", "x", "wahr", "ja", "true_up", "true_down"],
        No = ["0", "0.0", "0,0", "false", "f", "no", "n", "falsch", "nein", ""];
    private static readonly double[] NegativePlaceholders = [-1, -9, -99, -999, -1000, -9999, -99999],
        LargePlaceholders = [9999, 99999, 999_999, 9_999_999, ushort.MaxValue, int.MaxValue, uint.MaxValue];

    /// <summary>The rows whose delay is a word for no value, or that another column flags.</summary>
    public bool[] Marked(int delayColumn)
    {
        bool[] isLost =
        [
            .. CellsOf(delayColumn)
                .Select(cell => SaysLost(cell) || cell.Equals(file.LostMark, StringComparison.OrdinalIgnoreCase)),
        ];
        foreach (int column in Enumerable.Range(0, table.Names.Length).Where(i => i != delayColumn))
        {
            foreach ((int row, bool isFlagged) in Flags(column).Index())
            {
                isLost[row] |= isFlagged;
            }
        }

        return isLost;
    }

    /// <summary>Turns the numbers that stand for a loss into NaN.</summary>
    public void BlankPlaceholders(double[] values)
    {
        if (file.LostMark is not null)
        {
            Blank(
                values,
                double.TryParse(file.LostMark, CultureInfo.InvariantCulture, out double mark) ? mark : double.NaN
            );
            return;
        }

        // Several different negative values come from clocks that disagree, and are refused later.
        double[] distinct = [.. values.Distinct().Order()];
        if (distinct is [var lowest, ..] && NegativePlaceholders.Contains(lowest) && distinct is not [_, < 0, ..])
        {
            Blank(values, lowest);
        }

        if (
            distinct is [.., var second, var highest]
            && LargePlaceholders.Contains(highest)
            && highest > FarAbove * second
        )
        {
            Blank(values, highest);
            table.Warn(
                $"the value {highest} is taken for a lost packet. If it is a delay, set {file.Keys}.trace_lost to nan."
            );
        }

        if (values.Contains(0) && distinct.Length > 1)
        {
            table.Warn(
                $"{values.Count(value => value == 0)} delay(s) of 0 are played as no delay. If they mark lost packets, set {file.Keys}.trace_lost to 0."
            );
        }
    }

    /// <summary>How many lost packets have no row of their own before each row, and after the last.</summary>
    /// <param name="lines">The rows' lines.</param>
    /// <param name="hasClock">Whether they have times.</param>
    public double[] UnlistedBefore(int[] lines, bool hasClock) =>
        table.Columns(TraceNames.IsSequence) is [var column, ..] ? GapsInSequence(column, lines.Length)
        : hasClock || table.Width > 1 ? new double[lines.Length + 1]
        : EmptyRows(lines);

    private static bool SaysLost(string cell) => CellText.IsHole(cell) && !CellText.IsFailedFormula(cell);

    private static void Blank(double[] values, double mark) => values.AsSpan().Replace(mark, double.NaN);

    private IEnumerable<string> CellsOf(int column) => table.Rows().Select(row => $"{row.CellOrNothing(column)}");

    private bool[] Flags(int column)
    {
        ColumnName name = table.Name(column);
        if (!name.IsLossFlag() && !name.IsArrivalFlag() && !name.IsStatus())
        {
            return [];
        }

        string[] cells = [.. CellsOf(column).Select(cell => cell.ToLowerInvariant())];
        bool isSwitch = !name.IsRate() && cells.All(cell => Yes.Contains(cell) || No.Contains(cell));
        if (isSwitch && (name.IsLossFlag() || name.IsArrivalFlag()))
        {
            return [.. cells.Select(cell => Yes.Contains(cell) == name.IsLossFlag())];
        }

        bool[] flags = [.. cells.Select(cell => cell.Length > 2 && (SaysLost(cell) || cell == "error"))];
        if (!flags.Contains(true) && (name.IsLossFlag() || isSwitch) && cells.Distinct().Skip(1).Any())
        {
            table.Warn(
                $"{table.Label(column)} is not read: it does not say plainly which packets were lost. Leave their delays empty, or set {file.Keys}.loss."
            );
        }

        return flags;
    }

    private double[] GapsInSequence(int column, int rows)
    {
        double[] gaps = new double[rows + 1];
        if (!CellsOf(column).All(cell => cell.Length is > 0 and < 16 && cell.All(char.IsAsciiDigit)))
        {
            return gaps;
        }

        // Numbers that mostly skip count something else, or the log is a sample. A packet that was overtaken is not lost.
        double[] numbers = [.. table.Rows().Select(row => row.Number(column))];
        (double Number, int Row)[] sorted = [.. numbers.Select((number, row) => (number, row)).Order()];
        double[] steps = [.. sorted.Zip(sorted.Skip(1), (before, after) => after.Number - before.Number)];
        if (2 * steps.Count(step => step == 1) < steps.Length)
        {
            table.Warn($"the gaps in {table.Label(column)} are too many to be taken for lost packets.");
            return gaps;
        }

        for (int i = 0; i < steps.Length; i++)
        {
            gaps[Math.Max(sorted[i].Row, sorted[i + 1].Row)] += Math.Max(0, steps[i] - 1);
        }

        return gaps;
    }

    // pandas writes a lone missing value as "". A spreadsheet leaves a bare line, but so do people, to set things apart.
    private double[] EmptyRows(int[] lines)
    {
        double[] gaps = new double[lines.Length + 1];
        bool isDoubleSpaced = lines.Zip(lines.Skip(1)).All(pair => pair.Second - pair.First > 1);
        int bare = 0;
        foreach (RowReader row in table.Rows(keepsEmptyRows: true).Where(row => row.IsEmpty))
        {
            int before = ~Array.BinarySearch(lines, row.Line);
            bool isQuoted = row.Text.Contains('"'),
                isBetween = before > 0 && before < lines.Length && !isDoubleSpaced;
            gaps[before] += isQuoted || isBetween ? 1 : 0;
            bare += !isQuoted && isBetween ? 1 : 0;
        }

        if (bare > 0)
        {
            table.Warn(
                $"{bare} empty line(s) among the delays are taken for lost packets. Remove them if they are not."
            );
        }

        return gaps;
    }
}
