using System.Text;
using ArzCoSim.Input.Tables;
using ArzCoSim.Input.Traces;
using ArzCoSim.Link;

namespace ArzCoSim.Studies.Tests;

public class TraceTests
{
    [Theory]
    [InlineData(
        "pub_time(ms) sub_time(ms) delay(ms) cell note(a) note(b)\n1000 1012 12.5 5C42 1 1\n1050 1080 30 5C42 1 1\n1100 2600 1500 5C42 1 1\n",
        null,
        null,
        0.05
    )]
    [InlineData("12.5\n30\n1500", null, "ms", 0.5)]
    [InlineData("delay_s\n0.0125\n0.03\n1.5\n\n", null, null, 0.5)]
    [InlineData("Latenz (ms)\n12,5\n30\n1500\n", null, null, 0.5)]
    [InlineData(
        "Messung 3, A10;;\n;;\nTime [s];Latenz [ms];Ort\n0;12,5;\"a;b\"\n0,1;30;b\n0,2;1.500,0;c\n;;\n",
        null,
        null,
        0.1
    )]
    [InlineData("\"n\",\"rtt in ms\"\n1,\"12,5\"\n2,30\n3,1500\n", null, null, 0.5)]
    [InlineData(
        "# from the test track\nup_delay_ms\tdown_delay_ms\n1\t12.5\n2\t30\n3\t1500\n",
        "down_delay",
        null,
        0.5
    )]
    [InlineData("time;delay\n[s];[ms]\n0;12,5\n2;30\n4;1500\n", null, null, 2)]
    [InlineData("7, 12.5\n8, 30\n9, 1500\n", "2", "ms", 0.5)]
    public void Parse_ATableAsPeopleHaveIt_GivesTheDelays(string text, string column, string unit, double interval)
    {
        TraceDelay trace = new TraceFile("lag.txt", "link.downlink", column, unit, null).Parse(text, period: 0.5);
        Assert.Equal([0.0125, 0.03, 1.5], trace.Delays.Select(delay => Math.Round(delay, 9)));
        Assert.Equal(interval, trace.Interval, 1e-9);
    }

    [Theory]
    [InlineData("12\n30\n", null, "Set link.downlink.trace_unit")]
    [InlineData("12,5\n30,1\n", "ms", "which column")]
    [InlineData(
        "up_delay_ms,down_delay_ms\n1,2\n",
        null,
        "Set link.downlink.trace_column to one of 'up_delay_ms', 'down_delay_ms'"
    )]
    [InlineData("delay_ms\n1\n2\n", "s", "names its unit")]
    [InlineData(
        "n;delay_ms\n1;12\n2;1,500\n",
        null,
        "lag.txt:3: in '1,500' the mark could separate decimals or thousands"
    )]
    [InlineData("n,delay_ms\n1,12\n2,3,5\n", null, "lag.txt:3: the row has 3 cells")]
    [InlineData("delay_ms\n12\n-3\n", null, "lag.txt:3: a delay of -0.003 s")]
    [InlineData("delay_ms\n12\n#DIV/0!\n13\n", null, "lag.txt:3: '#DIV/0!' in column 'delay_ms' is not a number")]
    [InlineData("time_s,total_ms,delay_variation_ms\n0,12,1\n1,30,2\n", null, "which column")]
    [InlineData("time_s,total_ms,processing_delay_ms\n0,12,1\n1,30,2\n", null, "which column")]
    [InlineData("car,time_s,delay_ms\na,0,1\na,5,2\nb,0,3\nb,5,4\n", null, "lag.txt:4: the time runs back by 5 s")]
    [InlineData("owd_ms\n-1\n-0.4\n3\n", null, "lag.txt:2: a delay of -0.001 s")]
    [InlineData("time,delay_ms\n46082.5,1\n46082.50001,2\n", null, "trace_time_unit")]
    [InlineData(
        "time,delay_ms\n2026-03-01 12:00,1\nnoon,2\n",
        null,
        "lag.txt:3: 'noon' in column 'time' is not a time"
    )]
    [InlineData("delay_ms\nlost\nlost\n", null, "no packet in it arrived")]
    [InlineData(
        "icmp_seq=1 time=1 ms\nicmp_seq=2 time=1 ms\nicmp_seq=1 time=2 ms\n",
        null,
        "lag.txt:3: a second run of ping"
    )]
    [InlineData("{\"round_trips\": []}", null, "irtt's JSON")]
    [InlineData(
        "time,cell,delay_ms\n12:00:00,a,#DIV/0!\n12:00:01,a,3\n",
        null,
        "lag.txt:2: '#DIV/0!' in column 'delay_ms' is not a number"
    )]
    [InlineData("time_s,delay_ms\n0,\n1,\n", null, "column 'delay_ms' has no numbers")]
    [InlineData("", null, "no row of numbers")]
    public void Parse_WhatIsAmbiguousOrWrong_SaysSoAndStops(string text, string unit, string expected) =>
        Assert.Contains(
            expected,
            Assert
                .Throws<InputException>(() =>
                    new TraceFile("lag.txt", "link.downlink", null, unit, null).Parse(text, 0.5)
                )
                .Message
        );

    [Theory]
    [InlineData("Total,4000")]
    [InlineData("Summe:,4000")]
    [InlineData(",4000")]
    [InlineData("995000,4000")]
    [InlineData("Average,20\nMax,20")]
    [InlineData("\nGrand Total,4000\n\nSource: our own test")]
    public void Parse_WithATotalUnderTheRows_LeavesItOutAndNamesIt(string foot)
    {
        string rows = string.Concat(Enumerable.Range(0, 200).Select(i => $"{50 * i},20\n"));
        TraceDelay trace = new TraceFile("lag.txt", "", null, null, null).Parse(
            $"pub_time(ms),delay(ms)\n{rows}{foot}",
            1
        );
        Assert.Equal((200, 0.02, 0.05), (trace.Delays.Length, trace.Longest, Math.Round(trace.Interval, 9)));
        Assert.Matches("line 20[23], .* is taken for a total", Assert.Single(trace.Assumptions));
    }

    [Theory]
    [InlineData("vehicle_id", "column 'vehicle_id' tells several vehicles apart")]
    [InlineData("rxNode", "column 'rxNode' tells several vehicles apart")]
    [InlineData("who", "its rows come in bursts")]
    public void Parse_ThePacketsOfSeveralCars_Warns(string column, string said)
    {
        var rows =
            from i in Enumerable.Range(0, 100)
            from car in Enumerable.Range(1, 3)
            select $"{(100 * i) + car},{car},{20 * car * car}\n";
        TraceDelay trace = new TraceFile("lag.txt", "", null, null, null).Parse(
            $"time_ms,{column},delay_ms\n{string.Concat(rows)}",
            1
        );
        Assert.Contains(said, Assert.Single(trace.Assumptions));
    }

    [Theory]
    [InlineData(
        936,
        "正在 Ping 192.0.2.1 具有 32 字节的数据:",
        "来自 192.0.2.1 的回复: 字节=32 时间={0}ms TTL=63",
        "请求超时。"
    )]
    [InlineData(
        65001,
        "正在 Ping 2001:db8::1 具有 32 字节的数据:",
        "来自 2001:db8::1 的回复: 时间={0}ms ",
        "请求超时。"
    )]
    [InlineData(
        932,
        "192.0.2.1 に ping を送信しています 32 バイトのデータ:",
        "192.0.2.1 からの応答: バイト数 =32 時間 ={0}ms TTL=63",
        "要求がタイムアウトしました。"
    )]
    [InlineData(
        949,
        "Ping 192.0.2.1 32바이트 데이터 사용:",
        "192.0.2.1의 응답: 바이트=32 시간={0}ms TTL=63",
        "요청 시간이 만료되었습니다."
    )]
    [InlineData(
        866,
        "Обмен пакетами с 192.0.2.1 по с 32 байтами данных:",
        "Ответ от 192.0.2.1: число байт=32 время={0}мс TTL=63",
        "Превышен интервал ожидания для запроса."
    )]
    [InlineData(
        1200,
        "Обмен пакетами с 192.0.2.1 по с 32 байтами данных:",
        "Ответ от 192.0.2.1: число байт=32 время={0}мс TTL=63",
        "Ответ от 192.0.2.9: Заданный узел недоступен."
    )]
    [InlineData(
        850,
        "Esecuzione di Ping 192.0.2.1 con 32 byte di dati:",
        "Risposta da 192.0.2.1: byte=32 durata={0}ms TTL=63",
        "Richiesta scaduta."
    )]
    public void Read_WindowsPingInAnyLanguage_GivesItsDelaysAndLosses(
        int codePage,
        string heading,
        string reply,
        string loss
    )
    {
        string Reply(int ms) => string.Format(null, reply, ms);
        string[] lines =
        [
            @"C:\>ping -t 192.0.2.1",
            "",
            heading,
            loss,
            Reply(20),
            loss,
            Reply(40),
            loss,
            "",
            "192.0.2.1 统计:",
            "    发送 = 5, 接收 = 2",
            "往返:",
            "    最短 = 20ms, 平均 = 30ms",
            "Control-C",
            "^C",
        ];
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] log = [.. encoding.GetPreamble(), .. encoding.GetBytes(string.Join("\r\n", lines) + "\r\n")];
        TraceDelay Read(byte[] bytes) =>
            new TraceFile("p", "", null, null, null).Read(new TableSource("p", [], content: bytes), 1);
        Assert.Equal([double.NaN, 0.02, double.NaN, 0.04, double.NaN], Read(log).Delays);
        Assert.Contains("a second run of ping", Assert.Throws<InputException>(() => Read([.. log, .. log])).Message);
    }

    [Fact]
    public void Read_AsASpreadsheetsUnicodeText_GivesTheDelays()
    {
        using var sandbox = new Sandbox();
        File.WriteAllText(sandbox["lag.txt"], "Run 7\r\nrow\tdelay (µs)\r\n1\t12500\r\n2\t30000\r\n", Encoding.Unicode);
        Assert.Equal(
            [0.0125, 0.03],
            new TraceFile(sandbox["lag.txt"], "", null, null, null)
                .Read(0.5)
                .Delays.Select(delay => Math.Round(delay, 9))
        );
    }

    [Fact]
    public void Parse_AnyText_GivesUsableDelaysOrOurOwnError() =>
        Property
            .TextFrom(
                "delay(ms)",
                "time_s",
                "\n",
                "\n",
                "\n",
                ";",
                ",",
                " ",
                "\t",
                "\"",
                "1",
                "20",
                ".",
                "-",
                "e99",
                "seq",
                "nan",
                "12:00",
                "icmp_seq=",
                " time=1 ms",
                "#"
            )
            .Holds(
                text =>
                    Property.EndsWell<InputException>(() =>
                    {
                        TraceDelay trace = new TraceFile("lag.txt", "", null, "ms", null).Parse(text, 0.5);
                        Assert.InRange(trace.Mean, 0, 3600);
                        Assert.Contains(trace.Draw(1e6, 0.99, null), trace.Delays);
                    }),
                5000
            );
}

internal static class TraceText
{
    public static TraceDelay Parse(this TraceFile file, string text, double period) =>
        file.Read(new TableSource(file.Path, [], content: Encoding.UTF8.GetBytes(text)), period);
}
