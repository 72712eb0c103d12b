using System.IO.Compression;
using System.Security;
using System.Text;

namespace ArzCoSim.Studies.Tests;

/// <summary>Writes the binary forms of a table, by their specifications and with no code of the readers.</summary>
internal static class TableBytes
{
    private const string Schemas = "http://schemas.openxmlformats.org";

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, string Text)[] entries)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, string text) in entries)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name, CompressionLevel.Fastest).Open());
                writer.Write(text);
            }
        }

        return packed.ToArray();
    }

    /// <summary>The rows of a sheet, as XML. A cell is a text, a number, or null.</summary>
    public static string Sheet(IEnumerable<object[]> rows)
    {
        static string Cell(object value, string place) =>
            value switch
            {
                null => "",
                string text => $"""<c r="{place}" t="inlineStr"><is><t>{SecurityElement.Escape(text)}</t></is></c>""",
                _ => $"""<c r="{place}"><v>{value}</v></c>""",
            };
        return string.Concat(
            rows.Select(
                (row, r) =>
                    $"""<row r="{r + 1}">{string.Concat(row.Select((value, c) => Cell(value, $"{(char)('A' + c)}{r + 1}")))}</row>"""
            )
        );
    }

    public static byte[] Workbook(params string[] sheets)
    {
        string Each(Func<int, string> element) => string.Concat(Enumerable.Range(1, sheets.Length).Select(element));
        return Zip([
            (
                "xl/workbook.xml",
                $"""<workbook xmlns="{Schemas}/spreadsheetml/2006/main" xmlns:r="{Schemas}/officeDocument/2006/relationships"><sheets>"""
                    + Each(i => $"""<sheet name="S{i}" sheetId="{i}" r:id="r{i}"/>""")
                    + "</sheets></workbook>"
            ),
            (
                "xl/_rels/workbook.xml.rels",
                $"""<Relationships xmlns="{Schemas}/package/2006/relationships">"""
                    + Each(i =>
                        $"""<Relationship Id="r{i}" Type="{Schemas}/officeDocument/2006/relationships/worksheet" Target="worksheets/sheet{i}.xml"/>"""
                    )
                    + "</Relationships>"
            ),
            .. sheets.Select(
                (rows, i) =>
                    (
                        $"xl/worksheets/sheet{i + 1}.xml",
                        $"""<worksheet xmlns="{Schemas}/spreadsheetml/2006/main"><sheetData>{rows}</sheetData></worksheet>"""
                    )
            ),
        ]);
    }

    public static byte[] Npy(string header, IEnumerable<byte> data) =>
        [
            0x93,
            .. "NUMPY"u8,
            1,
            0,
            .. BitConverter.GetBytes((ushort)header.Length),
            .. Encoding.Latin1.GetBytes(header),
            .. data,
        ];

    /// <summary>A matrix, or records if it has names.</summary>
    public static byte[] Npy(double[][] rows, string[] names, bool isByColumn, bool isBigEndian)
    {
        string type = isBigEndian ? "'>f8'" : "'<f8'";
        isByColumn &= names is null;
        IEnumerable<double> values = isByColumn
            ? Enumerable.Range(0, rows[0].Length).SelectMany(column => rows.Select(row => row[column]))
            : rows.SelectMany(row => row);
        return Npy(
            names is null
                ? $"{{'descr': {type}, 'fortran_order': {isByColumn}, 'shape': ({rows.Length}, {rows[0].Length}), }}\n"
                : $"{{'descr': [{string.Join(", ", names.Select(name => $"('{name}', {type})"))}], 'fortran_order': False, 'shape': ({rows.Length},), }}\n",
            values.Select(BitConverter.GetBytes).SelectMany(bytes => isBigEndian ? Enumerable.Reverse(bytes) : bytes)
        );
    }
}
