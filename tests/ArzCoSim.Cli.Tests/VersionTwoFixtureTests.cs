namespace ArzCoSim.Cli.Tests;

public sealed class VersionTwoFixtureTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public VersionTwoFixtureTests() =>
        Child.Run(sandbox.Root, ["cp", "-r", Path.Combine(Sandbox.Repository, "tests", "fixtures", "v2", "."), "."]);

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("run", "estimate")]
    [InlineData("sweep", "curves")]
    [InlineData("validation", "measured-and-forecast")]
    [InlineData("cars", "platoons")]
    public void Folder_InThisRelease_GetsItsReport(string folder, string figure)
    {
        Run("report", folder);
        Assert.NotEmpty(Directory.GetFiles(sandbox[$"{folder}/figures"], $"{figure}*.png"));
    }

    [Fact]
    public void Recording_InThisRelease_IsValidated() =>
        Assert.Contains(
            "describes this traffic well",
            Run("validate", "recorded.yaml", "--out", "again", "--no-report")
        );

    private string Run(params string[] arguments) => Child.Run(sandbox.Root, [.. Child.ArzCoSim, .. arguments]);
}
