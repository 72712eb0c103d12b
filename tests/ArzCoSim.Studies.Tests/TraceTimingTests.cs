using ArzCoSim.Input.Traces;
using ArzCoSim.Link;

namespace ArzCoSim.Studies.Tests;

/// <summary>What a trace plays at each moment, however its file gives the times and the losses.</summary>
public class TraceTimingTests
{
    private const double Lost = double.NaN;

    private static readonly TraceFile File = new("lag.txt", "link.uplink", null, null, null);

    [Theory]
    [InlineData("time_s,delay_ms\n0,10\n2,20\n8,30\n")]
    [InlineData("Time (seconds),Latency (milliseconds)\n100,10\n102,20\n108,30\n")]
    [InlineData("timestamp,delayMs\n1766264000,10\n1766264002,20\n1766264008,30\n")]
    [InlineData("ts,rtt_ms\n1766264000000,10\n1766264002000,20\n1766264008000,30\n")]
    [InlineData(
        "when,cell,site,road,delay_ms\n2026-03-01T12:00:00Z,a,b,c,10\n2026-03-01T13:00:02+01:00,a,b,c,20\n2026-03-01T12:00:08.000Z,a,b,c,30\n"
    )]
    [InlineData("timestamp delay_ms\n2026-03-01 12:00:00 10\n2026-03-01 12:00:02 20\n2026-03-01 12:00:08 30\n")]
    [InlineData("Zeit;Latenz [ms]\n01.03.2026 23:59:59,5;10\n02.03.2026 00:00:01,5;20\n02.03.2026 00:00:07,5;30\n")]
    [InlineData("time,delay_ms\n3/1/2026 11:59:59 PM,10\n3/2/2026 12:00:01 AM,20\n3/2/2026 12:00:07 AM,30\n")]
    [InlineData("date,time,delay_ms\n2026-03-01,23:59:59,10\n2026-03-02,00:00:01,20\n2026-03-02,00:00:07,30\n")]
    [InlineData("Timestamp,delay_ms\n2026.03.01_23.59.59,10\n2026.03.02_00.00.01,20\n2026.03.02_00.00.07,30\n")]
    [InlineData("time_s,delay_ms\n8,30\n2,20\n0,10\n")]
    [InlineData("recv_time_s,send_time_s,delay_variation_ms,owd_ms\n1,0,1,10\n5,2,1,20\n9,8,1,30\n")]
    [InlineData("processing_time_ms,t_s,delay\n1,0,10 ms\n2,2,0.02 s\n3,8,30 ms\n")]
    [InlineData(
        "[1766264000.010] 64 bytes from h: icmp_seq=1 ttl=9 time=10 ms\n[1766264002.020] 64 bytes from h: icmp_seq=2 ttl=9 time=20 ms\n[1766264008.030] 64 bytes from h: icmp_seq=3 ttl=9 time=30 ms\n"
    )]
    public void Draw_WithUnevenStamps_HoldsEachDelayUntilTheNext(string text)
    {
        TraceDelay trace = File.Parse(text, 0.5);
        Assert.Equal([10, 20, 20, 30, 30, 10], Play(trace, 1.9, 2.1, 7.9, 8.1, 13.9, 14.1));
        Assert.Equal(((2 * 0.01) + (6 * 0.02) + (6 * 0.03)) / 14, trace.Mean, 1e-6);
        Assert.Empty(trace.Assumptions);
    }

    [Theory]
    [InlineData("time_s,delay_ms,cell\n0,,north\n1,20,north\n2,,south\n3,40,south\n4,50,south\n")]
    [InlineData("time_s,delay_ms\n0,NaN\n1,20\n2,timeout\n3,40\n4,50\n")]
    [InlineData("time_s,delay_ms\n0,-1\n1,20\n2,-1.0\n3,40\n4,50\n")]
    [InlineData("time_s;delay_ms\n0;#N/A\n1;20\n2\n3;40\n4;50\n")]
    [InlineData("time_s,delay_ms\n0,9999\n1,20\n2,9999\n3,40\n4,50\n")]
    [InlineData("time_s,delay_ms,lost\n0,0,1\n1,20,0\n2,0,1\n3,40,0\n4,50,0\n")]
    [InlineData("time_s,delay_ms,received\n0,0,False\n1,20,True\n2,0,False\n3,40,True\n4,50,True\n")]
    [InlineData("time_s,delay_ms,status\n0,1000,timeout\n1,20,ok\n2,0,dropped\n3,40,ok\n4,50,ok\n")]
    [InlineData("seq,time_s,delay_ms\n0,0,\n1,1,20\n3,3,40\n4,4,50\n")]
    [InlineData("delay_ms\n\"\"\n20\n\"\"\n40\n50\n")]
    [InlineData("delay_ms\nn/a\n20\n\n40\n50\n\n")]
    [InlineData(
        "PING h (192.0.2.1) 56(84) bytes of data.\n64 bytes from h: icmp_seq=2 ttl=9 time=20.0 ms\n64 bytes from h: icmp_seq=2 ttl=9 time=25 ms (DUP!)\nFrom g icmp_seq=3 Destination Host Unreachable\nno answer yet for icmp_seq=4\n64 bytes from h: icmp_seq=5 ttl=9 time=50 ms\n64 bytes from h: icmp_seq=4 ttl=9 time=40 ms\n\n--- h ping statistics ---\n5 packets transmitted, 3 received, 40% packet loss, time 4000ms\nrtt min/avg/max/mdev = 20/36/50/9 ms\n"
    )]
    [InlineData(
        "PING h (192.0.2.1): 56 data bytes\n64 bytes from h: icmp_seq=1 ttl=9 time=20.000 ms\nRequest timeout for icmp_seq 2\n64 bytes from h: icmp_seq=3 ttl=9 time=40.000 ms\n64 bytes from h: icmp_seq=4 ttl=9 time=50.000 ms\n"
    )]
    [InlineData(
        "\nPinging h with 32 bytes of data:\nRequest timed out.\nReply from h: bytes=32 time=20ms TTL=9\nReply from g: Destination host unreachable.\nReply from h: bytes=32 time=40ms TTL=9\nReply from h: bytes=32 time=50ms TTL=9\n\nPing statistics for h:\n    Packets: Sent = 5, Received = 4, Lost = 1 (20% loss),\n"
    )]
    [InlineData(
        "PING h (192.0.2.1) 56(84) 字节的数据。\n64 字节，来自 h: icmp_seq=2 ttl=9 时间=20.0 毫秒\n64 字节，来自 h: icmp_seq=4 ttl=9 时间=40 毫秒\n64 字节，来自 h: icmp_seq=5 ttl=9 时间=50 毫秒\n"
    )]
    [InlineData(
        "h : [0], timed out (NaN avg, 100% loss)\nh : [1], 64 bytes, 20 ms (20 avg, 50% loss)\nh : [3], 64 bytes, 40 ms (30 avg, 50% loss)\nh : [4], 64 bytes, 50 ms (36 avg, 40% loss)\n"
    )]
    public void Draw_HoweverALossIsMarked_LosesAtThatMoment(string text)
    {
        TraceDelay trace = File.Parse(text, period: 1);
        Assert.Equal([Lost, 20, Lost, 40, 50, Lost], Play(trace, 0.5, 1.5, 2.5, 3.5, 4.5, 5.5));
        Assert.Equal(0.4, trace.Loss, 1e-9);
        Assert.Equal(0.11 / 3, trace.Mean, 1e-9);
    }

    [Theory]
    [InlineData("time,delay_ms\n0,10\n10,20\n", "'time' has no unit", 10)]
    [InlineData("time_s,delay_ms\n0,10\n0,20\n1,10\n1,20\n", "repeat a time stamp", 0.5)]
    [InlineData("time_s,delay_ms\n0,10\n1,0\n", "trace_lost to 0", 1)]
    [InlineData("time_s,delay_ms,loss_pct\n0,10,0\n1,20,1\n", "'loss_pct' is not read", 1)]
    [InlineData("frame_time_ms,delay_ms\n3,10\n1,20\n4,10\n2,20\n", "is not used as the time", 0.25)]
    [InlineData("time,delay_ms\n00:00,10\n00:01,20\n", "Set link.uplink.trace_time_format to mm:ss or hh:mm", 60)]
    [InlineData("icmp_seq=65535 time=1 ms\nicmp_seq=0 time=2 ms\n", "1 s is assumed", 1)]
    public void Parse_WhereSomethingIsAssumed_SaysWhat(string text, string assumption, double interval)
    {
        TraceDelay trace = File.Parse(text, 0.25);
        Assert.Contains(assumption, Assert.Single(trace.Assumptions));
        Assert.Equal((interval, 0), (trace.Interval, trace.Loss));
    }

    [Fact]
    public void Parse_WithColumnsAndMarksGiven_UsesThem()
    {
        TraceFile file = File with { Column = "2", Unit = "ms", TimeColumn = "1", TimeUnit = "ms", LostMark = "0" };
        Assert.Equal([10, Lost, 30], Play(file.Parse("0 10\n500 0\n2000 30\n", 1), 0.4, 1.9, 2.1));
    }

    [Fact]
    public void Parse_APingLogThatEndsInLosses_CountsThemFromItsSummary()
    {
        TraceDelay trace = File.Parse(
            "PING h (192.0.2.1) 56(84) bytes of data.\n64 bytes from h: icmp_seq=1 ttl=9 time=20 ms\n4 packets transmitted, 1 received, 75% packet loss, time 600ms\n",
            1
        );
        Assert.Equal([20, Lost, Lost, Lost, 20], Play(trace, 0.1, 0.3, 0.5, 0.7, 0.9));
    }

    [Fact]
    public void Send_WhileTheTraceHasALoss_LosesTheMessage()
    {
        var channel = new Channel(new() { Delay = File.Parse("time_s,delay_ms\n0,10\n6,\n8,10\n", 1) }, key: 7);
        Fate[] fates = [.. Enumerable.Range(0, 100).Select(tenth => channel.Send(100 * tenth, 0, out _))];
        Assert.Equal(20, fates.Count(fate => fate == Fate.Lost));
        Assert.InRange(fates.Zip(fates.Skip(1)).Count(pair => pair.First != pair.Second), 1, 2);
    }

    private static IEnumerable<double> Play(TraceDelay trace, params double[] times) =>
        times.Select(time => Math.Round(1000 * trace.Draw(time, 0, null), 6));
}
