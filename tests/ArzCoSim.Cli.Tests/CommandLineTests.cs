using System.Text.Json;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Cli.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("run missing.yaml", "missing.yaml: there is no such file")]
    [InlineData("run ring --set link.dealy=4s", "Did you mean 'link.delay'?")]
    [InlineData("run ring --set link.delay=-1s", "--set link.delay: '-1s' is out of range")]
    [InlineData("compare ring --set vehicles.acc_share=150%", "from 0% to 100%")]
    [InlineData("compare ring --laws none,magic", "'magic' is not one of")]
    [InlineData("run ring --seed x", "not a whole number")]
    [InlineData("run ring --sede 2", "'--sede' is not understood")]
    [InlineData("run ring --attach 8813", "HOST:PORT")]
    [InlineData("run ring --set scenario.stretch.to=e4", "edge 'e4' is not in ring.net.xml")]
    [InlineData("sweep ring", "nothing to vary")]
    [InlineData("init missing.sumocfg", "does not exist")]
    [InlineData("report .", "it has none of summary.json")]
    [InlineData("serve --host 0.0.0.0", "needs TLS")]
    public void BadInput_OfAnyCommand_GivesExitCode2AndOneLineAndWritesNothing(string arguments, string expected)
    {
        using var child = new Child(sandbox.Root, [.. Child.ArzCoSim, .. arguments.Split(' ')]);
        Assert.Equal(2, child.ExitCode);
        Assert.Contains(expected, Assert.Single(child.Errors.TrimEnd().Split('\n')));
        Assert.Empty(Sandbox.Listing(sandbox.Root));
    }

    [Fact]
    public void Compare_OnTheRing_CalmsTheWaveAndDrawsIt()
    {
        string output = Run("compare", "ring", "--seeds", "1", "--out", "out");
        var rows = Sandbox.Csv(sandbox["out/results.csv"]).ToDictionary(row => row["law"]);
        double Ratio(string law) => rows[law].Number("speed_std_mps") / rows["none"].Number("speed_std_mps");
        Assert.Equal(["none", "uncompensated", "predictor", "matched"], rows.Keys);
        Assert.InRange(Ratio("predictor"), 0, 0.25);
        Assert.InRange(Ratio("matched"), 0.8, 1.2);
        Assert.InRange(rows["predictor"].Number("speed_mean_mps"), rows["none"].Number("speed_mean_mps"), 10);
        Assert.Equal(1.5, rows["predictor"].Number("time_gap_mean_s"), 0.05);
        Assert.Contains("the predictor calmed the traffic on this one seed", output);
        Assert.InRange(new FileInfo(sandbox["out/figures/speed.png"]).Length, 50_000, 5_000_000);
    }

    [Fact]
    public void Compare_OfTheRivals_CalmsTheWaveWithNoLink()
    {
        Run(
            "compare",
            "ring",
            "--laws",
            "follower-stopper,pi-saturation",
            "--seeds",
            "1",
            "--set",
            "link.downlink.loss=100%",
            "--set",
            "duration=600s",
            "--set",
            "controller.start=300s",
            "--out",
            "out",
            "--no-report"
        );
        Assert.All(Sandbox.Csv(sandbox["out/results.csv"]), row =>
            Assert.True(row.Number("speed_std_mps") < 0.9 && row["collisions"] == "0" && row["commands_issued"] == "0")
        );
    }

    [Fact]
    public void Run_UnderAGermanOrTurkishLocale_GivesTheSameBytes()
    {
        sandbox.Write(
            "my.yaml",
            "scenario: {builtin: RING, length: 0.3 km}\nduration: 1 MIN\ncontroller: {law: PREDICTOR, gain: 0.15}"
        );
        string[] tables =
        [
            .. ((string[])["C", "de_DE.UTF-8", "tr_TR.UTF-8"]).Select(locale =>
            {
                Child.Run(
                    sandbox.Root,
                    [.. Child.ArzCoSim, "run", "my.yaml", "--out", locale, "--no-report"],
                    ("LC_ALL", locale),
                    ("LANG", locale)
                );
                return string.Concat(
                    ((string[])["summary.json", "fields.csv", "commands.csv", "experiment.yaml"]).Select(file =>
                        File.ReadAllText(sandbox[$"{locale}/{file}"])
                    )
                );
            }),
        ];
        Assert.Single(tables.Distinct());
    }

    [Fact]
    public void InitThenCheck_OnSumosRampScenario_ExplainsWhatWouldRun()
    {
        Run("init", Sandbox.Game("ramp.sumocfg"));
        string explanation = Run("check", "ramp.yaml");
        Assert.All(
            (string[])
                [
                    "gneE2 offramp gneE3 gneE7 gneE8 gneE11",
                    "15% of the passenger cars",
                    "rounded to 0.6 s",
                    new Sumo.Processes.SumoInstallation(null).Describe(),
                ],
            text => Assert.Contains(text, explanation)
        );
        using var again = new Child(sandbox.Root, [.. Child.ArzCoSim, "init", Sandbox.Game("ramp.sumocfg")]);
        Assert.Equal(2, again.ExitCode);
    }

    [Fact]
    public void Paper_WithNoSumoOnThePath_WritesItsFixedKeys()
    {
        Child.Run(
            sandbox.Root,
            [
                Sumo.Processes.SumoInstallation.OnPath("dotnet"),
                Child.ArzCoSim[1],
                "paper",
                "--out",
                "out",
                "--no-report",
            ],
            ("PATH", sandbox.Root),
            ("SUMO_HOME", "")
        );
        using var paper = JsonDocument.Parse(File.ReadAllText(sandbox["out/paper.json"]));
        Assert.All((string[])["travel_time", "fuel", "comfort"], key =>
            Assert.InRange(paper.RootElement.GetProperty("improvement_percent").GetProperty(key).GetDouble(), 3, 100)
        );
    }

    [Fact]
    public void Gui_OnAVirtualScreen_GivesTheSameNumbers()
    {
        string[] run =
        [
            "run",
            "ring",
            "--set",
            "scenario.length=300m",
            "--set",
            "duration=15s",
            "--set",
            "link.delay=1s",
            "--no-report",
        ];
        Child.Run(sandbox.Root, ["xvfb-run", "-a", .. Child.ArzCoSim, .. run, "--gui", "--out", "gui"]);
        Run([.. run, "--out", "plain"]);
        Assert.Contains("sumo-gui", File.ReadAllText(sandbox["gui/run.log"]));
        Assert.Equal(
            [new("emergency_brakings", null), new("vehicles_removed", null)],
            RunSummary.Load(sandbox["gui"]).Metrics.Except(RunSummary.Load(sandbox["plain"]).Metrics)
        );
    }

    [Fact]
    public void CSharpExample_WithItsOwnLaw_CalmsTheRingAndGetsAVerdict()
    {
        string output = Child.Run(sandbox.Root, ["dotnet", Child.Built("OwnLaw"), "out", "1"]);
        var std = Sandbox
            .Csv(sandbox["out/results.csv"])
            .ToDictionary(row => row["law"], row => row.Number("speed_std_mps"));
        Assert.All((string[])["predictor", "speed-ahead"], law => Assert.InRange(std[law], 0, std["none"] / 2));
        Assert.Contains("'speed-ahead'", output);
        Assert.Contains("speed-ahead", File.ReadAllText(sandbox["out/report.html"]));
    }

    [Fact]
    public void Version1Fixtures_InThisRelease_OpenWhole()
    {
        Child.Run(sandbox.Root, ["cp", "-r", Path.Combine(Sandbox.Repository, "tests", "fixtures", "v1"), "v1"]);
        Assert.All((string[])["run", "sweep"], folder => Assert.Contains("report.html", Run("report", $"v1/{folder}")));
        Assert.All((string[])["trajectories", "speed", "gap", "commands"], figure =>
            Assert.True(File.Exists(sandbox[$"v1/run/figures/{figure}.png"]))
        );
        using var stored = JsonDocument.Parse(File.ReadAllText(sandbox["v1/run/summary.json"]));
        RunResult opened = RunResult.Open(sandbox["v1/run"]);
        Assert.Equal(
            stored
                .RootElement.GetProperty("metrics")
                .EnumerateObject()
                .Select(metric => (metric.Name, metric.Value.Deserialize<double?>())),
            opened.Metrics.Select(metric => (metric.Key, metric.Value))
        );

        // The short file, with its trace and calibration, and the resolved one, which has every key of version 1.
        Run("run", "v1/experiment.yaml", "--out", "written", "--no-report");
        Run("run", "v1/run/experiment.yaml", "--out", "resolved", "--no-report");
        Assert.Equal(opened.Metrics["commands_issued"], RunResult.Open(sandbox["resolved"]).Metrics["commands_issued"]);
        Assert.InRange(RunResult.Open(sandbox["written"]).Metrics["command_age_mean_s"].Value, 0.1, 0.5);
    }

    private string Run(params string[] arguments) => Child.Run(sandbox.Root, [.. Child.ArzCoSim, .. arguments]);
}
