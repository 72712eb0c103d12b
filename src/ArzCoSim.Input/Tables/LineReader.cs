namespace ArzCoSim.Input.Tables;

/// <summary>Cuts text of any size into lines, at any kind of line end. A cell in quotes may hold line ends.</summary>
internal sealed class LineReader(Func<TextReader> open, string path, long largest) : IDisposable
{
    private const int LongestLine = 1 << 24,
        LongestQuote = 2000;

    private TextReader? reader;
    private char[] buffer = new char[1 << 12];
    private int start,
        end,
        linesRead;
    private long charactersRead;
    private bool followsReturn;

    private Span<char> Rest => buffer.AsSpan(start..end);

    public bool TryRead(out Line line)
    {
        if (followsReturn && (start < end || Fill()) && buffer[start] == '\n')
        {
            start++;
        }

        if (linesRead > int.MaxValue - LongestLine)
        {
            throw new InputException($"{path}: it has more than {linesRead} lines.");
        }

        int number = ++linesRead,
            length = FindEnd(0);
        while (EndsInQuotes(Rest[..length]) && FindClosingQuote(length) is > 0 and var quote)
        {
            int next = FindEnd(quote);
            Span<char> joined = Rest[length..next];
            linesRead += Math.Max(joined.Count('\n'), joined.Count('\r'));
            joined.Replace('\n', ' ');
            joined.Replace('\r', ' ');
            length = next;
        }

        // Joined files have a byte-order mark inside. DOS ends a file with Ctrl-Z, and a logger that loses power with zeros.
        line = new Line(number, buffer.AsMemory(start, length).TrimStart('\uFEFF').TrimEnd("\u001A\0"));
        bool hasEnd = start + length < end;
        followsReturn = hasEnd && buffer[start + length] == '\r';
        start += hasEnd ? length + 1 : length;
        return hasEnd || !line.Text.IsEmpty;
    }

    public void Dispose() => reader?.Dispose();

    private static bool IsSeparator(char c) => c is ',' or ';' or '\t' or '|' or '\n' or '\r';

    // A quote within a cell, as in 5", opens nothing.
    private static bool EndsInQuotes(ReadOnlySpan<char> line) =>
        line.Count('"') % 2 == 1
        && line is not ['#', ..]
        && line.LastIndexOf('"') is var quote
        && (quote == 0 || IsSeparator(line[quote - 1]));

    private int FindEnd(int from)
    {
        int found;
        while ((found = Rest[from..].IndexOfAny('\n', '\r')) < 0 && Fill()) { }

        return found < 0 ? end - start : from + found;
    }

    private int FindClosingQuote(int from)
    {
        while (end - start <= from + LongestQuote && Fill()) { }

        Span<char> near = Rest[..Math.Min(end - start, from + LongestQuote)];
        int quote = near[from..].IndexOf('"') is >= 0 and var found ? from + found : -1;
        return quote > 0 && (quote + 1 == Rest.Length || IsSeparator(Rest[quote + 1])) ? quote : -1;
    }

    private bool Fill()
    {
        if (end - start >= LongestLine)
        {
            throw new InputException($"{path}:{linesRead}: the line is longer than {LongestLine} characters.");
        }

        char[] target = end - start == buffer.Length ? new char[2 * buffer.Length] : buffer;
        Rest.CopyTo(target);
        (buffer, start, end) = (target, 0, end - start);
        int count;
        try
        {
            count = (reader ??= open()).ReadBlock(buffer.AsSpan(end));
        }
        catch (Exception error) when (TextFile.IsReadError(error))
        {
            throw TextFile.Unreadable(path, error);
        }

        end += count;
        charactersRead += count;
        return charactersRead <= largest ? count > 0 : throw TextFile.TooLarge(path, largest);
    }
}
