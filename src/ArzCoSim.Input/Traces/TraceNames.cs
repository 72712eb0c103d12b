using System.Text.RegularExpressions;
using ArzCoSim.Input.Tables;

namespace ArzCoSim.Input.Traces;

/// <summary>What a column's name says in a trace.</summary>
internal static partial class TraceNames
{
    /// <summary>Whether it is a delay, rather than something about one, such as its variation.</summary>
    public static bool IsDelay(this ColumnName name) =>
        Delay().IsMatch(name.Words) && !AboutDelay().IsMatch(name.Words) && !name.IsLossFlag() && !name.IsArrivalFlag();

    public static bool HasTimeUnit(this ColumnName name) => name.UnitOf(Quantity.Time) is not null;

    public static bool IsOfArrival(this ColumnName name) => Arrival().IsMatch(name.Words);

    public static bool IsSequence(this ColumnName name) => Sequence().IsMatch(name.Words);

    public static bool IsCount(this ColumnName name) => name.IsSequence() || Count().IsMatch(name.Words);

    public static bool IsLossFlag(this ColumnName name) => name.Unit is null && LossFlag().IsMatch(name.Words);

    public static bool IsArrivalFlag(this ColumnName name) => name.Unit is null && ArrivalFlag().IsMatch(name.Words);

    public static bool IsStatus(this ColumnName name) => Status().IsMatch(name.Words);

    public static bool IsRate(this ColumnName name) => Rate().IsMatch(name.Text);

    [GeneratedRegex(
        @"delay|laten[cz]|rtt|round ?trip|one ?way|verzögerung|laufzeit|response time|\b(lag|ping|owd|e2e)(?![a-z])"
    )]
    private static partial Regex Delay();

    [GeneratedRegex(
        @"jitter|varia|deviation|spread|diff|delta|budget|thresh|limit|target|\b(i?pdv|(rtt)?var|std\w*|sd|m?dev|err(or)?|count|seq\w*|id|no|nr|number|flag|class|type|unit|timestamp|ratio|rate|req(uire\w*)?)\b"
    )]
    private static partial Regex AboutDelay();

    [GeneratedRegex(@"\b(rx|recv|rec(ei|ie)v\w*|arriv\w*|sub|ack|end)\b")]
    private static partial Regex Arrival();

    [GeneratedRegex(
        @"^((icmp|ping|packet|pkt|msg|message) )?seq(uence)? ?(no|nr|num|number|id)?\z|^(packet|pkt|msg|message) ?(no|nr|num|number|id)\z"
    )]
    private static partial Regex Sequence();

    [GeneratedRegex(@"bytes|bits|bps|count|freq|hz|cell|rate|\bid\b")]
    private static partial Regex Count();

    [GeneratedRegex(@"\b(lost|loss|drop(ped)?|timeout|timed out|fail(ed|ure)?|missing|missed|verloren|verlust)\b")]
    private static partial Regex LossFlag();

    [GeneratedRegex(@"\b(received|delivered|success(ful)?|ok|ack(ed)?|arrived|replied|valid|empfangen)\b")]
    private static partial Regex ArrivalFlag();

    [GeneratedRegex(@"\b(status|result|state|outcome|fate)\b")]
    private static partial Regex Status();

    [GeneratedRegex(@"%|pct|percent|rate|ratio|total|count|cum", RegexOptions.IgnoreCase)]
    private static partial Regex Rate();
}
