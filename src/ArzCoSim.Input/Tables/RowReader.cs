using System.Text.RegularExpressions;

namespace ArzCoSim.Input.Tables;

/// <summary>Goes once through a table's rows, and holds only the present one.</summary>
/// <param name="table">The table.</param>
/// <param name="keepsEmptyRows">Whether to stop at rows of nothing but separators too.</param>
internal sealed partial class RowReader(TableFile table, bool keepsEmptyRows) : IDisposable
{
    private readonly IEnumerator<Line> lines = table.Source.Lines.GetEnumerator();
    private readonly TableLayout layout = table.Layout;
    private readonly List<Range> cells = [];
    private Line row;
    private (int Count, int Line, string Text) leftOut;

    /// <summary>The number of cells in the present row.</summary>
    public int Count => cells.Count;

    public int Line => row.Number;

    public ReadOnlySpan<char> Text => row.Text.Span;

    public bool IsEmpty => Tokenizer.IsEmpty(Text);

    /// <summary>A cell. Some programs leave out the last one of a row if it is empty.</summary>
    public ReadOnlySpan<char> this[int column] =>
        column < cells.Count || column >= layout.FirstRow.Length - 1 || IsEmpty
            ? CellOrNothing(column)
            : throw WrongWidth();

    /// <summary>Goes to the next row, past comments, totals, notes and a header that is repeated.</summary>
    public bool MoveNext()
    {
        while (lines.MoveNext())
        {
            row = lines.Current;
            if (Line <= layout.LastLineAbove || (!keepsEmptyRows && IsEmpty) || Tokenizer.IsComment(Text) || IsHeader())
            {
                continue;
            }

            layout.Tokenizer.Split(Text, cells);
            if (IsTotal() || IsNote())
            {
                leftOut = leftOut.Count == 0 ? (1, Line, $"{Text}") : leftOut with { Count = leftOut.Count + 1 };
                continue;
            }

            return HasSurplus() && !layout.Tokenizer.IsByBlanks ? throw WrongWidth() : true;
        }

        if (leftOut.Count > 0)
        {
            table.Warn(
                $"line {leftOut.Line}, {Spelling.Quote(leftOut.Text)}, is taken for a total or a note and left out"
                    + (leftOut.Count > 1 ? $", as are {leftOut.Count - 1} more." : ".")
            );
        }

        return false;
    }

    /// <summary>Fails for a row that lost or gained a cell, and would give its numbers to the wrong columns.</summary>
    public void RequireEveryCell()
    {
        if (Count < layout.FirstRow.Length || HasSurplus())
        {
            throw WrongWidth();
        }
    }

    /// <summary>A cell's number; NaN if it is a hole.</summary>
    public double Number(int column) => Number(column, this[column]);

    /// <summary>The number in a part of a cell.</summary>
    public double Number(int column, ReadOnlySpan<char> text)
    {
        if (table.Marks.TryParse(this, column, text, out double value))
        {
            return value;
        }

        return CellText.IsHole(text) ? double.NaN : throw NoNumber(column);
    }

    public InputException NoNumber(int column) =>
        Error(
            $"{Spelling.Quote($"{this[column]}")} in {table.Label(column)} is not a number"
                + (
                    CellText.IsNumber(this[column])
                        ? " with the decimal mark of the rows above."
                        : ". A hole is an empty cell or NaN."
                )
        );

    public ReadOnlySpan<char> CellOrNothing(int column) =>
        column < cells.Count ? Tokenizer.Content(Text[cells[column]]) : [];

    public InputException Error(string cause) => table.Error(Line, cause);

    public void Dispose() => lines.Dispose();

    [GeneratedRegex(
        @"^((grand |sub ?)?totals?|totale|sum|summe|somme|suma|gesamt\w*|(teil)?ergebnis|average|avg|mean|median|mittelwert|durchschnitt|moyenne|promedio|media|итого|всего|合计|总计|平均值?|合計|(?<ofNumbers>min(imum)?|max(imum)?|count|anzahl|st(d|dev|ddev)|standard deviation))\b\D{0,30}\z",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Total();

    private InputException WrongWidth() =>
        Error($"the row has {Count} cells, where the first has {layout.FirstRow.Length}. Mend or remove it.");

    private bool HasSurplus()
    {
        for (int column = layout.Width; column < Count; column++)
        {
            if (!CellOrNothing(column).IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    private bool IsHeader()
    {
        foreach (string line in layout.HeaderLines)
        {
            if (Text.SequenceEqual(line))
            {
                return true;
            }
        }

        return false;
    }

    // Its label stands first, or after an index. In a column of names, "Max" or "Mean Street" may be a name.
    private bool IsTotal()
    {
        for (int column = 0; column < Math.Min(Count, 2); column++)
        {
            ReadOnlySpan<char> cell = CellOrNothing(column);
            if (
                cell is [> '9', ..]
                && Total().IsMatch(cell)
                && (layout.HoldsValues(column) || (column == 0 && IsTotalAmongNames($"{cell}")))
            )
            {
                return true;
            }
        }

        return false;
    }

    private bool IsTotalAmongNames(string cell) =>
        !Total().Match(cell).Groups["ofNumbers"].Success && !cell.Contains(' ') && !Total().IsMatch(layout.FirstRow[0]);

    // Words alone, such as the source under a table.
    private bool IsNote()
    {
        if (
            layout.Width == 1
            || CellOrNothing(0) is [] or [>= '0' and <= '9' or '-', ..]
            || !(layout.HoldsValues(0) || (Count == 1 && layout.Width > 2))
        )
        {
            return false;
        }

        for (int column = 0; column < Count; column++)
        {
            if (layout.HoldsValues(column) && CellText.IsValue(CellOrNothing(column)))
            {
                return false;
            }
        }

        return !CellText.IsHole(CellOrNothing(0));
    }
}
