using System.Text;
using ArzCoSim.Input.Tables;
using CsCheck;

namespace ArzCoSim.Studies.Tests;

/// <summary>Workbooks, arrays, and bytes that are no table at all.</summary>
public class BinaryTableTests
{
    private static readonly string Small = TableBytes.Sheet([
        ["t", "v"],
        [0, 1.5],
        [1, 2.5],
    ]);

    private readonly Warnings warnings = [];

    [Theory]
    [InlineData("PAR1\u0015", "a Parquet file")]
    [InlineData("\u00D0\u00CF\u0011\u00E0", "a workbook in Excel's old format")]
    [InlineData("MATLAB 5.0 MAT-file", "a MATLAB file")]
    [InlineData("\u0089HDF\r\n", "an HDF5 file")]
    [InlineData("%PDF-1.7\n", "a PDF document")]
    [InlineData("PK\u0003\u0004", "a workbook or a zip archive, and it is damaged")]
    [InlineData("", "a binary file")]
    [InlineData("A\0", "a binary file")]
    public void Read_AnotherBinaryFile_IsRefusedByItsKindAlone(string start, string kind)
    {
        byte[] noise = new byte[3000];
        new Random(1).NextBytes(noise);
        string message = Refusal([.. Encoding.Latin1.GetBytes(start), .. noise]);
        Assert.StartsWith($"t: this is {kind}", message);
        Assert.Matches("^[ -~]{0,150}$", message);
    }

    [Theory]
    [InlineData("a.npy", "a NumPy archive")]
    [InlineData("content.xml", "OpenDocument")]
    [InlineData("drive.csv", "a zip archive")]
    public void Read_AnArchiveThatIsNoWorkbook_NamesItsKind(string entry, string kind) =>
        Assert.Contains(kind, Refusal(TableBytes.Zip((entry, "1,2"))));

    [Fact]
    public void Read_AWorkbookWithACoverAndTwoTables_TakesTheFirstTableAndSaysSo()
    {
        string table = TableBytes.Sheet(Enumerable.Range(0, 20).Select(i => (object[])[i, 7]));
        Assert.Equal(
            [19, 7],
            Read(
                TableBytes.Workbook(
                    TableBytes.Sheet([
                        ["Year", 2026],
                    ]),
                    table,
                    Small
                )
            )[^1]
        );
        Assert.Contains("the sheet 'S2' is read, and not 'S1', 'S3'", Assert.Single(warnings));
    }

    [Fact]
    public void Read_AWorkbookThatUnpacksPastTheLimit_IsRefusedUnopened()
    {
        byte[] bytes = TableBytes.Workbook(Small);

        // The unpacked size of the last entry, in the archive's directory.
        BitConverter.TryWriteBytes(bytes.AsSpan(bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), 257 << 20);
        Assert.Contains("unpacks to more than the limit of 256 MB", Refusal(bytes));
    }

    [Fact]
    public void Read_AWorkbookThatUnderstatesItsSize_IsReadNoFurther()
    {
        byte[] bytes = TableBytes.Workbook(Small + new string(' ', 100_000));
        BitConverter.TryWriteBytes(bytes.AsSpan(bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), 1000);
        Assert.Contains("damaged", Refusal(bytes));
    }

    [Fact]
    public void Read_AWorkbookWithACellInItsFarCorner_IsRefused() =>
        Assert.Contains(
            "Remove stray cells",
            Refusal(TableBytes.Workbook(Small + """<row r="900000"><c r="XFD900000"><v>1</v></c></row>"""))
        );

    [Theory]
    [InlineData("<f4", new byte[] { 0, 0, 0xc0, 0xbf }, -1.5)]
    [InlineData("<f2", new byte[] { 0, 0x3e }, 1.5)]
    [InlineData(">i2", new byte[] { 0xff, 0xfe }, -2)]
    [InlineData("|u1", new byte[] { 200 }, 200)]
    public void Read_AnArrayOfAnyTypeOfNumber_GivesItsValue(string type, byte[] data, double value) =>
        Assert.Equal(
            [
                [value],
            ],
            Read(TableBytes.Npy($"{{'descr': '{type}', 'fortran_order': False, 'shape': (1,), }}", data))
        );

    [Theory]
    [InlineData("'|O'", "(2,)", "something other than plain numbers")]
    [InlineData("'<f8'", "(2, 2, 2)", "of the shape (2, 2, 2)")]
    [InlineData("'<f8'", "(2000000000, 400000)", "cut short")]
    [InlineData("'<f8'", "(-1,)", "header is damaged")]
    public void Read_AnArrayThatIsNoTable_NamesTheCause(string type, string shape, string said) =>
        Assert.Contains(
            said,
            Refusal(TableBytes.Npy($"{{'descr': {type}, 'fortran_order': False, 'shape': {shape}, }}", new byte[64]))
        );

    [Fact]
    public void Read_AnyText_GivesNumbersOrOurOwnError() =>
        Property
            .TextFrom(
                "\n",
                "\n",
                "\n",
                "\r",
                ",",
                ";",
                "\t",
                " ",
                "|",
                "\"",
                "\"\"",
                "#",
                "%",
                "1",
                "20",
                "1.234",
                ".",
                "-",
                "e308",
                "nan",
                "Total",
                "time",
                "(s)",
                "[km/h]",
                "ms",
                "12:00",
                ":",
                "03/04/2026",
                "20260301",
                "T",
                "PM",
                "days",
                "Mar",
                "+01",
                "\uFEFF",
                "\0",
                "1,2\n3,4\n"
            )
            .Holds(text => EndsWell(Encoding.UTF8.GetBytes(text)), 4000);

    [Fact]
    public void Read_AnyArrayHeader_GivesNumbersOrOurOwnError() =>
        Gen.Select(
                OneOf(
                    "'<f8'",
                    "'>i4'",
                    "'|b1'",
                    "'<f0'",
                    "'<U9'",
                    "[('a', '<f8'), ('b', '|u1')]",
                    "[]",
                    "[('', '<f8')]"
                ),
                OneOf("True", "False"),
                OneOf("0", "1", "1", "2", "3", "499999", "2147483646", "999999999999", "-1").Array[0, 4],
                Gen.Select(Gen.Int[0, 400], Gen.Byte).Array[0, 3]
            )
            .Holds(
                made =>
                    EndsWell(
                        Damaged(
                            TableBytes.Npy(
                                $"{{'descr': {made.Item1}, 'fortran_order': {made.Item2}, 'shape': ({string.Concat(made.Item3.Select(size => size + ", "))}), }}",
                                new byte[72]
                            ),
                            made.Item4
                        )
                    ),
                3000
            );

    [Fact]
    public void Read_ADamagedWorkbookOrGzip_GivesNumbersOrOurOwnError() =>
        Gen.Select(
                OneOf(TableBytes.Workbook(Small), TableBytes.Gzip("t,v\n0,1\n1,2\n"u8.ToArray())),
                Gen.Select(Gen.Int[0, 1000], Gen.Byte).Array[1, 4]
            )
            .Holds(made => EndsWell(Damaged(made.Item1, made.Item2)), 1000);

    private static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    private static byte[] Damaged(byte[] bytes, (int Place, byte Value)[] changes)
    {
        byte[] damaged = [.. bytes];
        foreach ((int place, byte value) in changes.Where(change => change.Place < bytes.Length))
        {
            damaged[place] = value;
        }

        return damaged;
    }

    // The wait guards against a hang, and measures nothing.
    private static void EndsWell(byte[] bytes)
    {
        TableFile Open() => new(new TableSource("t", [], content: bytes));
        void ReadTimes(TableFile table) =>
            _ = table.Rows().Select(new TimeColumn(table, 0, TimeSettings.OfCarLog(default, default)).Read).ToList();
        var work = Task.Run(() =>
        {
            Property.EndsWell<InputException>(() => MatrixFile.Read(Open(), 1000));
            Property.EndsWell<InputException>(() => ReadTimes(Open()));
        });
        Assert.True(work.Wait(TimeSpan.FromMinutes(2)), "it hangs");
    }

    private double[][] Read(byte[] bytes)
    {
        var table = new TableFile(new TableSource("t", warnings, content: bytes));
        return [.. table.Rows().Select(row => Enumerable.Range(0, table.Width).Select(row.Number).ToArray())];
    }

    private string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => Read(bytes)).Message;
}
