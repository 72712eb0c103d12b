using ArzCoSim.Input.Tables;
using ArzCoSim.Link;

namespace ArzCoSim.Input.Traces;

/// <summary>Reads measured delays from a table or a log of ping. What is ambiguous is asked for, or named as assumed.</summary>
/// <param name="Path">The file.</param>
/// <param name="Keys">The prefix of the settings, for messages.</param>
/// <param name="Column">The delays' column, by name or by number from 1.</param>
/// <param name="Unit">The unit of the delays.</param>
/// <param name="Interval">The time between rows, s, in place of their time stamps.</param>
internal sealed record TraceFile(string Path, string Keys, string? Column, string? Unit, double? Interval)
{
    private const int LargestFile = 64 << 20;

    /// <summary>The time stamps' column, by name or by number from 1.</summary>
    public string? TimeColumn { get; init; }

    public string? TimeUnit { get; init; }

    /// <summary>One of <see cref="StampFormat.Names"/>.</summary>
    public string? TimeFormat { get; init; }

    /// <summary>What stands in place of the delay of a lost packet, besides the usual marks.</summary>
    public string? LostMark { get; init; }

    /// <summary>Reads the file. With no time stamps or interval, each control period (s) takes the next row.</summary>
    public TraceDelay Read(double period) => Read(new TableSource(Path, [], LargestFile), period);

    public TraceDelay Read(TableSource source, double period)
    {
        RefuseIrtt(source);
        var log = new PacketLog(this, source);
        if (PingLog.Recognises(source))
        {
            PingLog.Read(source, this, log);
        }
        else
        {
            new TraceTable(new TableFile(source), this, log).Read();
        }

        return log.ToTrace(period);
    }

    private void RefuseIrtt(TableSource source)
    {
        if (
            source.Opening is ['{', ..]
            && source.Lines.Any(line => line.Text.Span.Contains("\"round_trips\"", StringComparison.Ordinal))
        )
        {
            throw new InputException(
                $"{Path}: this is irtt's JSON. Make a table of it with: "
                    + """jq -r '"time_ns,seq,rtt_ns", (.round_trips[] | [.timestamps.client.send.wall, .seqno, .delay.rtt] | @csv)'"""
            );
        }
    }
}
