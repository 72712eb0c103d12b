namespace ArzCoSim.Studies;

/// <summary>Spells a number of up to four decimals as the framework does, without its search for the shortest digits.</summary>
/// <remarks>That search took a tenth of a run's own time. A decimal of up to 15 digits is always its double's shortest.</remarks>
internal static class ShortDecimal
{
    public const int LongestText = 16;

    private const int Decimals = 4;
    private const double Scale = 1e4,
        Largest = 1e9;

    /// <summary>The number's text, at the end of a buffer; empty if it is no short decimal.</summary>
    public static ReadOnlySpan<char> TryFormat(double number, Span<char> buffer)
    {
        double size = Math.Abs(number),
            scaled = Math.Round(size * Scale);
        if (size >= Largest || scaled / Scale != size)
        {
            return [];
        }

        (long rest, int decimals, int start) = ((long)scaled, Decimals, buffer.Length);
        for (; decimals > 0 && rest % 10 == 0; decimals--)
        {
            rest /= 10;
        }

        for (int place = 0; rest > 0 || place <= decimals; place++, rest /= 10)
        {
            if (place == decimals && place > 0)
            {
                buffer[--start] = '.';
            }

            buffer[--start] = (char)('0' + (rest % 10));
        }

        if (number < 0)
        {
            buffer[--start] = '-';
        }

        return buffer[start..];
    }
}
