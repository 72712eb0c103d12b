using ArzCoSim.Input;
using ArzCoSim.Roads;
using ArzCoSim.Studies.Plants;

namespace ArzCoSim.Studies.Tests;

/// <summary>One drive, 10 m/s rising by 0.5 m/s² for 10 s, as different loggers would write it.</summary>
public sealed class DriveFileTests : IDisposable
{
    private readonly Sandbox sandbox = new();
    private readonly Warnings warnings = [];

    [Theory]
    [InlineData("t,v_mps", "{0},{1}", 0, 1, 1, null)]
    [InlineData("Time,Velocity", "{0},{1}", 0, 1, 3.6, "km/h")]
    [InlineData(
        ",Time,Velocity,Acceleration,RelativeVelocity,SpaceGap",
        "7,{0},{1},0.5,-2,",
        1615580000.25,
        1,
        3.6,
        "km/h"
    )]
    [InlineData("timestamp\tspeedLimit\tvehicleSpeedKph", "{0}\t120\t{1}", 1615580000.25, 1000, 3.6, null)]
    [InlineData("Speed [mph];Time (ms)", "{1};{0}", 30, 1000, 3600 / 1609.344, null)]
    [InlineData("A drive\n\ntime,speed\ns,km/h", "{0},{1}", 0, 1, 3.6, null)]
    public void Read_AsLoggersWriteIt_GivesTheSameDrive(
        string header,
        string row,
        double origin,
        double ticks,
        double scale,
        string unit
    )
    {
        double[] uneven = [0, 0.13, 0.5, 1.7, 2, 3.9, 5, 6.25, 8, 9.95, 10];
        IEnumerable<string> rows = uneven.Select(time =>
            string.Format(null, row, (origin + time) * ticks, (10 + (0.5 * time)) * scale)
        );
        AssertIsTheDrive(Read(string.Join("\r\n", [header, .. rows]), unit));
        Assert.Empty(warnings);
    }

    [Fact]
    public void Read_NewestFirstWithDatesAndDecimalCommas_GivesTheSameDrive() =>
        AssertIsTheDrive(Read("Zeit;Geschwindigkeit (km/h)\n2026-03-02 00:00:04;54,0\n2026-03-01 23:59:54;36,0"));

    [Theory]
    [InlineData("time,speed_mps\n0,10\n1,\n2,NaN\n9,14.5\n10,15", "the longest is the 9 s before line 5")]
    [InlineData(
        "time,speed,gps_speed\n0,10,1\n2,11,1\n4,12,1\n6,13,1\n8,14,1\n10,15,1",
        "from 'speed', and not from 'gps_speed'"
    )]
    [InlineData("0,10\n2,11\n4,12\n6,13\n8,14\n10,15", "column 2 is taken for the speed")]
    public void Read_WithSomethingToAssume_SaysWhat(string text, string said)
    {
        AssertIsTheDrive(Read(text, "m/s"));
        Assert.Contains(warnings, warning => warning.Contains(said, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("time,speed\n0,10\n1,95", null, "whose values reach 95. Set leader_unit")]
    [InlineData("time,speed\n0,10\n1,95", "m/s", "drive.csv:3: a speed of 95 m/s")]
    [InlineData("time,speed\n0,10\n1,-1", "m/s", "drive.csv:3: a speed of -1 m/s")]
    [InlineData("time,speed_kmh\n0,10\n1,9", "mph", "km/h, and leader_unit says mph")]
    [InlineData(
        "time,gps_speed,can_speed\n0,1,1\n1,1,1",
        "m/s",
        "Set leader_column to one of 'gps_speed', 'can_speed'"
    )]
    [InlineData("gps_time,sys_time,speed\n0,1,1\n1,2,1", "m/s", "Set leader_time_column")]
    [InlineData("time,speed\n0,10\n100,10\n200,10", "m/s", "step by 100, and no header gives their unit")]
    [InlineData("time,speed\n0,10\n1,10\n2,10\n0,10\n1,10", "m/s", "drive.csv:5: the time runs back")]
    [InlineData("time,speed\n0,10\n0,20\n1,10\n1,20", "m/s", "Keep one car")]
    [InlineData("time,speed\n0,10\n1,10\n2,10\n900,10", "m/s", "drive.csv:5: no speed was recorded in the 898 s")]
    [InlineData("time,speed\n0,\n1,\n9,", "m/s", "column 'speed' has no numbers")]
    [InlineData("time,speed\n,1\nNaN,2\n,3", "m/s", "column 'time' has no numbers")]
    [InlineData("time,speed\n8h00,1\n8h01,2", "m/s", "drive.csv:2: '8h00' in column 'time' is not a time. Times are")]
    [InlineData("time,speed\n0,10\n1,10", "m/s", "lasts 1 s")]
    public void Read_WhatIsUnclearOrWrong_NamesTheCause(string text, string unit, string said) =>
        Assert.Contains(said, Assert.Throws<InputException>(() => Read(text, unit)).Message);

    [Fact]
    public void Read_WithTheColumnsNamed_TakesThose() =>
        AssertIsTheDrive(
            new DriveFile(
                sandbox.Write("drive.csv", "a,b,Tacho (km/h),speed\n1,0,36,0\n2,10000,54,0"),
                "leader",
                warnings
            )
            {
                Column = "tacho",
                TimeColumn = "2",
                TimeUnit = "ms",
            }.Read()
        );

    [Theory]
    [InlineData("{0:yyyy.MM.dd_HH.mm.ss}")]
    [InlineData("{0:yyyy-MM-dd_HH-mm-ss}")]
    [InlineData("{0:yyyyMMdd_HHmmss}")]
    [InlineData("{0:yyyyMMddHHmmss}")]
    [InlineData("{0:dd-MMM-yyyy HH:mm:ss}.250")]
    [InlineData("{0:ddd MMM dd HH:mm:ss} GMT+01:00 {0:yyyy}")]
    [InlineData("{0:M/d/yyyy h:mm:ss tt}")]
    [InlineData("{0:dd.MM.yy HH:mm:ss}")]
    [InlineData("{0:HH:mm:ss}")]
    [InlineData("{0:HHmmss}.00")]
    [InlineData("{0:mm:ss}.5")]
    [InlineData("{0:mm:ss}")]
    public void Read_StampsInAnyFormThroughMidnight_GiveTheSameDrive(string stamp)
    {
        var start = new DateTime(2026, 3, 1, 23, 59, 55);
        IEnumerable<string> rows = Enumerable
            .Range(0, 11)
            .Select(second => $"{string.Format(null, stamp, start.AddSeconds(second))},31.5,{10 + (0.5 * second)}");
        AssertIsTheDrive(Read(string.Join('\n', ["GPS Time, Altitude,Speed (OBD)(m/s)", .. rows])));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("Time", null, 299, 1)]
    [InlineData("Time", "mm:ss", 299, 0)]
    [InlineData("Time (mm:ss)", null, 299, 0)]
    [InlineData("Time", "hh:mm", 17940, 0)]
    public void Read_TimesOfTwoFields_AreMinutesUnlessTheUserSaysHours(
        string name,
        string format,
        double duration,
        int doubts
    )
    {
        IEnumerable<string> rows = Enumerable.Range(0, 300).Select(i => $"{i / 60:00}:{i % 60:00},15");
        string path = sandbox.Write("drive.csv", string.Join('\n', [$"{name},v_mps", .. rows]));
        Assert.Equal(
            duration,
            new DriveFile(path, "leader", warnings) { TimeFormat = format }
                .Read()
                .Duration
        );
        Assert.Equal(doubts, warnings.Count(text => text.Contains("Set leader_time_format to mm:ss or hh:mm")));
    }

    // 20 m/s eastwards at 60° north, where a degree of longitude is half as long as at the equator.
    [Theory]
    [InlineData("Odometer (km),note", 0.02, "km/h", null)]
    [InlineData("Odometer (km),note", 0.02, "mph", "by column 'Odometer (km)' the car goes 0.62 times as far")]
    [InlineData("LongitudeGPS,LatitudeGPS", 20 / 55_597.5, "km/h", null)]
    [InlineData("LongitudeGPS,LatitudeGPS", 20 / 55_597.5, "mph", "the car goes 0.62 times as far")]
    public void Read_WithItsPlaces_HoldsTheSpeedsAgainstThem(string columns, double step, string unit, string said)
    {
        Read(
            string.Join(
                '\n',
                [$"time,speed,{columns}", .. Enumerable.Range(0, 60).Select(i => $"{i},72,{11 + (i * step)},60")]
            ),
            unit
        );
        Assert.Equal(said is null ? 0 : 1, warnings.Count());
        Assert.All(warnings, warning => Assert.Contains(said, warning));
    }

    [Fact]
    public void Check_OfAPlatoon_SaysWhatItUnderstoodOfTheDrive()
    {
        Experiment platoon = Experiment
            .Load("platoon")
            .With("scenario.followers", "2")
            .With("scenario.leader", Path.Combine(Sandbox.Repository, "tests", "fixtures", "drive.xlsx"));
        Assert.EndsWith(
            "drive.xlsx: 60 s and 902 m at a median of 15.0 m/s; the speed from column 'Speed (km/h)', in km/h; the time from column 'Time', as dates and times",
            Explanation.OfRun(platoon, warnings).Single(fact => fact.Topic == "Drive").Text
        );
    }

    public void Dispose() => sandbox.Dispose();

    private static void AssertIsTheDrive(Drive drive)
    {
        Assert.Equal(10, drive.Duration);
        Assert.All(drive.Speeds.Index(), each => Assert.Equal(10 + (0.05 * each.Index), each.Item, 1e-4));
    }

    private Drive Read(string text, string unit = null) =>
        new DriveFile(sandbox.Write("drive.csv", text), "leader", warnings) { Unit = unit }.Read();
}
