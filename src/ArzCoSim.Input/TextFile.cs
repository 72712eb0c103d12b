using System.Text;

namespace ArzCoSim.Input;

/// <summary>Reads a text file as editors and spreadsheets save it: UTF-8, UTF-16 or UTF-32, with any line ends.</summary>
internal static class TextFile
{
    /// <param name="path">The file.</param>
    /// <param name="limit">Its largest size, bytes.</param>
    public static string Read(string path, int limit)
    {
        try
        {
            using FileStream file = Open(path);
            return Decode(ReadBytes(file, path, limit), path);
        }
        catch (Exception error) when (IsReadError(error))
        {
            throw Unreadable(path, error);
        }
    }

    /// <summary>Opens a file even while another program, such as Excel on Windows, has it open.</summary>
    public static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 1 << 16);

    public static byte[] ReadBytes(Stream file, string path, int limit)
    {
        using var bytes = new MemoryStream();
        byte[] block = new byte[1 << 16];
        int count;
        while ((count = file.Read(block)) > 0)
        {
            bytes.Write(block, 0, count);
            if (bytes.Length > limit || (file.CanSeek && file.Length > limit))
            {
                throw TooLarge(path, limit);
            }
        }

        return bytes.ToArray();
    }

    public static bool IsReadError(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidDataException;

    public static InputException Unreadable(string path, Exception error) =>
        new($"{path}: cannot be read: {error.Message}");

    public static InputException TooLarge(string path, long limit) =>
        new($"{path}: the file is larger than the limit of {limit >> 20} MB.");

    /// <summary>UTF-16 or UTF-32, if a file's first bytes are that.</summary>
    /// <remarks>Text starts with a plain character, so a zero byte beside it gives UTF-16 away even without a mark.</remarks>
    public static Encoding? WideEncoding(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
            [0xff, 0xfe, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xfe, 0xff, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    private static string Decode(byte[] bytes, string path)
    {
        Encoding? wide = WideEncoding(bytes);
        if ((wide ?? (System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : null)) is not { } encoding)
        {
            string lossy = Encoding.UTF8.GetString(bytes);
            int line = 1 + lossy.AsSpan(0, lossy.IndexOf('\uFFFD', StringComparison.Ordinal)).Count('\n');
            throw new InputException(
                $"{path}:{line}: this line is not UTF-8, and its code page cannot be known. Save the file as UTF-8."
            );
        }

        return encoding
            .GetString(bytes)
            .TrimStart('\uFEFF')
            .TrimEnd('\u001A')
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n');
    }
}
