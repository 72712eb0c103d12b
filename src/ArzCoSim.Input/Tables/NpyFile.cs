using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ArzCoSim.Input.Tables;

/// <summary>Reads NumPy's .npy format as lines of cells parted by tabs: a vector, a matrix, or records with named fields.</summary>
internal sealed partial class NpyFile
{
    private const int LongestHeader = 1 << 16,
        MostColumns = 500_000,
        BytesInBlock = 1 << 22;

    private readonly string path;
    private readonly Func<Stream> open;
    private readonly long dataStart;
    private readonly int rows;
    private readonly bool isByColumn;
    private readonly Field[] fields;

    public NpyFile(string path, Func<Stream> open)
    {
        (this.path, this.open) = (path, open);
        using Stream file = open();
        string header = ReadHeader(file);
        dataStart = file.Position;
        if (
            ShapeEntry().Match(header) is not { Success: true } shape
            || OrderEntry().Match(header) is not { Success: true } order
        )
        {
            throw Error("whose header is damaged. Save it again with numpy.save");
        }

        long[] sizes =
        [
            .. shape.Groups["size"].Captures.Select(size => long.Parse(size.Value, CultureInfo.InvariantCulture)),
        ];
        sizes = sizes.Length > 2 ? Array.FindAll(sizes, size => size != 1) : sizes;
        fields = ReadFields(header);
        bool isRecords = fields[0].Name.Length > 0;
        if (
            sizes is not ([> 0 and < int.MaxValue] or [> 0 and < int.MaxValue, > 0 and <= MostColumns])
            || (isRecords && sizes.Length > 1)
        )
        {
            throw Error(
                $"of the shape ({string.Join(", ", sizes.Take(8))}). A table has one or two axes, and from 1 to {MostColumns} columns"
            );
        }

        (rows, long columns) = ((int)sizes[0], sizes.ElementAtOrDefault(1));
        if (rows * Math.Max(columns, 1) * RowSize > file.Length - dataStart)
        {
            throw Error("that is cut short: it has fewer values than its header says");
        }

        fields = columns > 0 ? [.. Enumerable.Repeat(fields[0], (int)columns)] : fields;
        isByColumn = !isRecords && order.Groups["isByColumn"].Value == "True";
    }

    public static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    private int RowSize => fields.Sum(each => each.Size);

    public IEnumerable<Line> Rows()
    {
        if (fields[0].Name.Length > 0)
        {
            yield return new Line(0, string.Join('\t', fields.Select(field => field.Name)).AsMemory());
        }

        using Stream file = open();
        int rowSize = RowSize,
            rowsInBlock = Math.Clamp(BytesInBlock / rowSize, 1, rows);
        byte[] block = new byte[rowsInBlock * rowSize];
        char[] text = new char[fields.Length * (Field.LongestText + 1)];
        for (long first = 0; first < rows; first += rowsInBlock)
        {
            int count = (int)Math.Min(rowsInBlock, rows - first);
            ReadBlock(file, block, first, count);
            for (int row = 0; row < count; row++)
            {
                int length = 0,
                    offset = row * (isByColumn ? fields[0].Size : rowSize);
                foreach (Field field in fields)
                {
                    length += field.Write(block.AsSpan(offset, field.Size), text.AsSpan(length));
                    text[length++] = '\t';
                    offset += field.Size * (isByColumn ? count : 1);
                }

                yield return new Line((int)first + row + 1, text.AsMemory(0, length - 1));
            }
        }
    }

    [GeneratedRegex(@"'shape': *\( *((?<size>[0-9]{1,12})L?(, *|(?=\))))*\)")]
    private static partial Regex ShapeEntry();

    [GeneratedRegex("'fortran_order': *(?<isByColumn>True|False)")]
    private static partial Regex OrderEntry();

    [GeneratedRegex(@"'descr': *('(?<type>[^']*)'|\[(\('(?<name>[^'\p{C}]+)', *'(?<type>[^']*)'\)(, *)?)+\])")]
    private static partial Regex TypeEntry();

    [GeneratedRegex(@"^[<>|=](f[248]|[iu][1248]|b1)\z")]
    private static partial Regex NumberType();

    private InputException Error(string fault) => new($"{path}: this is a NumPy file {fault}.");

    private static string ReadHeader(Stream file)
    {
        byte[] start = new byte[12];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        (file.Position, long length) =
            start[6] == 1
                ? (10, BinaryPrimitives.ReadUInt16LittleEndian(start.AsSpan(8)))
                : (12, BinaryPrimitives.ReadUInt32LittleEndian(start.AsSpan(8)));
        byte[] header = new byte[Math.Clamp(file.Length - file.Position, 0, Math.Min(length, LongestHeader))];
        file.ReadExactly(header);
        return header.Length == length ? (start[6] < 3 ? Encoding.Latin1 : Encoding.UTF8).GetString(header) : "";
    }

    // Objects are pickled, and to unpickle is to run the file.
    private Field[] ReadFields(string header)
    {
        GroupCollection found = TypeEntry().Match(header).Groups;
        string[] types = [.. found["type"].Captures.Select(type => type.Value)];
        if (types.Length == 0 || !types.All(NumberType().IsMatch))
        {
            throw Error("that holds something other than plain numbers. Save it with astype(float)");
        }

        string NameOf(int field) => found["name"].Success ? found["name"].Captures[field].Value : "";
        return [.. types.Select((type, i) => new Field(NameOf(i), type[1], type[2] - '0', type[0] == '>'))];
    }

    private void ReadBlock(Stream file, byte[] block, long firstRow, int count)
    {
        (int pieces, int size) = isByColumn ? (fields.Length, fields[0].Size) : (1, RowSize);
        try
        {
            for (int piece = 0; piece < pieces; piece++)
            {
                file.Position = dataStart + ((((long)piece * rows) + firstRow) * size);
                file.ReadExactly(block, piece * count * size, count * size);
            }
        }
        catch (IOException error)
        {
            throw TextFile.Unreadable(path, error);
        }
    }

    private sealed record Field(string Name, char Kind, int Size, bool IsBigEndian)
    {
        public const int LongestText = 25;

        public int Write(ReadOnlySpan<byte> bytes, Span<char> text)
        {
            ulong bits = 0;
            for (int i = 0; i < Size; i++)
            {
                bits = (bits << 8) | bytes[IsBigEndian ? i : Size - 1 - i];
            }

            int unused = 64 - (8 * Size);
            return (Kind, Size) switch
            {
                ('f', 8) => Format(BitConverter.UInt64BitsToDouble(bits), text),
                ('f', 4) => Format(BitConverter.UInt32BitsToSingle((uint)bits), text),
                ('f', _) => Format((float)BitConverter.UInt16BitsToHalf((ushort)bits), text),
                ('i', _) => Format((long)(bits << unused) >> unused, text),
                _ => Format(bits, text),
            };
        }

        private static int Format<T>(T value, Span<char> text)
            where T : ISpanFormattable =>
            value.TryFormat(text, out int length, default, CultureInfo.InvariantCulture) ? length : 0;
    }
}
