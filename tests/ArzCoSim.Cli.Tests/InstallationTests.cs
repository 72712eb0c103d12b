using ArzCoSim.Studies.Runs;
using ArzCoSim.Sumo.Processes;

namespace ArzCoSim.Cli.Tests;

/// <summary>Real SUMO behind wrapper scripts, as pip and module systems install it.</summary>
public sealed class InstallationTests : IDisposable
{
    private static readonly string RealSumo = new SumoInstallation(null).Find("sumo");

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Compare_UnderAWrapper_LeavesItItsOwnHomeAndAsksForTheOptionsOnce()
    {
        // This emission class is read from the data folder.
        Corridor.Write(
            sandbox,
            "<vType id='car' emissionClass='PHEMlight/PC_G_EU4'/><flow id='f' type='car' from='main' to='slow' period='2'/>",
            "<step-length v='0.5'/><end v='10'/>"
        );
        Wrap($"export SUMO_HOME=\"${{SUMO_HOME-{SumoInstallation.HomeOf(RealSumo)}}}\"\nexec '{RealSumo}' \"$@\"");
        sandbox.Write("e.yaml", "scenario: {sumocfg: s/s.sumocfg, stretch: [main]}");
        Child.Run(
            sandbox.Root,
            [
                .. Child.ArzCoSim,
                "compare",
                "e.yaml",
                "--laws",
                "none,fixed",
                "--seeds",
                "2",
                "--jobs",
                "1",
                "--no-report",
                "--out",
                "out",
                "--",
                "--seed",
                "5",
            ],
            ("SUMO_HOME", ""),
            ("PATH", $"{sandbox["venv/bin"]}:{Environment.GetEnvironmentVariable("PATH")}")
        );
        Assert.Equal(["5", "6"], Sandbox.Csv(sandbox["out/results.csv"]).Select(row => row["seed"]).Distinct().Order());
        Assert.Single(File.ReadAllLines(sandbox["calls"]), call => call.Contains("--save-template"));
    }

    [Fact]
    public void Run_WhenSumoAborts_QuotesItsLastWords()
    {
        string sumo = Wrap(
            "echo 'Warning: harmless' >&2\necho 'sumo: MSCFModel.cpp:1: Assertion failed.' >&2\nkill -ABRT $$"
        );
        using var run = new Child(
            sandbox.Root,
            [.. Child.ArzCoSim, "run", "ring", "--set", $"sumo.binary={sumo}", "--no-report", "--out", "run"]
        );
        Assert.Equal(1, run.ExitCode);
        Assert.Equal(
            "SUMO was killed by signal 6. Its last words in sumo.log: sumo: MSCFModel.cpp:1: Assertion failed.",
            RunSummary.Load(sandbox["run"]).Error
        );

        // A built-in scenario starts no process to ask for the options.
        Assert.Single(File.ReadAllLines(sandbox["calls"]));
    }

    [Theory]
    [InlineData("env/bin/python", "env/pyvenv.cfg", "env/bin", "env/lib/python3.12/site-packages/sumo")]
    [InlineData("env/Scripts/python", "env/pyvenv.cfg", "env/Scripts", "env/Lib/site-packages/sumo")]
    [InlineData("env/python", "env/conda-meta/history", "env/Scripts", "env/Lib/site-packages/sumo")]
    [InlineData("env/python", "env/conda-meta/history", "env/Library/bin", "env/Library")]
    [InlineData("env/bin/python", "env/conda-meta/history", "env/bin", "env")]
    public void Run_FromAnEnvironmentThatIsNotActivated_StartsItsOwnSumoPastPipsWrapper(
        string python,
        string mark,
        string commands,
        string home
    )
    {
        sandbox.Write(mark, "");
        Wrap("echo 'Error: the wrapper was started' >&2; exit 1", $"{commands}/sumo");
        Wrap($"echo \"$SUMO_HOME\" >home; exec '{RealSumo}' \"$@\"", $"{home}/bin/sumo");
        sandbox.Write($"{home}/data/xsd/routes_file.xsd", "");
        using Child run = RunRing(("ARZCOSIM_PYTHON", sandbox[python]));
        Assert.True(run.ExitCode == 0, run.Errors);
        Assert.Equal(sandbox[home], File.ReadAllText(sandbox["run/sumo/home"]).Trim());
    }

    [Fact]
    public void Run_FromASystemsPython_KeepsTheSumoOnPath()
    {
        Wrap("exit 1", "usr/bin/sumo");
        using Child run = RunRing(("ARZCOSIM_PYTHON", sandbox["usr/bin/python"]));
        Assert.True(run.ExitCode == 0, run.Errors);
    }

    private Child RunRing(params (string, string)[] environment) =>
        new(
            sandbox.Root,
            [.. Child.ArzCoSim, "run", "ring", "--set", "duration=2 s", "--no-report", "--out", "run"],
            [("SUMO_HOME", ""), .. environment]
        );

    private string Wrap(string script, string place = "venv/bin/sumo")
    {
        string path = sandbox.Write(place, $"#!/bin/sh\nulimit -c 0\necho \"$*\" >>'{sandbox["calls"]}'\n{script}\n");
        Child.Run(sandbox.Root, ["chmod", "+x", path]);
        return path;
    }
}
