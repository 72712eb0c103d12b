namespace ArzCoSim.Studies.UserLaws;

/// <summary>Bytes after their length, in this machine's byte order. The twin of src/python/arzcosim/_sockets.py.</summary>
internal static class Frames
{
    /// <summary>A buffer of this many bytes sends most frames in one write.</summary>
    public const int UsualSize = 1 << 16;

    public static void Write(Stream stream, ReadOnlySpan<byte> content)
    {
        stream.Write(BitConverter.GetBytes(content.Length));
        stream.Write(content);
    }

    /// <exception cref="EndOfStreamException">The other side has ended.</exception>
    public static byte[] Read(Stream stream)
    {
        Span<byte> length = stackalloc byte[sizeof(int)];
        stream.ReadExactly(length);
        byte[] content = new byte[BitConverter.ToInt32(length)];
        stream.ReadExactly(content);
        return content;
    }
}
