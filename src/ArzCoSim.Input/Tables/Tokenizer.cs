using System.Buffers;
using System.Text.RegularExpressions;

namespace ArzCoSim.Input.Tables;

/// <summary>Parts a line into cells.</summary>
/// <remarks>A CSV library cannot part cells at runs of blanks, as NGSIM's files and MATLAB's matrices need.</remarks>
/// <param name="Separator">A space stands for any run of blanks.</param>
/// <param name="JoinsDates">Whether a date and the time after it are one cell, although blanks part the cells.</param>
internal sealed partial record Tokenizer(char Separator, bool JoinsDates = false)
{
    private const int LinesSniffed = 50;

    private static readonly SearchValues<char> Filler = SearchValues.Create(",;|\" \t");

    public bool IsByBlanks => Separator == ' ';

    /// <summary>Whether a line has nothing but separators.</summary>
    public static bool IsEmpty(ReadOnlySpan<char> line) => !line.ContainsAnyExcept(Filler);

    // A spreadsheet's #N/A or #DIV/0! is a cell.
    public static bool IsComment(ReadOnlySpan<char> line) =>
        line is ['#' or '%', ..] && !SpreadsheetError().IsMatch(line);

    /// <summary>A cell without the blanks and quotes around it.</summary>
    public static ReadOnlySpan<char> Content(ReadOnlySpan<char> cell) =>
        cell.Trim() is var trimmed && trimmed is ['"', .. var inner, '"'] ? inner.Trim() : trimmed;

    /// <summary>The tokenizer for a table that starts with these lines.</summary>
    public static Tokenizer Sniff(string[] lines)
    {
        string[] rows =
        [
            .. lines
                .Where(line => !IsComment(line) && line.Any(char.IsAsciiDigit))
                .TakeLast(LinesSniffed)
                .Select(line => Quoted().Replace(line, "0").Trim(' ')),
        ];
        bool Most(Func<string, bool> test) => 2 * rows.Count(test) > rows.Length;
        char separator =
            Most(IsPartedByTabs) ? '\t'
            : Most(row => row.Contains(';')) ? ';'
            : Most(row => row.Contains('|')) ? '|'
            : Most(IsPartedByBlanks) ? ' '
            : ',';

        // Dates and remarks hold other separators. A header with a name for each of the commas' cells decides.
        var commas = new Tokenizer(',');
        if (separator != ',' && Most(row => row.Contains(',') && !commas.Cells(row).Any(NumbersApart().IsMatch)))
        {
            int width = commas.Cells(rows[rows.Length / 2]).Length;
            separator =
                commas.FindHeader(lines, width) is { } header && (separator == ' ' || !header.Contains(separator))
                    ? ','
                    : separator;
        }

        return separator switch
        {
            ' ' => ForBlanks(lines, rows[rows.Length / 2]),

            // "12,5" alone on a line is one number under a header of one name, and two under a header of two.
            ',' when Most(WholeOrDecimalComma().IsMatch) && HasOneName(lines) => new Tokenizer(';'),
            _ => new Tokenizer(separator),
        };
    }

    public string[] Cells(string line)
    {
        List<Range> ranges = [];
        Split(line, ranges);
        return [.. ranges.Select(range => Content(line.AsSpan(range)).ToString())];
    }

    /// <summary>The cells of a header, which may be a comment, and in which a unit in brackets belongs to its name.</summary>
    public string[] Names(string line)
    {
        line = IsComment(line) ? line.TrimStart('#', '%') : line;
        return Cells(
            IsByBlanks && !line.TrimStart().StartsWith('[') && !line.TrimStart().StartsWith('(')
                ? SpaceBeforeUnit().Replace(line, "")
                : line
        );
    }

    public void Split(ReadOnlySpan<char> line, List<Range> cells)
    {
        cells.Clear();
        (char separator, char other) = (Separator, IsByBlanks ? '\t' : Separator);
        for (int i = 0, start = 0; i <= line.Length; i++)
        {
            char c = i < line.Length ? line[i] : separator;
            if (c == separator || c == other)
            {
                if (JoinsDates && cells.Count > 0 && ContinuesTime(line[cells[^1]], line[start..i]))
                {
                    cells[^1] = cells[^1].Start..i;
                }
                else if (i > start || separator == other)
                {
                    cells.Add(start..i);
                }

                start = i + 1;
            }
            else if (c == '"' && line[start..i].IsWhiteSpace())
            {
                i = ClosingQuote(line, i);
            }
        }
    }

    // Two quotes in a row stand for one. A quote that nothing closes is an ordinary character.
    private static int ClosingQuote(ReadOnlySpan<char> line, int opening)
    {
        for (int i = opening + 1; i < line.Length; i++)
        {
            if (line[i] == '"' && (++i == line.Length || line[i] != '"'))
            {
                return i - 1;
            }
        }

        return opening;
    }

    private static bool ContinuesTime(ReadOnlySpan<char> before, ReadOnlySpan<char> cell) =>
        cell is "AM" or "PM" ? before.Contains(':') : cell.Contains(':') && Date().IsMatch(before);

    private static bool IsPartedByTabs(string row) =>
        TabAlone().IsMatch(row)
        && !row.Split('\t').Any(cell => NumbersApart().IsMatch(cell) && !cell.Contains(';') && !CellText.IsValue(cell));

    // A comma between blanks is then a decimal mark.
    private static bool IsPartedByBlanks(string row) =>
        new Tokenizer(' ').Cells(row) is { Length: > 1 } cells
        && !CellText.IsValue(row.Contains(':') || row[^1] > '9' ? row : "")
        && cells.Any(cell => CellText.IsValue(cell))
        && cells.All(cell => !cell.Contains(',') || (!cell.EndsWith(',') && CellText.IsValue(cell)));

    private static bool HasOneName(string[] lines) =>
        Array.FindIndex(lines, WholeOrDecimalComma().IsMatch) is > 0 and var first
        && Array.FindLast(lines[..first], line => !CellText.IsHole(line.Trim())) is { } above
        && new Tokenizer(',').Cells(above).Length == 1;

    // The header says whether a date and its time are one column or two.
    private static Tokenizer ForBlanks(string[] lines, string row)
    {
        (Tokenizer apart, Tokenizer joined) = (new(' '), new(' ', JoinsDates: true));
        int width = apart.Cells(row).Length;
        return joined.Cells(row).Length < width && apart.FindHeader(lines, width) is null ? joined : apart;
    }

    // The line above the first row of so many cells, if it has as many names. Titles and remarks are farther off.
    private string? FindHeader(string[] lines, int count)
    {
        // Among words, "5 Minutes" is a name.
        bool HasValue(string[] cells) =>
            2 * cells.Count(cell => CellText.IsWord(cell)) > cells.Length
                ? cells.Any(cell => CellText.IsNumber(cell) || TimeStamp.IsTime(cell))
                : cells.Any(cell => CellText.IsValue(cell));
        bool AreNames(string[] cells) =>
            cells.Length == count && !HasValue(cells) && 2 * cells.Count(cell => cell.Any(char.IsLetter)) >= count;
        bool IsRow(string line) =>
            !IsComment(line) && Cells(line) is var cells && cells.Length == count && HasValue(cells);
        string[] top = lines[..Math.Max(Array.FindIndex(lines, IsRow), 0)];
        return
            (Array.FindLast(top, line => !IsComment(line)) ?? top.LastOrDefault()) is { } above
            && AreNames(Names(above))
            ? above
            : null;
    }

    [GeneratedRegex(@"^#(N/?[AV]\b|[A-Z/0]+[!?])")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"(^|[^,;])\t")]
    private static partial Regex TabAlone();

    [GeneratedRegex(@"^(?>\s*[-+0-9.,eE]+)(?>[\s;|]+[-+0-9.,eE]+)+\s*\z")]
    private static partial Regex NumbersApart();

    [GeneratedRegex(@"^(?>\s*)-?[0-9]+(,[0-9]+)?\s*\z")]
    private static partial Regex WholeOrDecimalComma();

    [GeneratedRegex(@"(?<!\s)(?>\s+)(?=[(\[])")]
    private static partial Regex SpaceBeforeUnit();

    [GeneratedRegex(@"^[0-9]{1,4}[-/.]\w{1,3}[-/.][0-9]{1,4}\z")]
    private static partial Regex Date();
}
