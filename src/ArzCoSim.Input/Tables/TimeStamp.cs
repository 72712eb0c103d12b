using System.Globalization;

namespace ArzCoSim.Input.Tables;

/// <summary>A date, a time of day or both, as far as one cell tells.</summary>
/// <remarks>The framework's parsers need to be told the form, and take several times as long over ten million rows.</remarks>
internal struct TimeStamp
{
    private const int LongestText = 64,
        YearIfNone = 2000;
    private const string Months = "janfebmaraprmayjunjulaugsepoctnovdec";

    private int month,
        dateParts,
        leadingDigits;
    private (int First, int Second, int Third) date;
    private bool countsDays;
    private double shift; // s, from the zone and from AM or PM

    /// <summary>The fields of the time: none, two as in 04:59, or three.</summary>
    public int TimeParts { get; private set; }

    public int Hours { get; private set; }

    public int Minutes { get; private set; }

    /// <summary>With two fields, the fraction after the second.</summary>
    public double Seconds { get; private set; }

    /// <summary>Whether it is only a time, which may be of the day or since the start.</summary>
    public readonly bool IsBare => dateParts == 0 && !HasHalfOfDay;

    public readonly bool HasDate => dateParts > 0;

    /// <summary>Whether its date, such as 03/04/2026, leaves open which is the day.</summary>
    public readonly bool IsOrderOpen => dateParts > 1 && month == 0 && leadingDigits < 4;

    /// <summary>s, in UTC if it names a zone.</summary>
    public readonly double TimeOfDay => (3600.0 * Hours) + (60 * Minutes) + Seconds + shift;

    private bool HasHalfOfDay { get; set; }

    private readonly bool IsDateWhole => dateParts + (month > 0 ? 1 : 0) == 3;

    public static bool IsTime(ReadOnlySpan<char> cell) => TryParse(cell, out TimeStamp stamp) && stamp.TimeParts > 0;

    public static bool TryParse(ReadOnlySpan<char> text, out TimeStamp stamp)
    {
        stamp = default;
        if (text.Length is < 4 or > LongestText || text[0] == '-')
        {
            return false;
        }

        int i = 0;
        while (i < text.Length)
        {
            bool isRead =
                char.IsAsciiDigit(text[i]) ? stamp.ReadNumber(text, ref i)
                : char.IsAsciiLetter(text[i]) ? stamp.ReadWord(text, ref i)
                : " -/._,:+[]()年月日\u00A0\u202F".Contains(text[i++]);
            if (!isRead)
            {
                return false;
            }
        }

        return stamp.HasDate
            ? (stamp.TimeParts > 0 || stamp.IsDateWhole)
                && (stamp.Day(isDayFirst: true) ?? stamp.Day(isDayFirst: false)) is not null
            : stamp.TimeParts > 0 && stamp.month == 0;
    }

    /// <summary>Its day, counted from 1970; null if there is no such date. A span such as "2 days 03:00:00" gives its own.</summary>
    public readonly int? Day(bool isDayFirst)
    {
        if (countsDays || !HasDate)
        {
            return date.First;
        }

        (int y, int m, int d) = (month > 0, leadingDigits == 4, dateParts) switch
        {
            (true, _, 1) => (YearIfNone, month, date.First),
            (true, true, _) => (date.First, month, date.Second),
            (true, false, _) => (date.Second, month, date.First),
            (false, true, _) => date,
            _ => isDayFirst ? (date.Third, date.Second, date.First) : (date.Third, date.First, date.Second),
        };
        y += y < 100 ? YearIfNone : 0;
        return y is >= 1800 and < 2200 && m is >= 1 and <= 12 && d >= 1 && d <= DateTime.DaysInMonth(y, m)
            ? new DateOnly(y, m, d).DayNumber - DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber
            : null;
    }

    private static int DigitsAt(ReadOnlySpan<char> text, int i) =>
        text[Math.Min(i, text.Length)..] is var rest && rest.IndexOfAnyExceptInRange('0', '9') is var end && end < 0
            ? rest.Length
            : end;

    private static int Take(ReadOnlySpan<char> text, ref int i, int digits)
    {
        int value = 0;
        for (int end = i + digits; i < end; i++)
        {
            value = (10 * value) + (text[i] - '0');
        }

        return value;
    }

    private static char At(ReadOnlySpan<char> text, int i) => i >= 0 && i < text.Length ? text[i] : '\0';

    private bool ReadNumber(ReadOnlySpan<char> text, ref int i)
    {
        int digits = DigitsAt(text, i);
        if (TimeParts > 0 && At(text, i - 1) is '+' or '-' && digits is 1 or 2 or 4)
        {
            int sign = text[i - 1] == '+' ? 1 : -1,
                hours = Take(text, ref i, Math.Min(digits, 2));
            i += At(text, i) == ':' ? 1 : 0;
            shift -= sign * ((3600 * hours) + (DigitsAt(text, i) == 2 ? 60 * Take(text, ref i, 2) : 0));
            return hours <= 14;
        }

        if (TimeParts == 0 && (IsDateWhole || (At(text, i + digits) == ':' && digits < 4)))
        {
            return ReadTime(text, ref i, digits);
        }

        if (!HasDate && digits is 8 or 14)
        {
            date = (Take(text, ref i, 4), Take(text, ref i, 2), Take(text, ref i, 2));
            (dateParts, leadingDigits) = (3, 4);
            return true;
        }

        if (digits > 4 || IsDateWhole)
        {
            return false;
        }

        int value = Take(text, ref i, digits);
        leadingDigits = HasDate ? leadingDigits : digits;
        date = dateParts++ switch
        {
            0 => (value, 0, 0),
            1 => date with { Second = value },
            _ => date with { Third = value },
        };
        return true;
    }

    // After a date, as in a file's name, other marks or none may stand for the colons.
    private bool ReadTime(ReadOnlySpan<char> text, ref int i, int digits)
    {
        bool isPacked = digits is 4 or 6;
        char mark = At(text, i + digits);
        if (!isPacked && (digits > 3 || mark is not (':' or '.' or '-' or '_')))
        {
            return false;
        }

        Hours = Take(text, ref i, isPacked ? 2 : digits);
        TimeParts = 1;
        while (
            TimeParts < 3 && (isPacked ? DigitsAt(text, i) > 0 : At(text, i) == mark && DigitsAt(text, i + 1) is 1 or 2)
        )
        {
            i += isPacked ? 0 : 1;
            int value = Take(text, ref i, Math.Min(DigitsAt(text, i), 2));
            (Minutes, Seconds) = TimeParts++ == 1 ? (value, 0) : (Minutes, value);
        }

        int decimals = DigitsAt(text, i + 1);
        if (decimals > 0 && (At(text, i) is '.' or ',' || (At(text, i) == mark && decimals == 3)))
        {
            Seconds += double.Parse(text.Slice(i + 1, decimals), CultureInfo.InvariantCulture) / Math.Pow(10, decimals);
            i += 1 + decimals;
        }

        return TimeParts > 1 && Minutes < 60 && Seconds < 61 && (!HasDate || Hours <= 24);
    }

    private bool ReadWord(ReadOnlySpan<char> text, ref int i)
    {
        int start = i;
        while (char.IsAsciiLetter(At(text, i)))
        {
            i++;
        }

        Span<char> word = stackalloc char[i - start];
        text[start..i].ToLowerInvariant(word);
        if (word is "am" or "pm")
        {
            shift += 3600 * ((word is "pm" ? 12 : 0) - (Hours == 12 ? 12 : 0));
            HasHalfOfDay = true;
            return TimeParts > 0 && Hours <= 12;
        }

        if (word is "day" or "days")
        {
            return countsDays = dateParts == 1;
        }

        if (word.Length > 2 && Months.AsSpan().IndexOf(word[..3]) is var found && found % 3 == 0)
        {
            month = (found / 3) + 1;
            return true;
        }

        bool isZone = TimeParts > 0 && (word is "z" or "utc" || (word.Length is 3 or 4 && word[^1] == 't'));
        return isZone
            || word is "t"
            || (word.Length > 2 && word[..3] is "mon" or "tue" or "wed" or "thu" or "fri" or "sat" or "sun");
    }
}
