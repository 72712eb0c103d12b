using System.Buffers;
using System.IO.Compression;
using System.Text;

namespace ArzCoSim.Input.Tables;

/// <summary>One line of a file, or one row of a sheet or an array.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Text">Valid until the next line is read.</param>
internal readonly record struct Line(int Number, ReadOnlyMemory<char> Text);

/// <summary>A user's file as lines, however it is stored. The rows of a workbook or an array are cells parted by tabs.</summary>
internal sealed class TableSource
{
    /// <summary>The most characters in a car's log, which is held in memory.</summary>
    public const int LargestLog = 256 << 20;

    private const int BytesSniffed = 1 << 14,
        LargestPipe = 256 << 20;

    private readonly Func<Stream> open;

    /// <param name="path">The file.</param>
    /// <param name="warnings">Told which sheet of a workbook is read.</param>
    /// <param name="largest">The most characters that its text may have.</param>
    /// <param name="content">The file's bytes, if they are at hand.</param>
    public TableSource(string path, Warnings warnings, long largest = long.MaxValue, byte[]? content = null)
    {
        (Path, Warnings) = (path, warnings);
        open = () => content is null ? TextFile.Open(path) : new MemoryStream(content, writable: false);
        try
        {
            using Stream file = open();

            // A pipe can be read only once.
            content ??= file.CanSeek ? null : TextFile.ReadBytes(file, path, LargestPipe);
            Lines = Recognise(largest);
        }
        catch (Exception error) when (TextFile.IsReadError(error))
        {
            throw TextFile.Unreadable(path, error);
        }
    }

    public string Path { get; }

    public Warnings Warnings { get; }

    /// <summary>Each enumeration reads the file from its start.</summary>
    public IEnumerable<Line> Lines { get; }

    /// <summary>Whether the file is text, whose separator and decimal mark must be found.</summary>
    public bool IsText { get; private set; }

    /// <summary>Its first line that is not blank, trimmed.</summary>
    public string Opening =>
        Lines.Where(line => !line.Text.Span.IsWhiteSpace()).Select(line => $"{line.Text.Trim()}").FirstOrDefault("");

    public void Warn(string text) => Warnings.Add($"{System.IO.Path.GetFileName(Path)}: {text}");

    /// <summary>What is neither UTF-8 nor marked is read as Western Windows text, which keeps every digit and separator.</summary>
    private static Encoding EncodingOf(ReadOnlySpan<byte> start) =>
        TextFile.WideEncoding(start)
        ?? (
            System.Text.Unicode.Utf8.ToUtf16(start, new char[start.Length], out _, out _, false, false)
            is OperationStatus.InvalidData
                ? CodePagesEncodingProvider.Instance.GetEncoding(1252)!
                : Encoding.UTF8
        );

    private static byte[] StartOf(Func<Stream> open)
    {
        using Stream stream = open();
        byte[] start = new byte[BytesSniffed];
        return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    private IEnumerable<Line> Recognise(long largest)
    {
        byte[] start = StartOf(open);
        if (start.AsSpan().StartsWith(NpyFile.Signature))
        {
            return new NpyFile(Path, open).Rows();
        }

        if (start.AsSpan().StartsWith("PK\u0003\u0004"u8))
        {
            using Stream archive = open();
            return Workbook.Read(archive, Path, Warnings);
        }

        Func<Stream> text = open;
        if (start is [0x1f, 0x8b, ..])
        {
            text = () => new GZipStream(open(), CompressionMode.Decompress);
            start = StartOf(text);
        }

        Encoding encoding = EncodingOf(start);
        if (BinaryFile.KindOf(start, encoding) is { } kind)
        {
            throw new InputException(
                text == open
                    ? $"{Path}: this is {kind}. Save its numbers as CSV, .xlsx or .npy."
                    : $"{Path}: this is {kind}, packed with gzip. Only text is read packed."
            );
        }

        IsText = true;
        return ReadText(text, encoding, largest);
    }

    private IEnumerable<Line> ReadText(Func<Stream> text, Encoding encoding, long largest)
    {
        using var lines = new LineReader(() => new StreamReader(text(), encoding, true, 1 << 12), Path, largest);
        while (lines.TryRead(out Line line))
        {
            yield return line;
        }
    }
}
