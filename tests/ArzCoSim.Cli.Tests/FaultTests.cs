using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Cli.Tests;

/// <summary>However a run ends, it gives the cause and the right exit code, keeps its data and leaves no SUMO.</summary>
public sealed class FaultTests : IDisposable
{
    private static readonly string[] Endless =
    [
        "run",
        "ring",
        "--set",
        "duration=24h",
        "--set",
        "controller.start=0",
        "--set",
        "measure.from=0",
        "--no-report",
        "--out",
        "run",
    ];
    private static readonly string[] Tiny =
    [
        "ring",
        "--set",
        "scenario.length=300m",
        "--set",
        "duration=30s",
        "--no-report",
    ];

    private readonly Sandbox sandbox = new();

    private List<int> Sumos =>
        Child.Mentioning($"{sandbox.Root}/").Intersect(Child.Mentioning("--remote-port")).ToList();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("sumo", "KILL", 1, "failed", "SUMO was killed by signal 9")]
    [InlineData("sumo", "STOP", 1, "failed", "SUMO did not answer for 5 s")]
    [InlineData("us", "INT", 130, "interrupted", "interrupted")]
    [InlineData("us", "TERM", 130, "interrupted", "interrupted")]
    public void Run_OnASignal_EndsInOrder(string target, string signal, int exitCode, string status, string cause)
    {
        using Child run = StartEndless("--set", "sumo.timeout=5s");
        Child.Signal(target == "us" ? run.Id : Assert.Single(Sumos), signal);
        Assert.Equal(exitCode, run.ExitCode);
        AssertEnded(run, status, cause, sandbox["run"]);
    }

    [Fact]
    public void Run_WhenWeAreKilled_TakesEvenAFrozenSumoAlongAndClaimsNothing()
    {
        using Child run = StartEndless();
        Child.Signal(Assert.Single(Sumos), "STOP");
        Child.Signal(run.Id, "KILL");
        Child.Await(() => Sumos.Count == 0, "SUMO's end");
        Assert.False(File.Exists(sandbox["run/summary.json"]));
    }

    [Theory]
    [InlineData("000000400700", "0", "in the middle of a message")]
    [InlineData("000000400700", "600", "did not answer")]
    [InlineData("7fffffff", "600", "claims a length of 2147483647 bytes")]
    [InlineData("00000007010203", "600", "not valid TraCI")]
    public void Run_WhenSumoSendsHalfAMessageOrNonsense_SaysSo(string reply, string stall, string cause)
    {
        string fake = Path.Combine(Sandbox.Repository, "tests", "ArzCoSim.Cli.Tests", "half_a_message.py");
        using var run = new Child(
            sandbox.Root,
            [
                .. Child.ArzCoSim,
                "run",
                .. Tiny,
                "--out",
                "run",
                "--set",
                $"sumo.binary={fake}",
                "--set",
                $"sumo.timeout={(cause == "did not answer" ? 1.5 : 60)}",
            ],
            ("REPLY", reply),
            ("STALL", stall)
        );
        Assert.Equal(1, run.ExitCode);
        Assert.Contains(cause, RunSummary.Load(sandbox["run"]).Error);
        Assert.Empty(Sumos);
    }

    [Fact]
    public void Run_WhenSumoRefusesToStart_ShowsItsOwnReason()
    {
        using var run = new Child(
            sandbox.Root,
            [.. Child.ArzCoSim, "run", .. Tiny, "--out", "run", "--", "--no-such-option"]
        );
        Assert.Equal(1, run.ExitCode);
        Assert.Contains("No option with the name 'no-such-option' exists", run.Errors);
        Assert.Equal("failed", RunSummary.Load(sandbox["run"]).Status);
    }

    [Fact]
    public void Run_WhenTheDiskFills_SaysSoAndKeepsWholeRows()
    {
        // A small file system that only this command sees. Its content is copied out before it vanishes.
        const string Script =
            "mkdir run && mount -t tmpfs -o size=600k none run && { \"$@\"; code=$?; cp -r run kept; exit $code; }";
        using var run = new Child(
            sandbox.Root,
            ["unshare", "--map-root-user", "--mount", "sh", "-c", Script, "sh", .. Child.ArzCoSim, .. Endless]
        );
        Assert.Equal(1, run.ExitCode);
        AssertEnded(run, "failed", "No space left on device", sandbox["kept"]);
    }

    [Fact]
    public void Runs_TwentyAtOnce_EachGetTheirOwnFolderAndSumo()
    {
        List<Child> runs =
        [
            .. Enumerable
                .Range(0, 20)
                .Select(i => new Child(sandbox.Root, [.. Child.ArzCoSim, "run", .. Tiny, "--seed", $"{1 + (i % 2)}"])),
        ];
        Assert.All(runs, run => Assert.True(run.ExitCode == 0, run.Errors));
        runs.ForEach(run => run.Dispose());
        var summaries = Directory
            .GetDirectories(sandbox["runs"])
            .CountBy(folder => File.ReadAllText(Path.Combine(folder, "summary.json")));
        Assert.Equal([10, 10], summaries.Select(summary => summary.Value));
        Assert.Empty(Sumos);
    }

    [Fact]
    public void Sweep_KilledAndGivenAgain_RepeatsNoFinishedRun()
    {
        string[] sweep =
        [
            .. Child.ArzCoSim,
            "sweep",
            "ring",
            "--set",
            "duration=100s",
            "--vary",
            "controller.gain=0.1,0.2",
            "--seeds",
            "3",
            "--jobs",
            "1",
            "--no-report",
        ];
        string[] Finished() =>
            Directory.Exists(sandbox["runs"])
                ? Directory.GetFiles(sandbox["runs"], "summary.json", SearchOption.AllDirectories)
                : [];
        using (var first = new Child(sandbox.Root, sweep))
        {
            Child.Await(() => Finished().Length > 0, "the first run");
            Child.Signal(first.Id, "KILL");
            Assert.Equal(137, first.ExitCode);
        }

        List<string> before = [.. Finished().SelectMany(summary => Sandbox.Listing(Path.GetDirectoryName(summary)))];
        Assert.InRange(Finished().Length, 1, 5);
        Child.Run(sandbox.Root, sweep);
        Assert.Empty(before.Except(Sandbox.Listing(sandbox["runs"])));
        Assert.Equal(
            Enumerable.Repeat("completed", 6),
            Sandbox
                .Csv(Path.Combine(Assert.Single(Directory.GetDirectories(sandbox["runs"])), "results.csv"))
                .Select(row => row["status"])
        );
    }

    private Child StartEndless(params string[] more)
    {
        // A shell's background job ignores SIGINT, and its children would inherit that.
        var run = new Child(sandbox.Root, ["env", "--default-signal=INT", .. Child.ArzCoSim, .. Endless, .. more]);
        Child.Await(
            () => new FileInfo(sandbox["run/commands.csv"]) is { Exists: true, Length: > 0 },
            "the first commands"
        );
        return run;
    }

    private void AssertEnded(Child run, string status, string cause, string folder)
    {
        RunSummary summary = RunSummary.Load(folder);
        Assert.Equal(status, summary.Status);
        Assert.Contains(cause, summary.Error);
        Assert.Contains(cause, run.Errors);
        Assert.DoesNotContain("   at ", run.Errors);
        Assert.InRange(summary.Metrics["speed_mean_mps"].Value, 3, 7);
        Assert.InRange(Sandbox.Csv(Path.Combine(folder, "commands.csv")).Count, 100, 1e7);
        Assert.Empty(Sumos);
        Assert.Contains("did not complete", File.ReadAllText(Reports.Report.Write(folder)));
    }
}
