using ArzCoSim.Studies.Experiments;

namespace ArzCoSim.Studies.Tests;

public sealed class VersionTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("version: 1\nscenario: {builtin: ring}")]
    [InlineData("scenario: {builtin: ring}")]
    [InlineData("name: ring")]
    public void File_OfVersionOneOrNone_IsTheBuiltInSetToVersionOne(string text) =>
        Assert.Equal(
            Experiment.Load("ring").With("version", "1").ToYaml(),
            Experiment.Load(sandbox.Write("ring.yaml", text)).ToYaml()
        );

    [Fact]
    public void VersionOne_ForEveryKeyOfTheLoop_HasTheValueThatTheFirstReleaseStored()
    {
        var stored = Experiment.Load(
            Path.Combine(Sandbox.Repository, "tests", "fixtures", "v1", "run", "experiment.yaml")
        );
        Experiment defaults = Experiment.Load("ring").With("version", "1");
        Key<double>[] keys =
        [
            Keys.MinGap,
            Keys.MaxGap,
            Keys.Ramp,
            Keys.TrimTime,
            Keys.CriticalDensity,
            Keys.Cell,
            Keys.Bandwidth,
        ];
        Assert.All(keys, key => Assert.Equal(stored.Get(key), defaults.Get(key)));
        Assert.Equal(stored.Get(Keys.Relaxation), defaults.Get(Keys.Relaxation));
        Assert.Equal(Keys.OfLaws.Read(stored), Keys.OfLaws.Read(defaults));
        Assert.Equal("uniform", stored.Get(Keys.OperatingPoint));
    }

    [Fact]
    public void VersionTwo_WhereItDiffersFromVersionThree_HasTheValuesOfItsRelease()
    {
        static string[] Resolved(string version) =>
            Experiment.Load("platoon").With("version", version).ToYaml().Split('\n', StringSplitOptions.TrimEntries);
        Assert.Equal(
            [
                "version: 2",
                "acc_model: ACC",
                "relaxation: 11.2 s",
                "gain: 0.15 /s",
                "cancellation: 30%",
                "anticipation: 0.15 /s",
            ],
            Resolved("2").Except(Resolved("3"))
        );
    }

    [Fact]
    public void BuiltIns_AllOfThem_AreVersionThree() =>
        Assert.All(ExperimentSource.BuiltInNames, name => Assert.Equal(3, Experiment.Load(name).Get(Keys.Version)));

    [Fact]
    public void NewKey_InAFileOfVersionOne_Works() =>
        Assert.Equal(
            "local",
            Experiment
                .Load(sandbox.Write("a.yaml", "version: 1\ncontroller: {operating_point: local}"))
                .Get(Keys.OperatingPoint)
        );
}
