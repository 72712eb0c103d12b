using System.Text.RegularExpressions;

namespace ArzCoSim.Input.Tables;

/// <summary>What a table's first lines show: how its cells are parted, its header, and where its rows begin.</summary>
internal sealed partial class TableLayout
{
    private const int LinesSniffed = 500,
        CharactersSniffed = 1 << 20,
        RowsProfiled = 50,
        LongestUnit = 8;

    private readonly List<(int Number, string Text, string[] Cells)> lines;

    // The columns that hold numbers or times, and how many of those a usual row has.
    private readonly bool[] holdsValues;
    private readonly int usualValues;

    public TableLayout(TableSource source)
    {
        List<(int Number, string Text)> start = ReadStart(source);
        Tokenizer = source.IsText ? Tokenizer.Sniff([.. start.Select(line => line.Text)]) : new Tokenizer('\t');
        lines = start.ConvertAll(line =>
            (line.Number, line.Text, Tokenizer.IsComment(line.Text) ? [] : Tokenizer.Cells(line.Text))
        );
        string[][] rows =
        [
            .. lines
                .Select(line => line.Cells)
                .Reverse()
                .Where(cells => cells.Any(cell => CellText.IsValue(cell)))
                .Take(RowsProfiled),
        ];
        holdsValues = FindValueColumns(rows);
        usualValues = rows.Select(row => Count(row).Values).Order().ElementAtOrDefault(rows.Length / 2);
        int first = FindFirstRow();
        if (first < 0)
        {
            throw new InputException(
                $"{source.Path}: {(lines.Count == 0 ? "it is empty, so " : "")}it has no row of numbers."
            );
        }

        FirstRow = lines[first].Cells;
        (int top, int bottom) = FindHeader(first);
        Preamble = [.. lines[..top].Select(line => line.Text)];
        HeaderLines = [.. lines[top..bottom].Select(line => line.Text)];
        LastLineAbove = first > 0 ? lines[first - 1].Number : -1;

        // A row of dashes below the names gives no units, or draws a line.
        if (
            Header.Length > 1
            && FirstRow.All(cell => cell is ['-', ..] && CellText.IsHole(cell))
            && first + 1 < lines.Count
        )
        {
            LastLineAbove = lines[first].Number;
        }
    }

    public Tokenizer Tokenizer { get; }

    /// <summary>The columns' names, with their units if a row gives those; none if the table has no header.</summary>
    public string[] Header { get; private set; } = [];

    /// <summary>The lines above the header.</summary>
    public string[] Preamble { get; }

    public string[] HeaderLines { get; }

    public string[] FirstRow { get; }

    /// <summary>The number of the last line of the titles and the header.</summary>
    public int LastLineAbove { get; }

    public int Width => Math.Max(FirstRow.Length, Header.Length);

    public bool HoldsValues(int column) => column < holdsValues.Length && holdsValues[column];

    private static List<(int Number, string Text)> ReadStart(TableSource source)
    {
        List<(int Number, string Text)> start = [];
        int size = 0;
        foreach (Line line in source.Lines.Where(line => !Tokenizer.IsEmpty(line.Text.Span)))
        {
            if (start.Count == 0 && OtherFormat().Match($"{line.Text}") is { Success: true } format)
            {
                throw new InputException(
                    $"{source.Path}: this is {(format.Groups["json"].Success ? "JSON" : "XML or HTML")}, not a table. Convert it to CSV with named columns."
                );
            }

            start.Add((line.Number, $"{line.Text}"));
            size += line.Text.Length;
            if (start.Count == LinesSniffed || (size > CharactersSniffed && start.Count >= 5))
            {
                break;
            }
        }

        return start;
    }

    private static bool[] FindValueColumns(string[][] rows)
    {
        int[] lead = new int[rows.Select(row => row.Length).DefaultIfEmpty().Max()];
        foreach ((int column, string cell) in rows.SelectMany(row => row.Index()))
        {
            lead[column] +=
                CellText.IsValue(cell) ? 1
                : CellText.IsHole(cell) ? 0
                : -1;
        }

        return Array.ConvertAll(lead, votes => votes > 0);
    }

    private static bool AreUnits(string[] cells) =>
        cells.Count(cell => ColumnName.UnitSpelled(cell) is not null) is var units
        && (units > 1 || (units == 1 && cells.All(cell => cell.Length <= LongestUnit)));

    [GeneratedRegex(@"^\s*((?<json>\{|\[\s*(\{|\[|\z))|<(\?xml|!doctype|html|table))", RegexOptions.IgnoreCase)]
    private static partial Regex OtherFormat();

    private (int Values, int Words) Count(string[] cells) =>
        (
            cells.Where((cell, i) => HoldsValues(i) && CellText.IsValue(cell)).Count(),
            cells.Where((cell, i) => HoldsValues(i) && CellText.IsWord(cell)).Count()
        );

    // Lines such as "Date,8,10,2019" have numbers too, so the search starts at a row that is like the last ones.
    private int FindFirstRow()
    {
        int first = lines.FindIndex(line => Count(line.Cells) is (var values, 0) && 2 * values > usualValues);
        first = first >= 0 ? first : lines.FindIndex(line => line.Cells.Any(cell => CellText.IsValue(cell)));
        first =
            first >= 0
                ? first
                : lines.FindIndex(line => line.Cells.Length > 0 && line.Cells.All(cell => CellText.IsHole(cell)));
        for (
            int above = first - 1;
            above >= 0 && (lines[above].Cells is [] || IsRow(lines[above].Cells, lines[first].Cells));
            above--
        )
        {
            first = lines[above].Cells is [] ? first : above;
        }

        return first;
    }

    // A row with holes or a faulty cell must not pass for the header.
    private bool IsRow(string[] cells, string[] below)
    {
        (int values, int words) = Count(cells);
        bool isAsWide = cells.Length == below.Length;
        if (words > 0)
        {
            return isAsWide && values > 0 && 2 * values >= usualValues;
        }

        // Names may be spelled as holes are: x, lost.
        return cells.All(cell => !CellText.IsWord(cell))
            || (isAsWide && (values > 0 || !cells.Contains("x")) && usualValues > 0);
    }

    // The header may be a comment, or have comments below it. Gives the range of its lines.
    private (int Top, int Bottom) FindHeader(int first)
    {
        int width = Tokenizer.IsByBlanks
            ? FirstRow.Length
            : Math.Max(
                Array.FindLastIndex(FirstRow, cell => cell.Length > 0),
                Math.Min(Array.LastIndexOf(holdsValues, true), FirstRow.Length - 1)
            ) + 1;

        // A title is no header, and neither are names that have lost their places over the columns.
        string[] NamesIn(int line) =>
            line >= 0
            && Tokenizer.Names(lines[line].Text) is var names
            && (names.Length == width || (names.Length > width && !Tokenizer.IsByBlanks))
            && (width <= 1 || names.Skip(1).Any(name => name.Length > 0))
                ? names
                : [];

        int plain = lines[..first].FindLastIndex(line => line.Cells.Length > 0),
            last = NamesIn(first - 1) is [] ? plain : first - 1;
        Header = NamesIn(last);
        if (Header is [])
        {
            return (first, first);
        }

        string[] above = NamesIn(last - 1);
        if (!AreUnits(Header) || above.Length != Header.Length)
        {
            return (last, last + 1);
        }

        Header =
        [
            .. above.Zip(Header, (name, cell) =>
                ColumnName.UnitSpelled(cell) is { } unit && new ColumnName(name).Unit is null
                    ? $"{name} ({unit})"
                    : name
            ),
        ];
        return (last - 1, last + 1);
    }
}
