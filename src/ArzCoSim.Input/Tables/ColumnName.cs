using System.Text.RegularExpressions;

namespace ArzCoSim.Input.Tables;

/// <summary>A column's name taken apart: <c>meanSpeed (km/h)</c> is the words <c>mean speed</c> in km/h.</summary>
internal sealed partial class ColumnName
{
    public static readonly ColumnName None = new("");

    private const int LongestName = 200;
    private const string Per = @"[\W_]*(per[\W_]*)?",
        Vehicles = "veh(icles)?" + Per;

    // In the order of the groups in UnitSuffix.
    private static readonly string[] Units =
        "veh/km veh/mi veh/ft veh/m veh/h km/h mph ft/s m/s ms us ns s min h km mi ft m".Split(' ');

    public ColumnName(string text)
    {
        Text = text;
        text = text.Length > LongestName ? text[..LongestName] : text;
        Match suffix = UnitSuffix().Match(text);
        Words = WordsOf(suffix.Success ? text[..suffix.Index] : text);
        Unit = suffix.Success ? Units.Where((_, i) => suffix.Groups[i + 1].Success).First() : null;

        // delay_min is a minimum.
        if (Unit is "min" or "h" && BareMinOrH().IsMatch(text) && Words.Length > 0 && !Clock().IsMatch(Words))
        {
            (Words, Unit) = (WordsOf(text), null);
        }
    }

    public string Text { get; }

    /// <summary>In lower case, parted by single spaces, and without the unit.</summary>
    public string Words { get; }

    /// <summary>As a <see cref="Quantity"/> spells it; null if the name gives none.</summary>
    public string? Unit { get; }

    /// <summary>Whether it could be the time of a row, rather than how long something took.</summary>
    public bool IsClock =>
        (Clock().IsMatch(Words) || (UnitOf(Quantity.Time) is not null && Words is "" or "sent" or "send" or "tx"))
        && !IsPartial
        && !Duration().IsMatch(Words);

    /// <summary>Whether it can be nothing but the time of the row.</summary>
    public bool IsPlainClock => PlainClock().IsMatch(Words);

    /// <summary>Whether it is a statistic of a time, or the part of it that one stage takes.</summary>
    public bool IsPartial => Partial().IsMatch(Words);

    /// <summary>Whether it could be a car's speed, rather than something about one, such as its limit.</summary>
    public bool IsSpeed =>
        (UnitOf(Quantity.Speed) is not null || Speed().IsMatch(Words)) && !AboutSpeed().IsMatch(Words);

    /// <summary>Whether it can be nothing but the speed of the car that made a log.</summary>
    public bool IsPlainSpeed => PlainSpeed().IsMatch(Words);

    /// <summary>Whether it says which vehicle or radio a row is of.</summary>
    public bool IsVehicle => Unit is null && Vehicle().IsMatch(Words);

    /// <summary>The unit that a text such as <c>[km/h]</c> is; null if it is anything else.</summary>
    public static string? UnitSpelled(string text) => new ColumnName(text) is { Words: "" } name ? name.Unit : null;

    /// <summary>Whether it has these words, however they are joined.</summary>
    public bool Is(string words) => Words.Where(c => c != ' ').SequenceEqual(words.Where(c => c != ' '));

    public string? UnitOf(Quantity quantity) => Unit is not null && quantity.SizeOf(Unit) is not null ? Unit : null;

    private static string WordsOf(string text) => WordBreak().Replace(text, " ").Trim().ToLowerInvariant();

    [GeneratedRegex(
        @"([\W_](in[\W_])?|(?-i:(?<=[a-z])(?=[A-Z]))|^)("
            + $"(?<1>vpkm|{Vehicles}km)|(?<2>vpmi|{Vehicles}mi(le)?)|(?<3>{Vehicles}ft)|(?<4>{Vehicles}m)|(?<5>vph|{Vehicles}h(r|our)?)"
            + $"|(?<6>km{Per}h(r|our)?|kmph|kph)|(?<7>mph|mi(les)?{Per}h(r|our)?)|(?<8>f(ee)?t{Per}s(ec(ond)?)?|(?<!^)fps|ftps)"
            + $@"|(?<9>mps|(m[\W_]|met(er|re)s?){Per}s(ec(ond)?)?(\^?-1)?)"
            + "|(?<10>ms(ecs?)?|milli(s|seconds?|sekunden))|(?<11>[uµμ]s(ecs?)?|micro(s|seconds?|sekunden))|(?<12>ns(ecs?)?|nano(s|seconds?|sekunden))"
            + "|(?<13>s|secs?|seconds?|sekunden)|(?<14>min|minutes)|(?<15>h|hours)"
            + "|(?<16>km|kilomet(er|re)s)|(?<17>mi|miles)|(?<18>ft|feet)|(?<19>m|met(er|re)s)"
            + $@")({Per}(lane|ln))?[\s)\]）］】_.]*\z",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex UnitSuffix();

    [GeneratedRegex(@"(min|h)\z", RegexOptions.IgnoreCase)]
    private static partial Regex BareMinOrH();

    [GeneratedRegex(@"[\W_]+|(?<=[a-z])(?=[A-Z])")]
    private static partial Regex WordBreak();

    [GeneratedRegex(@"time|zeit|stamp|epoch|elapsed|\b(t|ts|date|utc|unix|clock|sent at)\b")]
    private static partial Regex Clock();

    [GeneratedRegex(@"^(t|ts|time|zeit|time ?stamp|date ?time|epoch|elapsed)\z")]
    private static partial Regex PlainClock();

    [GeneratedRegex(
        @"time ?(out|zone)|to live|lifetime|airtime|\b(service|response|wait\w*|travel|air|inter\w*|trans\w*|exec\w*|hold|gap|headway|rtt|delay|latency|trip)\b"
    )]
    private static partial Regex Duration();

    [GeneratedRegex(
        @"\b(min|max|minimum|maximum|p[0-9]+|percentile|proc(essing)?|queu\w*|comput\w*|(en|de)cod\w*|render\w*|serial\w*|propagation|handover|buffer\w*|cpu|dns)\b"
    )]
    private static partial Regex Partial();

    [GeneratedRegex(@"speed|veloci|geschwindigkeit|vitesse|\b(v|vel|spd)[0-9]*\b")]
    private static partial Regex Speed();

    [GeneratedRegex(
        @"relative|limit|accura|accel|engine|vertical|lateral|angular|\b(rel|diff\w*|delta|set|target|desired|cmd|max|min|avg|average|mean|std|err(or)?|unit|wind|yaw|rpm)\b"
    )]
    private static partial Regex AboutSpeed();

    [GeneratedRegex(@"^((ego|vehicle|veh|car) ?)?(speed|velocity|geschwindigkeit|vitesse|v|vel|spd)\z")]
    private static partial Regex PlainSpeed();

    [GeneratedRegex(
        @"^((rx|tx|src|dst|source|dest\w*) ?)?(vehicle|veh|car|fahrzeug|ue|obu|node|device|client|receiver|recipient|sender|station|imsi|vin)( ?(id|name|no|nr|number|index))?\z|^(rx|tx|src|dst|dest\w*|host|flow|track|user)( ?id)\z|^(dst|dest\w*|host)\z"
    )]
    private static partial Regex Vehicle();
}
