using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace ArzCoSim.Input.Tables;

/// <summary>Reads one sheet of an .xlsx workbook as lines of cells parted by tabs.</summary>
internal static class Workbook
{
    private const int LargestUnpacked = 256 << 20,
        MostCells = 30_000_000,
        MostRows = 1 << 20,
        LongestCell = 200;

    // The library asks for Windows' code pages even where it needs none.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static List<Line> Read(Stream file, string path, Warnings warnings)
    {
        List<Sheet> sheets;
        try
        {
            RequireSmallWorkbook(file, path);
            sheets = ReadSheets(file, path).FindAll(sheet => sheet.Numbers > 0);
        }
        catch (Exception error) when (error is not InputException)
        {
            // The library meets damage with whatever exception comes first.
            throw new InputException(
                $"{path}: this is a workbook or a zip archive, and it is damaged. Save it again, as .xlsx or CSV."
            );
        }

        // A cover sheet has a few numbers too.
        int most = sheets.Select(sheet => sheet.Numbers).DefaultIfEmpty().Max();
        Sheet chosen = sheets.Find(sheet => 10L * sheet.Numbers >= most)
            ?? throw new InputException($"{path}: no visible sheet of this workbook has a number.");
        if (sheets.Count > 1)
        {
            warnings.Add(
                $"{Path.GetFileName(path)}: the sheet {Spelling.Quote(chosen.Name)} is read, and not "
                    + $"{TableFile.Listed(sheets.Except([chosen]).Select(sheet => sheet.Name))}. Save another sheet alone to read that."
            );
        }

        return chosen.Lines;
    }

    // An entry unpacks to its declared size at most, so the declared sizes can be trusted.
    private static void RequireSmallWorkbook(Stream file, string path)
    {
        using var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        if (archive.Entries.Sum(entry => (double)entry.Length) > LargestUnpacked)
        {
            throw new InputException(
                $"{path}: this is a workbook or a zip archive that unpacks to more than the limit of {LargestUnpacked >> 20} MB. Save its table as CSV."
            );
        }

        bool Has(string ending) =>
            archive.Entries.Any(entry => entry.FullName.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
        if (!Has("workbook.xml"))
        {
            string kind =
                Has(".npy") ? "a NumPy archive (.npz). Save one array with numpy.save"
                : Has("content.xml") ? "a workbook in OpenDocument's format. Save it as .xlsx or CSV"
                : Has("workbook.bin") ? "a workbook in Excel's binary format. Save it as .xlsx or CSV"
                : "a zip archive, or a workbook that is damaged. Unpack it, or save its table as CSV";
            throw new InputException($"{path}: this is {kind}.");
        }
    }

    private static List<Sheet> ReadSheets(Stream file, string path)
    {
        file.Position = 0;
        using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(file);
        List<Sheet> sheets = [];
        long cells = 0;
        do
        {
            // One cell in a far corner makes a sheet huge, and its file no larger.
            cells += Math.Max(reader.FieldCount, 1) * (long)reader.RowCount;
            if (cells > MostCells || reader.RowCount > MostRows)
            {
                throw new InputException(
                    $"{path}: up to the last cell of {Spelling.Quote(reader.Name ?? "")}, the workbook has more than the limit of {MostCells} cells. "
                        + "Remove stray cells, or save the table as CSV."
                );
            }

            if (reader.VisibleState is not ("hidden" or "veryhidden"))
            {
                sheets.Add(ReadSheet(reader, path, LargestUnpacked - sheets.Sum(sheet => sheet.Characters)));
            }
        } while (reader.NextResult());
        return sheets;
    }

    private static Sheet ReadSheet(IExcelDataReader reader, string path, int room)
    {
        List<Line> lines = [];
        (int numbers, int characters) = (0, 0);
        string[] cells = new string[reader.FieldCount];
        while (reader.Read())
        {
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] = TextOf(reader.GetValue(i));
                numbers += CellText.IsNumber(cells[i]) ? 1 : 0;
            }

            lines.Add(new Line(lines.Count + 1, string.Join('\t', cells).AsMemory()));

            // Many cells can share one stored text.
            if ((characters += lines[^1].Text.Length) > room)
            {
                throw TextFile.TooLarge(path, LargestUnpacked);
            }
        }

        static bool IsUsed(Line line) => !line.Text.Span.IsWhiteSpace();
        List<Line> used = lines[Math.Max(lines.FindIndex(IsUsed), 0)..(lines.FindLastIndex(IsUsed) + 1)];
        return new Sheet(reader.Name ?? "", used, numbers, characters);
    }

    private static string TextOf(object? value) =>
        value switch
        {
            null => "",

            // A time without a date is stored as one on the workbook's first day.
            DateTime { Year: < 1901 } time => TextOf(time - new DateTime(1899, 12, 31)),
            DateTime time => time.ToString("yyyy-MM-ddTHH:mm:ss.fff", CultureInfo.InvariantCulture),
            TimeSpan span => string.Create(
                CultureInfo.InvariantCulture,
                $"{(long)span.TotalHours}:{span:mm\\:ss\\.fff}"
            ),
            string text => string.Concat(text.Take(LongestCell).Select(c => char.IsControl(c) || c == '"' ? ' ' : c)),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    private sealed record Sheet(string Name, List<Line> Lines, int Numbers, int Characters);
}
