namespace ArzCoSim.Input.Tables;

/// <summary>Each column's decimal mark, which its first number with a point or a comma settles.</summary>
internal sealed class DecimalMarks(TableFile table)
{
    private const char Unsettled = '\0';

    private readonly char[] marks = new char[table.Width];

    /// <summary>The mark that most of the first rows' numbers show; null if none does.</summary>
    private readonly Lazy<char?> usual = new(() =>
        table
            .FirstRows.SelectMany(row => row)
            .Select(cell => ShownBy(cell))
            .OfType<char>()
            .CountBy(mark => mark)
            .OrderByDescending(each => (each.Value, each.Key))
            .Select(each => (char?)each.Key)
            .FirstOrDefault()
    );

    public bool TryParse(RowReader rows, int column, ReadOnlySpan<char> cell, out double value)
    {
        if (marks[column] == Unsettled && CellText.MarkOf(cell) is { } mark && CellText.IsNumber(cell))
        {
            marks[column] = mark == CellText.EitherMark ? Settle(rows, column, $"{cell}") : mark;
        }

        return CellText.TryParse(cell, marks[column] == ',' ? ',' : '.', out value);
    }

    // A mark that is only implied, as by an IP address, is no evidence.
    private static char? ShownBy(ReadOnlySpan<char> cell) =>
        CellText.MarkOf(cell) is ('.' or ',') and var mark && cell.Contains(mark) && CellText.IsNumber(cell)
            ? mark
            : null;

    // 1.234 could be either, so the numbers that can be only one decide: the column's first, then the table's.
    private char Settle(RowReader rows, int column, string cell)
    {
        string[] first =
        [
            .. table
                .FirstRows.Select(row => row.ElementAtOrDefault(column) ?? "")
                .Where(each => CellText.IsNumber(each)),
        ];
        char written = cell.Contains(',') ? ',' : '.',
            separator = table.Layout.Tokenizer.Separator;
        char? byForm =
            !table.Source.IsText || (separator == ',' && table.Width > 1) || (separator, written) == (' ', '.') ? '.'
            // Where every number has three digits after the mark, they are decimals written to a fixed width.
            : first.All(each => each.Contains(written)) && (written == '.' || separator != ',') ? written
            : null;
        return first.Select(each => CellText.MarkOf(each)).FirstOrDefault(mark => mark is '.' or ',')
            ?? (table.Source.IsText ? usual.Value : null)
            ?? byForm
            ?? FindInAnyRow(column)
            ?? throw rows.Error(
                $"in {Spelling.Quote(cell)} the mark could separate decimals or thousands. "
                    + "Save the column with one decimal mark and no thousands separator."
            );
    }

    private char? FindInAnyRow(int column) =>
        table.Rows().Select(row => ShownBy(row.CellOrNothing(column))).FirstOrDefault(mark => mark is not null);
}
