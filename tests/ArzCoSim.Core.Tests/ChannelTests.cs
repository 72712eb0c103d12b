using ArzCoSim.Link;
using CsCheck;
using MathNet.Numerics.Statistics;

namespace ArzCoSim.Core.Tests;

public class ChannelTests
{
    [Theory]
    [InlineData("constant", 0.25, 0, 0.25)]
    [InlineData("uniform", 0.4, 0.17321, 0.1)]
    [InlineData("normal", 2, 0.3, 0)]
    [InlineData("log-normal", 0.5, 0.4, 0)]
    [InlineData("gamma", 0.5, 0.28284, 0.1)]
    public void Send_ByEachDistribution_HasItsMeanSpreadAndMinimum(string kind, double mean, double spread, double min)
    {
        DelayModel model = kind switch
        {
            "constant" => new ConstantDelay(0.25),
            "uniform" => new UniformDelay(0.1, 0.7),
            "normal" => new NormalDelay(2, 0.3),
            "log-normal" => new LogNormalDelay(0.5, 0.4),
            _ => new GammaDelay(0.1, 0.5, 2),
        };
        double[] delays = [.. Send(new ChannelSettings { Delay = model }, 100_000).Select(each => each.Delay)];
        Assert.Equal(mean, delays.Mean(), 0.01 * mean);
        Assert.Equal(spread, delays.StandardDeviation(), (0.02 * spread) + 1e-9);
        Assert.InRange(delays.Min(), min, mean);
        Assert.Equal(mean, model.Mean, 1e-12);
    }

    [Fact]
    public void Send_OnASchedule_FollowsIt() =>
        Assert.Equal(
            [1, 1, 1, 1, 3, 3, 0.2, 0.2],
            Send(new ChannelSettings { Delay = new ScheduledDelay([1, 2, 3], [1, 3, 0.2]) }, 8)
                .Select(each => each.Delay)
        );

    [Fact]
    public void Send_OnATrace_PlaysItInOrderFromEachVehiclesOwnStart()
    {
        var settings = new ChannelSettings
        {
            Delay = new TraceDelay([.. Enumerable.Range(0, 1000).Select(i => i / 1000.0)], 0.1),
        };
        int[][] rows =
        [
            .. Enumerable
                .Range(1, 10)
                .Select(key =>
                    Send(settings, 400, (ulong)key).Select(each => (int)Math.Round(1000 * each.Delay)).ToArray()
                ),
        ];
        Assert.All(rows, row =>
            Assert.All(row.Zip(row.Skip(1)), pair => Assert.Equal((pair.First + 5) % 1000, pair.Second))
        );
        Assert.Equal(10, rows.Select(row => row[0]).Distinct().Count());
    }

    [Theory]
    [InlineData(0.2, 0, 0.1 / 0.8)]
    [InlineData(0.2, 5, 5)]
    [InlineData(0.6, 8, 8)]
    public void Send_WithLoss_HasItsRateAndBurstLength(double loss, double burst, double expectedBurst)
    {
        bool[] lost =
        [
            .. Send(new ChannelSettings { Loss = loss, Burst = burst }, 3_000_000, everyMs: 100)
                .Select(each => each.Fate == Fate.Lost),
        ];
        int bursts = lost.Zip(lost.Skip(1)).Count(pair => !pair.First && pair.Second);
        Assert.Equal(loss, lost.Count(each => each) / (double)lost.Length, 0.01);
        Assert.Equal(expectedBurst, 0.1 * lost.Count(each => each) / bursts, 0.04 * expectedBurst);
    }

    [Fact]
    public void Send_WhateverWasSentBefore_MeetsTheSameLag()
    {
        var settings = new ChannelSettings
        {
            Delay = new GammaDelay(0.1, 1, 2),
            Loss = 0.3,
            Burst = 2,
        };
        Assert.Equal(Send(settings, 9000).Where((_, i) => i % 7 == 0), Send(settings, 1286, everyMs: 3500));
    }

    [Fact]
    public void Send_InAnOutage_FailsOnlyAtItsTimeAndPlace()
    {
        var channel = new Channel(new ChannelSettings { Outages = [new Outage(10, 20, 100, 200)] }, 1);
        (long, double)[] tries = [(9_900, 150), (10_000, 150), (15_000, 99), (19_900, 200), (20_000, 150)];
        Assert.Equal(
            [false, true, false, true, false],
            tries.Select(each => channel.Send(each.Item1, each.Item2, out _) == Fate.Outage)
        );
    }

    [Fact]
    public void Queue_AnyMessages_GivesEachOnceInOrderAndNeverEarly() =>
        Gen.Long[0, 50]
            .Array[0, 200]
            .Holds(due =>
            {
                var queue = new MessageQueue<int>();
                due.Index().ToList().ForEach(each => queue.Add(each.Index, each.Item));
                var taken = new List<int>();
                for (long now = 0; now <= 50; now++)
                {
                    while (queue.TryTake(now, out int message))
                    {
                        Assert.Equal(now, due[message]);
                        taken.Add(message);
                    }
                }

                Assert.Equal(Enumerable.Range(0, due.Length).OrderBy(i => due[i]), taken);
            });

    private static IEnumerable<(Fate Fate, double Delay)> Send(
        ChannelSettings settings,
        int count,
        ulong key = 1,
        long everyMs = 500
    )
    {
        var channel = new Channel(settings, key);
        return Enumerable
            .Range(0, count)
            .Select(i => (channel.Send(i * everyMs, 0, out long arrivalMs), (arrivalMs - (i * everyMs)) / 1000.0));
    }
}
