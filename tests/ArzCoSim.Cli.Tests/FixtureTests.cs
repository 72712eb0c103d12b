namespace ArzCoSim.Cli.Tests;

/// <summary>The stored files of versions 2 and 3 open in this release.</summary>
public sealed class FixtureTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public FixtureTests() =>
        Child.Run(sandbox.Root, ["cp", "-r", Path.Combine(Sandbox.Repository, "tests", "fixtures", "."), "."]);

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("v2/run", "estimate")]
    [InlineData("v2/sweep", "curves")]
    [InlineData("v2/validation", "measured-and-forecast")]
    [InlineData("v2/cars", "platoons")]
    [InlineData("v3/run", "estimate")]
    [InlineData("v3/sweep", "curves")]
    [InlineData("v3/cars", "platoons")]
    public void Folder_InThisRelease_GetsItsReport(string folder, string figure)
    {
        Run("report", folder);
        Assert.NotEmpty(Directory.GetFiles(sandbox[$"{folder}/figures"], $"{figure}*.png"));
    }

    [Fact]
    public void Scorecard_InThisRelease_GetsItsReport()
    {
        Run("report", "v3/scorecard");
        Assert.Contains("three-gaps", File.ReadAllText(sandbox["v3/scorecard/report.html"]));
    }

    [Theory]
    [InlineData("v3/experiment.yaml")]
    [InlineData("v3/run/experiment.yaml")]
    public void Experiment_InThisRelease_Runs(string file)
    {
        Run("run", file, "--out", "again", "--no-report");
        Assert.Equal(
            File.ReadAllText(sandbox["v3/run/experiment.yaml"]),
            File.ReadAllText(sandbox["again/experiment.yaml"])
        );
        Assert.Equal(20, Sandbox.Csv(sandbox["again/car.csv"])[^1].Number("time_s"));
    }

    [Fact]
    public void Recording_InThisRelease_IsValidated() =>
        Assert.Contains(
            "describes this traffic well",
            Run("validate", "v2/recorded.yaml", "--out", "again", "--no-report")
        );

    private string Run(params string[] arguments) => Child.Run(sandbox.Root, [.. Child.ArzCoSim, .. arguments]);
}
