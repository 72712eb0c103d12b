using System.Globalization;
using System.Text;
using nietras.SeparatedValues;

namespace ArzCoSim.Studies;

/// <summary>Writes one of our CSV tables, row by row. Users' text cannot become a formula in a spreadsheet.</summary>
internal sealed class Table : IDisposable
{
    private readonly FileStream file;
    private readonly StreamWriter text;
    private readonly SepWriter writer;
    private readonly char[] digits = new char[ShortDecimal.LongestText];
    private bool isIntact = true;

    public Table(string path, params string[] columns)
    {
        file = Create(path);
        text = new StreamWriter(file, new UTF8Encoding(false), 1 << 15, leaveOpen: true) { NewLine = "\n" };
        writer = Sep.New(',')
            .Writer(options =>
                options with
                {
                    Escape = true,
                    WriteHeader = false,
                    CultureInfo = CultureInfo.InvariantCulture,
                }
            )
            .To(text);
        Write([.. columns.Select(column => (Cell)column)]);
    }

    public static SepReader Read(string path) =>
        Sep.New(',')
            .Reader(options => options with { Unescape = true, CultureInfo = CultureInfo.InvariantCulture })
            .From(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));

    /// <summary>Adds a row. Once a write has failed the table takes no more, so no half row lands in its middle.</summary>
    public void Write(params ReadOnlySpan<Cell> cells)
    {
        if (isIntact)
        {
            isIntact = false;
            WriteRow(cells);
            isIntact = true;
        }
    }

    /// <summary>Writes what is buffered. If the disk is full, the table is cut back to its last whole row.</summary>
    public void Dispose()
    {
        using (file)
        {
            try
            {
                if (isIntact)
                {
                    isIntact = false;
                    text.Flush();
                }
            }
            finally
            {
                CutToWholeRows();
            }
        }
    }

    private static FileStream Create(string path)
    {
        FileStream? created = null;
        HeldFile.Await(path, () =>
            created = new FileStream(path, FileMode.Create, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0)
        );
        return created!;
    }

    private void WriteRow(ReadOnlySpan<Cell> cells)
    {
        using SepWriter.Row row = writer.NewRow();
        for (int i = 0; i < cells.Length; i++)
        {
            if (cells[i].Text is { } words)
            {
                row[i].Set(words is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\'', ..] ? "'" + words : words);
            }
            else if (double.IsNaN(cells[i].Number))
            {
                row[i].Set("");
            }
            else if (ShortDecimal.TryFormat(cells[i].Number, digits) is { IsEmpty: false } number)
            {
                row[i].Set(number);
            }
            else
            {
                row[i].Format(cells[i].Number + 0.0);
            }
        }
    }

    private void CutToWholeRows()
    {
        if (!file.CanWrite)
        {
            return;
        }

        byte[] tail = new byte[Math.Min(file.Length, 1 << 16)];
        long start = file.Position = file.Length - tail.Length;
        file.ReadExactly(tail);
        file.SetLength(start + Array.LastIndexOf(tail, (byte)'\n') + 1);
    }
}

/// <summary>A table's cell: text, a number, or nothing.</summary>
internal readonly record struct Cell(string? Text, double Number)
{
    public static implicit operator Cell(string? text) => new(text ?? "", 0);

    public static implicit operator Cell(double? number) => new(null, number ?? double.NaN);

    public static Cell Rounded(double? number, int digits) => number is { } value ? Math.Round(value, digits) : number;
}
