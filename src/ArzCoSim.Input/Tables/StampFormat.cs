using System.Text.RegularExpressions;

namespace ArzCoSim.Input.Tables;

/// <summary>Settles for a whole column what one stamp leaves open: day and month, minutes and hours, and midnight.</summary>
internal sealed partial class StampFormat
{
    public const string DayFirst = "day-first",
        MonthFirst = "month-first",
        MinutesFirst = "mm:ss",
        HoursFirst = "hh:mm";

    public static readonly string[] Names = [DayFirst, MonthFirst, MinutesFirst, HoursFirst];

    private const double Hour = 3600,
        Day = 24 * Hour; // s

    private readonly bool isDayFirst;

    // Up to how many fields a bare time may have and start with its minutes. A spreadsheet saves 04:59 as 04:59:00.
    private readonly int minutesFirstUpTo;

    // Times of day before this belong to the next day, s.
    private readonly double dayBreak;

    /// <param name="stamps">The column's stamps. They are read only if the first leaves something open.</param>
    /// <param name="name">The column's name, which may give the form.</param>
    /// <param name="settings">The user's word, and what is likely in this kind of table.</param>
    /// <param name="warn">Takes the end of a sentence about the column.</param>
    public StampFormat(IEnumerable<TimeStamp> stamps, ColumnName name, TimeSettings settings, Action<string> warn)
    {
        TimeStamp first = stamps.First();
        string? given = settings.Format.Value ?? FormIn(name.Text);
        Description = first.HasDate ? "dates and times" : "hours, minutes and seconds";
        if (first.IsOrderOpen)
        {
            (isDayFirst, bool isSure) = given is DayFirst or MonthFirst ? (given == DayFirst, true) : FindOrder(stamps);
            Description += isDayFirst ? ", day first" : ", month first";
            if (!isSure)
            {
                warn(
                    $"has dates whose day and month cannot be told apart. They are read {(isDayFirst ? "day" : "month")} first, which spans less time. "
                        + settings.Format.Advice(
                            settings.Format.Key is null ? "dd/mm or mm/dd" : $"{DayFirst} or {MonthFirst}"
                        )
                );
            }
        }

        if (first.IsBare)
        {
            (minutesFirstUpTo, bool isSure) = FindMinutes(stamps, given, settings.StepsBySeconds);
            Description =
                minutesFirstUpTo > 0 ? "minutes and seconds"
                : isSure && first.TimeParts == 3 ? Description
                : "hours and minutes";
            if (!isSure)
            {
                warn(
                    $"could hold minutes and seconds, or hours and minutes. It is read as {Description}. "
                        + settings.Format.Advice($"{MinutesFirst} or {HoursFirst}")
                );
            }
        }

        Period =
            first.HasDate ? null
            : minutesFirstUpTo > 0 ? Hour
            : Day;
        dayBreak = Period is { } period && !settings.IsInOrder ? FindBreak(stamps, period) : 0;
    }

    /// <summary>For people.</summary>
    public string Description { get; }

    /// <summary>After how long the clock starts again, s; null if it has dates.</summary>
    public double? Period { get; }

    /// <summary>s, from 1970 or from the clock's zero; null if the stamp is not of this form.</summary>
    public double? SecondsOf(in TimeStamp stamp)
    {
        if (Period is not { } period)
        {
            return stamp.HasDate ? (stamp.Day(isDayFirst) * Day) + stamp.TimeOfDay : null;
        }

        double time =
            stamp.TimeParts <= minutesFirstUpTo ? (60 * stamp.Hours) + stamp.Minutes + stamp.Seconds : stamp.TimeOfDay;
        return stamp.HasDate ? null : time + (time < dayBreak ? period : 0);
    }

    private static string? FormIn(string name) =>
        Form().Match(name) is { Success: true } form ? Names.Where((_, i) => form.Groups[i + 1].Success).First() : null;

    [GeneratedRegex(
        @"\b((?<1>dd?[-/.]mm?)|(?<2>mm?[-/.]dd?)|(?<!:)(?<3>(mm?|min):s(s|ec)?)|(?<4>hh?:(mm?|min))(?!:))\b",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Form();

    // The order matters only where the date changes, and there the wrong one jumps by a month.
    private static (bool IsDayFirst, bool IsSure) FindOrder(IEnumerable<TimeStamp> stamps)
    {
        Dictionary<(int? DayFirst, int? MonthFirst), (double From, double To)> days = [];
        foreach (TimeStamp stamp in stamps)
        {
            (int?, int?) day = (stamp.Day(isDayFirst: true), stamp.Day(isDayFirst: false));
            (double from, double to) = days.GetValueOrDefault(day, (stamp.TimeOfDay, stamp.TimeOfDay));
            days[day] = (Math.Min(from, stamp.TimeOfDay), Math.Max(to, stamp.TimeOfDay));
        }

        (int Faults, double Span, double LongestPause) Try(bool isDayFirst)
        {
            (double From, double To)[] spans =
            [
                .. from each in days
                let day = isDayFirst ? each.Key.DayFirst : each.Key.MonthFirst
                where day is not null
                orderby day
                select ((day!.Value * Day) + each.Value.From, (day.Value * Day) + each.Value.To),
            ];
            double[] pauses = [0, .. spans.Zip(spans.Skip(1), (before, after) => after.From - before.To)];
            return (days.Count - spans.Length, pauses.Sum(), pauses.Max());
        }

        var (byDay, byMonth) = (Try(isDayFirst: true), Try(isDayFirst: false));
        bool isDayFirst = byDay.CompareTo(byMonth) < 0;
        return (
            isDayFirst,
            byDay.Faults != byMonth.Faults || byDay == byMonth || (isDayFirst ? byDay : byMonth).LongestPause <= Hour
        );
    }

    private static (int UpToFields, bool IsSure) FindMinutes(
        IEnumerable<TimeStamp> stamps,
        string? given,
        bool stepsBySeconds
    )
    {
        (bool hasTwo, bool hasSeconds, bool mustBeMinutes) = (false, false, false);
        foreach (TimeStamp stamp in stamps)
        {
            hasTwo |= stamp.TimeParts == 2;
            hasSeconds |= stamp.TimeParts == 3 && stamp.Seconds != 0;
            mustBeMinutes |= stamp.TimeParts == 2 && (stamp.Seconds != 0 || stamp.Hours > 24);
            if (hasSeconds && !hasTwo)
            {
                break;
            }
        }

        if (given is MinutesFirst or HoursFirst || mustBeMinutes)
        {
            return (
                given == HoursFirst || (hasSeconds && !hasTwo) ? 0
                : hasSeconds ? 2
                : 3,
                true
            );
        }

        return hasSeconds || !(hasTwo || stepsBySeconds) ? (0, true) : (stepsBySeconds ? 3 : 0, false);
    }

    // Rows in any order pass midnight if they lie close to it on both sides, with most of the day empty between.
    private double FindBreak(IEnumerable<TimeStamp> stamps, double period)
    {
        (double earliest, double lastEarly, double firstLate, double latest) = (period, 0, period, 0);
        foreach (TimeStamp stamp in stamps)
        {
            double time = SecondsOf(stamp) ?? 0;
            (earliest, latest) = (Math.Min(earliest, time), Math.Max(latest, time));
            (lastEarly, firstLate) =
                time < period / 2 ? (Math.Max(lastEarly, time), firstLate) : (lastEarly, Math.Min(firstLate, time));
        }

        return latest < period && earliest + period - latest <= period / 24 && firstLate - lastEarly > period / 4
            ? period / 2
            : 0;
    }
}
