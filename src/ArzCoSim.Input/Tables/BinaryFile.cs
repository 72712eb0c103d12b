using System.Text;

namespace ArzCoSim.Input.Tables;

/// <summary>Tells files that are not text by their first bytes.</summary>
internal static class BinaryFile
{
    // One character for each byte.
    private static readonly (int Offset, string Signature, string Kind)[] Kinds =
    [
        (0, "PK\u0003\u0004", "a zip archive or a workbook"),
        (0, "\u00D0\u00CF\u0011\u00E0", "a workbook in Excel's old format (.xls), or one with a password"),
        (0, "\u0093NUMPY", "a NumPy file"),
        (0, "PAR1\u0015", "a Parquet file"),
        (0, "ARROW1", "an Arrow or Feather file"),
        (0, "MATLAB 5.0 MAT", "a MATLAB file"),
        (0, "MATLAB 7.3 MAT", "a MATLAB file"),
        (0, "\u0089HDF", "an HDF5 file"),
        (0, "CDF\u0001", "a NetCDF file"),
        (0, "CDF\u0002", "a NetCDF file"),
        (0, "SQLite format 3", "an SQLite database"),
        (0, "\u0080\u0004\u0095", "a Python pickle"),
        (0, "\u0080\u0005\u0095", "a Python pickle"),
        (0, "#ROSBAG", "a ROS bag"),
        (0, "\u0089MCAP", "an MCAP log"),
        (0, "MDF     ", "an MDF log"),
        (0, "\u00D4\u00C3\u00B2\u00A1", "a packet capture"),
        (0, "\n\r\r\n\u001C", "a packet capture"),
        (0, "%PDF-", "a PDF document"),
        (0, "\u0089PNG", "a PNG image"),
        (0, "\u00FF\u00D8\u00FF", "a JPEG image"),
        (4, "1AY&SY", "a bzip2 archive"),
        (0, "\u00FD7zXZ", "an xz archive"),
        (0, "7z\u00BC\u00AF", "a 7-Zip archive"),
        (0, "(\u00B5/\u00FD", "a Zstandard archive"),
        (0, "Rar!\u001A", "a RAR archive"),
        (257, "ustar", "a tar archive"),
    ];

    /// <summary>What the file is, for people; null if it is text.</summary>
    public static string? KindOf(byte[] start, Encoding encoding)
    {
        string bytes = Encoding.Latin1.GetString(start);
        foreach ((int offset, string signature, string kind) in Kinds)
        {
            if (bytes.Length > offset && bytes.AsSpan(offset).StartsWith(signature))
            {
                return kind;
            }
        }

        // Bytes that only happen to start like UTF-16 give hardly any ASCII.
        string text = encoding.GetString(start).TrimEnd('\0');
        int controls = text.Count(c => c < ' ' && c is not ('\t' or '\n' or '\r' or '\f' or '\u001A' or '\u001B'));
        return 50 * controls > text.Length || (text.Length > 100 && 10 * text.Count(char.IsAscii) < text.Length)
            ? "a binary file"
            : null;
    }
}
