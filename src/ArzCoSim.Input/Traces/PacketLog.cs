using ArzCoSim.Input.Tables;
using ArzCoSim.Link;

namespace ArzCoSim.Input.Traces;

/// <summary>One measurement.</summary>
/// <param name="Line">Its line in the file.</param>
/// <param name="Time">When it was sent, s; NaN if the file does not say.</param>
/// <param name="Delay">s; NaN if it was lost.</param>
internal readonly record struct Packet(int Line, double Time, double Delay);

/// <summary>The packets that a reader found in a file, and how they become a trace in time.</summary>
internal sealed class PacketLog(TraceFile file, TableSource source)
{
    public const int MostPackets = 20_000_000;

    private const double LongestDelay = 3600, // s
        LongestPause = 86400, // s
        SameTime = 1e-6; // s; the resolution of epoch seconds in a double

    public List<Packet> Packets { get; } = [];

    public string DelaySource { get; set; } = "";

    public string TimeSource { get; set; } = "";

    /// <summary>The time between packets (s), where the file tells that and has no stamps.</summary>
    public double? Interval { get; set; }

    /// <summary>Whether the user has been told that the rows are of several vehicles.</summary>
    public bool HasSeveralVehicles { get; set; }

    /// <summary>Adds packets that the file shows only by a gap in its numbering.</summary>
    public void AddLost(int line, double count)
    {
        if (Packets.Count + count > MostPackets)
        {
            throw new InputException(
                $"{file.Path}:{line}: by its sequence numbers the trace has more than {MostPackets} packets."
            );
        }

        Packets.AddRange(Enumerable.Repeat(new Packet(line, double.NaN, double.NaN), (int)count));
    }

    public TraceDelay ToTrace(double period)
    {
        DropUnlabelledTotal();
        if (Packets.Find(packet => packet.Delay is < 0 or > LongestDelay) is { Line: > 0 } bad)
        {
            throw new InputException(
                $"{file.Path}:{bad.Line}: a delay of {bad.Delay:0.######} s is not from 0 to {LongestDelay} s. "
                    + $"If that value marks a lost packet, give it as {file.Keys}.trace_lost."
            );
        }

        if (Packets.TrueForAll(packet => double.IsNaN(packet.Delay)))
        {
            throw new InputException($"{file.Path}: no packet in it arrived, so it has no delay to play.");
        }

        if (file.Interval is { } given)
        {
            return Trace(Packets, given, $"timed by {file.Keys}.trace_interval");
        }

        return Packets.Count(packet => !double.IsNaN(packet.Time)) > 1 ? ByTimeStamps()
            : Interval is { } interval ? Trace(Packets, interval, TimeSource)
            : Trace(Packets, period, "no time column, so one for each control period");
    }

    private void DropUnlabelledTotal()
    {
        const int FewestRows = 10;
        const double Rounding = 1e-3;
        double[] above = [.. Packets.SkipLast(1).Select(packet => packet.Delay).Where(delay => delay > 0)];
        if (above.Length >= FewestRows && Math.Abs((Packets[^1].Delay / above.Sum()) - 1) < Rounding)
        {
            source.Warn($"line {Packets[^1].Line}, the sum of the delays above it, is taken for a total and left out.");
            Packets.RemoveAt(Packets.Count - 1);
        }
    }

    private TraceDelay Trace(List<Packet> packets, double interval, string timing) =>
        new([.. packets.Select(packet => packet.Delay)], interval)
        {
            Source = $"{DelaySource}; {timing}",
            Assumptions = [.. source.Warnings],
        };

    private TraceDelay ByTimeStamps()
    {
        List<Packet> packets = InOrder();
        double[] times = [.. packets.Select(packet => packet.Time)];
        SpreadEqualStamps(times);
        double[] steps = [.. times.Zip(times.Skip(1), (before, after) => after - before)];
        double mean = (times[^1] - times[0]) / steps.Length;
        if (Array.FindIndex(steps, step => step > LongestPause) is >= 0 and var pause)
        {
            throw new InputException(
                $"{file.Path}:{packets[pause + 1].Line}: the time jumps by {steps[pause]:0} s. Keep one measurement in the file, or check {file.Keys}.trace_time_unit."
            );
        }

        if (mean < SameTime)
        {
            throw new InputException(
                $"{file.Path}: its times do not rise by a sensible step. Set {file.Keys}.trace_interval."
            );
        }

        WarnOfUnequalWeights(packets, steps);

        // The last row holds for as long as the one before it.
        return steps.Max() - steps.Min() < SameTime
            ? Trace(packets, mean, TimeSource)
            : Trace(packets, (times[^1] - times[0] + steps[^1]) / times.Length, TimeSource) with
            {
                Times = [.. times.Select(time => time - times[0])],
            };
    }

    // Each row holds until the next, so of rows that come in bursts only the last counts.
    private void WarnOfUnequalWeights(List<Packet> packets, double[] steps)
    {
        const double Brief = 0.1, // of the mean step
            ManyRows = 0.4,
            Alike = 1.2;
        (Packet Packet, double Step)[] arrived = [.. packets.Zip(steps).Where(each => !double.IsNaN(each.First.Delay))];
        double brief = Brief * steps.Average();
        if (HasSeveralVehicles || arrived.Count(each => each.Step < brief) <= ManyRows * steps.Length)
        {
            return;
        }

        double byRow = arrived.Average(each => each.Packet.Delay),
            byTime = arrived.Sum(each => each.Packet.Delay * each.Step) / arrived.Sum(each => each.Step);
        if (byTime / byRow is > Alike or < 1 / Alike)
        {
            source.Warn(
                $"its rows come in bursts, and each holds until the next, so the mean delay is {byTime:0.####} s and not the rows' {byRow:0.####} s. "
                    + $"Keep one vehicle and one measurement in the file, or set {file.Keys}.trace_interval to play the rows evenly."
            );
        }
    }

    // A log may run newest first, or list packets as they arrived. Any other step back is a second log.
    private List<Packet> InOrder()
    {
        if (Packets.Find(packet => double.IsNaN(packet.Time) && !double.IsNaN(packet.Delay)) is { Line: > 0 } unstamped)
        {
            source.Warn($"line {unstamped.Line} has no time stamp. Such rows are placed by their neighbours.");
        }

        var byRow = Resampler.Bridging(
            [.. Packets.Select((_, row) => (double)row)],
            [.. Packets.Select(packet => packet.Time)]
        );
        double[] times = byRow.Evenly(0, 1, Packets.Count);
        List<Packet> packets = [.. Packets.Zip(times, (packet, time) => packet with { Time = time })];
        if (times.Zip(times.Skip(1)).All(pair => pair.Second <= pair.First))
        {
            packets.Reverse();
        }

        double latest = double.NegativeInfinity;
        foreach (Packet packet in packets.Where(packet => !double.IsNaN(packet.Delay)))
        {
            if (packet.Time + packet.Delay < latest)
            {
                throw new InputException(
                    $"{file.Path}:{packet.Line}: the time runs back by {latest - packet.Time:0.###} s, as if several logs were joined. "
                        + $"Keep one of them, or set {file.Keys}.trace_interval to play the rows evenly."
                );
            }

            latest = Math.Max(latest, packet.Time);
        }

        return [.. packets.OrderBy(packet => packet.Time)];
    }

    // A clock that is coarser than the packets gives several the same stamp.
    private void SpreadEqualStamps(double[] times)
    {
        int shared = 0;
        double step = 0;
        for (int first = 0, end; first < times.Length; first = end)
        {
            end = first + 1;
            while (end < times.Length && times[end] == times[first])
            {
                end++;
            }

            step = end < times.Length ? times[end] - times[first] : step;
            for (int i = first + 1; i < end; i++, shared++)
            {
                times[i] += step * (i - first) / (end - first);
            }
        }

        if (shared > 0)
        {
            source.Warn(
                $"{shared} row(s) repeat a time stamp, and are spread evenly up to the next. A trace must be of one vehicle."
            );
        }
    }
}
