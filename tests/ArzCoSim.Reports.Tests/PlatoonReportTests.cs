using ArzCoSim.Reports.Stored;

namespace ArzCoSim.Reports.Tests;

public sealed class PlatoonReportTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Maps_OfAPlatoonOnALongRoad_FollowItsCars()
    {
        sandbox.Write(
            "brake.csv",
            "Time,Velocity\n"
                + string.Concat(Enumerable.Range(0, 121).Select(time => $"{time},{Math.Clamp(120 - time, 10, 20)}\n"))
        );
        string page = Run("--set", "scenario.leader=brake.csv", "--set", "scenario.leader_unit=m/s");
        Assert.Contains("Leader: the drive in brake.csv", page);
        Assert.DoesNotContain("a synthetic drive", page);

        var fields = Sandbox.Csv(sandbox["run/fields.csv"]);
        Assert.True(fields.Count(row => row["speed_mps"].Length > 0) > 0.95 * fields.Count);

        // At the end the first of the 30 cars has slowed with the leader, and the wave has not reached the last.
        FieldMap speed = PlatoonMaps.ByCar(Assert.Single(LaneMaps.Load(sandbox["run"]))).Speed;
        Assert.Equal((-30, -1), (speed.Positions[0], speed.Positions[^1]));
        Assert.Equal(10, speed.Values[29, speed.Times.Length - 1], 0.7);
        Assert.Equal(20, speed.Values[0, speed.Times.Length - 1], 0.7);
    }

    [Fact]
    public void Report_BehindTheSyntheticLeader_SaysSoOnThePageAndInTheFigure()
    {
        Assert.Contains("Leader: a synthetic drive", Run("--set", "duration=20s"));
        Assert.Contains("a synthetic drive", File.ReadAllText(sandbox["run/figures/speed.svg"]));
    }

    [Theory]
    [InlineData("fitted", "with fitted gains", "default ACC")]
    [InlineData("ACC", "default ACC, which is quick", "fitted gains")]
    public void Report_OfEitherKindOfAcc_SaysWhichItIs(string model, string said, string unsaid)
    {
        string page = Run("--set", "duration=20s", "--set", $"vehicles.acc_model={model}");
        Assert.Contains(said, page);
        Assert.DoesNotContain(unsaid, page);
    }

    [Fact]
    public void Compare_WithFittedCars_AddsTheGapPlannerAndDrawsOneOfItsCars()
    {
        string[] small = ["--set", "scenario.followers=50", "--set", "duration=150s", "--seeds", "1"];
        Child.Run(sandbox.Root, [.. Child.ArzCoSim, "compare", "platoon", .. small, "--out", "out"]);
        Assert.Equal(
            ["none", "uncompensated", "predictor", "matched", "gap-planner"],
            Sandbox.Csv(sandbox["out/results.csv"]).Select(row => row["law"])
        );
        string figure = File.ReadAllText(Assert.Single(Directory.GetFiles(sandbox["out/figures"], "one-car*.svg")));
        Assert.All(["its leader", "the car", "gap sent", "gap in use"], line => Assert.Contains(line, figure));
    }

    private string Run(params string[] more)
    {
        Child.Run(
            sandbox.Root,
            [
                .. Child.ArzCoSim,
                "run",
                "platoon",
                "--set",
                "scenario.followers=30",
                "--set",
                "controller.law=none",
                .. more,
                "--out",
                "run",
            ]
        );
        return File.ReadAllText(sandbox["run/report.html"]);
    }
}
