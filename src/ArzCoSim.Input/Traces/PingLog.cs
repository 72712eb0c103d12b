using System.Globalization;
using System.Text.RegularExpressions;
using ArzCoSim.Input.Tables;

namespace ArzCoSim.Input.Traces;

/// <summary>The output of ping on Linux, BusyBox, macOS and Windows, in any language, and of fping -c.</summary>
internal static partial class PingLog
{
    private const int SequenceWrap = 65536;
    private const double UsualInterval = 1; // s
    private const string Milliseconds = "(?<ms>[0-9]{1,9}([.,][0-9]+)?)";

    public static bool Recognises(TableSource source) =>
        source.Lines.Any(line => Reply().IsMatch(line.Text.Span) || Heading().IsMatch(line.Text.Span));

    public static void Read(TableSource source, TraceFile file, PacketLog log)
    {
        if (file.Unit is not (null or "ms"))
        {
            throw new InputException(
                $"{file.Path}: ping gives its times in ms, and {file.Keys}.trace_unit says {file.Unit}. Remove it."
            );
        }

        log.DelaySource = "ping's round trips, in ms";
        string text = string.Join('\n', source.Lines.Select(line => $"{line.Text}"));
        SortedDictionary<long, Packet> packets = ReadPackets(text, file.Path);

        // An excerpt without the heading need not begin with the first packet.
        long next = packets.Keys.FirstOrDefault();
        if (Heading().IsMatch(text))
        {
            next = Math.Min(next, HeadingThatCountsFromZero().IsMatch(text) ? 0 : 1);
        }

        foreach ((long number, Packet packet) in packets)
        {
            log.AddLost(packet.Line, number - next);
            log.Packets.Add(packet);
            next = number + 1;
        }

        Match summary = Summary().Match(text);
        double sent = summary.Success && Heading().IsMatch(text) ? Number(summary.Groups["sent"]) : 0;
        log.AddLost(1, Math.Max(0, sent - log.Packets.Count));
        FindTiming(log, summary, file, source);
    }

    private static double Number(Group group) =>
        double.Parse(group.Value.Replace(',', '.'), CultureInfo.InvariantCulture);

    private static SortedDictionary<long, Packet> ReadPackets(string text, string path)
    {
        var packets = new SortedDictionary<long, Packet>();
        long newest = -1;
        bool hasHeading = false;
        string[] lines = text.Split('\n');
        HashSet<int> failures =
            KnownLanguage().IsMatch(text) || Sequence().IsMatch(text) ? [] : FailuresByPlace(lines, path);
        foreach ((int index, string line) in lines.Index())
        {
            if (Heading().IsMatch(line))
            {
                RequireOneLog(!hasHeading && packets.Count == 0, path, index + 1);
                hasHeading = true;
                continue;
            }

            Match reply = Reply().Match(line),
                sequence = Sequence().Match(line);
            if (
                (!reply.Success && !sequence.Success && !Failure().IsMatch(line) && !failures.Contains(index))
                || line.Contains("DUP!", StringComparison.Ordinal)
            )
            {
                continue;
            }

            // Where packets are numbered, a message without a number is about one that the numbers show.
            if (!sequence.Success && !reply.Success && line.StartsWith("ping:", StringComparison.Ordinal))
            {
                continue;
            }

            long number = sequence.Success ? Unwrap((long)Number(sequence.Groups["number"]), newest) : newest + 1;
            newest = Math.Max(newest, number);
            double delay = reply.Success ? Number(reply.Groups["ms"]) / 1000 : double.NaN;

            // With -D a line begins with the time at which the reply came.
            double sent = Stamp().Match(line) is { Success: true } stamp ? Number(stamp.Groups[1]) - delay : double.NaN;
            bool wasAnswered = packets.TryGetValue(number, out Packet earlier) && !double.IsNaN(earlier.Delay);
            RequireOneLog(!wasAnswered || !reply.Success, path, index + 1);
            packets[number] = wasAnswered ? earlier : new Packet(index + 1, sent, delay);
        }

        return packets;
    }

    // Windows numbers no packet, and has its own words in each language. So any line among the replies that is none is a loss.
    // A line with an address that ends in a colon opens the replies, and the next such line opens the statistics.
    private static HashSet<int> FailuresByPlace(string[] lines, string path)
    {
        HashSet<int> failures = [];
        (bool hasReply, int headings) = (false, 0);
        foreach ((int index, string line) in lines.Index())
        {
            if (Reply().IsMatch(line))
            {
                RequireOneLog(!hasReply || headings < 2, path, index + 1);
                (hasReply, headings) = (true, 0);
            }
            else if (line.TrimEnd() is [.., ':' or '：'])
            {
                headings += line.Any(char.IsAsciiDigit) ? 1 : 0;
            }
            else if (headings == (hasReply ? 0 : 1) && line.Any(char.IsLetter) && !NoPacket().IsMatch(line))
            {
                failures.Add(index);
            }
        }

        return failures;
    }

    private static long Unwrap(long number, long newest) =>
        newest < 0 ? number : number + (SequenceWrap * (long)Math.Round((newest - number) / (double)SequenceWrap));

    private static void RequireOneLog(bool holds, string path, int line)
    {
        if (!holds)
        {
            throw new InputException(
                $"{path}:{line}: a second run of ping, or a second host, begins here. Keep one in the file."
            );
        }
    }

    private static void FindTiming(PacketLog log, Match summary, TraceFile file, TableSource source)
    {
        if (log.Packets.Count(packet => !double.IsNaN(packet.Time)) > 1)
        {
            log.TimeSource = "timed by its stamps";
        }
        else if (summary.Groups["ms"].Success && Number(summary.Groups["sent"]) > 1 && Number(summary.Groups["ms"]) > 0)
        {
            log.Interval = Number(summary.Groups["ms"]) / 1000 / (Number(summary.Groups["sent"]) - 1);
            log.TimeSource = "timed by its summary";
        }
        else if (file.Interval is null)
        {
            (log.Interval, log.TimeSource) = (UsualInterval, "timed by ping's usual interval");
            source.Warn(
                $"it does not say how often ping sent, so {UsualInterval} s is assumed. Set {file.Keys}.trace_interval if that is wrong."
            );
        }
    }

    // In an unknown language or code page, the time is the last value of a line that has a TTL or an IPv6 address.
    [GeneratedRegex(
        $@"(\b(time|zeit|temps|tiempo|tempo|durata|tijd)\s?[=<]\s?|\], [0-9]+ bytes, ){Milliseconds} ?ms\b"
            + $@"|[=<]{Milliseconds} ?(ms|[^\x00-\x7F][^ =]{{0,7}})( +TTL=| *\z(?<=(ttl=|:[0-9a-f]*:[0-9a-f]+).{{1,80}}))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Reply();

    [GeneratedRegex(@"\b(time|zeit|temps|tiempo)\s?[=<]", RegexOptions.IgnoreCase)]
    private static partial Regex KnownLanguage();

    // A prompt, a remark, or the key that ended ping.
    [GeneratedRegex(@"^[ \t#^]|>|^\w+[-+]C\s*\z")]
    private static partial Regex NoPacket();

    [GeneratedRegex(@"^(PING6? ?\S+ ?(\(|[0-9]+ data)|Pinging \S+ )", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"(seq[= ]|icmp_req=|: \[)(?<number>[0-9]{1,9})")]
    private static partial Regex Sequence();

    [GeneratedRegex(
        @"timed out|unreachable|failure|failed|expired|Zeit.{1,2}berschreitung|nicht erreichbar|d.lai d.attente|agotado",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Failure();

    [GeneratedRegex(@"^\[([0-9]{9,10}(\.[0-9]+)?)\]")]
    private static partial Regex Stamp();

    [GeneratedRegex(
        @"^(?<sent>[0-9]{1,9}) (packets transmitted|Pakete übertragen)(.*(time|Zeit) (?<ms>[0-9]{1,12}) ?ms)?",
        RegexOptions.Multiline
    )]
    private static partial Regex Summary();

    [GeneratedRegex(@"^PING(6|.*\): [0-9]+ data bytes)", RegexOptions.Multiline)]
    private static partial Regex HeadingThatCountsFromZero();
}
