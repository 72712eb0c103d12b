using System.Globalization;
using System.Text;
using ArzCoSim.Input.Tables;
using CsCheck;

namespace ArzCoSim.Studies.Tests;

/// <summary>Random tables, written in every form that docs/tables.md lists, must give their numbers back.</summary>
public class TableRoundTripTests
{
    private static readonly string[] Stamps =
    [
        "yyyy-MM-ddTHH:mm:ssZ",
        "yyyy-MM-dd HH:mm:ss",
        "MM/dd/yyyy HH:mm:ss",
        "dd.MM.yyyy HH:mm:ss",
        "M/d/yy h:mm:ss tt",
        "dd-MMM-yyyy HH:mm:ss",
        "yyyy.MM.dd_HH.mm.ss",
        "HH:mm:ss",
    ];

    [Fact]
    public void Read_ARandomTableInAnyForm_GivesItsNamesTimesAndNumbers() =>
        Gen.Int.Holds(seed => RoundTrip(new Random(seed)), 3000);

    private static void RoundTrip(Random random)
    {
        var made = new MadeTable(random);
        (byte[] bytes, string shown) = random.Next(8) switch
        {
            0 => (made.AsWorkbook(), "a workbook"),
            1 => (made.AsArray(), "an array"),
            _ => made.AsText(),
        };
        Exception failure = Record.Exception(() =>
        {
            var table = new TableFile(new TableSource("t", [], content: bytes));
            Assert.Equal(
                made.Names ?? [],
                table.Names.Select(name => name.Text.Replace(" ", "")).Where(name => name != "")
            );
            var clock = new TimeColumn(table, 0, new TimeSettings(new("unit", "s"), default) { IsInOrder = true });
            double[][] read =
            [
                .. table
                    .Rows()
                    .Select(row =>
                        (double[])[clock.Read(row), .. Enumerable.Range(1, made.Rows[0].Length - 1).Select(row.Number)]
                    ),
            ];
            Assert.Equal(made.Rows, read);
        });
        Assert.True(failure is null, $"{failure?.Message}\n{shown}");
    }

    private sealed class MadeTable
    {
        private readonly Random random;

        public MadeTable(Random random)
        {
            this.random = random;
            (int width, int step, bool hasHoles) = (random.Next(2, 7), random.Next(1, 30), Sometimes());
            int[] decimals = [.. Enumerable.Range(0, width).Select(_ => Pick(0, 1, 2, 4))],
                sizes = [.. Enumerable.Range(0, width).Select(_ => Pick(1, 100, 1_000_000))];
            double Value(int row, int column) =>
                column == 0 ? row * step
                : hasHoles && row != 1 && random.Next(6) == 0 ? double.NaN
                : Math.Round((random.NextDouble() - 0.2) * sizes[column], decimals[column]) + 0.0;
            Rows =
            [
                .. Enumerable
                    .Range(0, random.Next(8, 40))
                    .Select(row => Enumerable.Range(0, width).Select(column => Value(row, column)).ToArray()),
            ];
            Names =
                random.Next(4) == 0
                    ? null
                    :
                    [
                        "time(s)",
                        .. Enumerable
                            .Range(1, width - 1)
                            .Select(i => $"{Pick("speed", "Größe", "x_")}{i}({Pick("m", "km/h")})"),
                    ];
        }

        public double[][] Rows { get; }

        public string[] Names { get; }

        public byte[] AsArray() => TableBytes.Npy(Rows, Names, Sometimes(), Sometimes());

        public byte[] AsWorkbook()
        {
            object[][] title = Sometimes()
                ?
                [
                    ["Run 7, north"],
                    [],
                ]
                : [];
            return TableBytes.Workbook(
                TableBytes.Sheet([
                    .. title,
                    [.. Names ?? []],
                    .. Rows.Select(row => row.Select(value => double.IsNaN(value) ? null : (object)value).ToArray()),
                ])
            );
        }

        public (byte[] Bytes, string Text) AsText()
        {
            string separator = Pick(",", ", ", ";", "\t", "|", " ", "   ");
            bool isByBlanks = separator[0] == ' ',
                isQuoted = !isByBlanks && Sometimes(),
                hasCommas = (separator[0] != ',' || isQuoted) && Sometimes();
            string hole = Pick("NaN", "n/a", "#N/A", "-", isByBlanks ? "NA" : ""),
                stamp = Sometimes() ? Pick(Stamps) : null,
                end = !isByBlanks && Sometimes() ? separator : "";

            // Without decimals anywhere, 1,234 could be either.
            string number =
                Sometimes()
                && (isQuoted || separator is ";" or "\t")
                && Rows.SelectMany(row => row).Any(value => value % 1 > 0)
                    ? "#,0.####"
                    : "0.####";
            var marks = new NumberFormatInfo
            {
                NumberDecimalSeparator = hasCommas ? "," : ".",
                NumberGroupSeparator = hasCommas ? "." : ",",
            };
            var start = new DateTime(2026, 3, random.Next(1, 31), 23, random.Next(50, 60), 1);
            string Cell(double value, int column) =>
                column == 0 && stamp is not null ? start.AddSeconds(value).ToString(stamp, CultureInfo.InvariantCulture)
                : double.IsNaN(value) ? hole
                : value.ToString(number, marks);
            string Line(IEnumerable<string> cells) =>
                string.Join(separator, cells.Select(cell => isQuoted ? $"\"{cell}\"" : cell)) + end;

            List<string> lines = [.. Rows.Select(row => Line(row.Select(Cell)))];
            lines.InsertRange(random.Next(1, lines.Count), Sometimes() ? [Pick("", "# a remark, in passing")] : []);
            lines.AddRange(Sometimes() ? [Line(["Total", .. Rows[1].Skip(1).Select(_ => "12")])] : []);
            if (Names is not null)
            {
                lines.InsertRange(
                    0,
                    Sometimes()
                        ?
                        [
                            Line(Names.Select(name => name.Split('(')[0])),
                            Line(Names.Select(name => $"[{name.Split('(')[1][..^1]}]")),
                        ]
                        : [Line(Names.Select(name => name.Replace("(", Pick("(", " ("))))]
                );
                lines.InsertRange(0, Sometimes() ? [Pick("Measured on the A10", "# logger 2.1", "Report"), ""] : []);
            }

            string text = string.Join(Pick("\n", "\r\n", "\r"), lines) + Pick("", "\n");
            Encoding encoding = Pick(
                new UTF8Encoding(false),
                Encoding.UTF8,
                Encoding.Unicode,
                Encoding.BigEndianUnicode,
                Encoding.UTF32,
                Encoding.Latin1
            );
            byte[] bytes = [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];
            return (Sometimes() ? TableBytes.Gzip(bytes) : bytes, text.ReplaceLineEndings("\n"));
        }

        private bool Sometimes() => random.Next(3) == 0;

        private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
    }
}
