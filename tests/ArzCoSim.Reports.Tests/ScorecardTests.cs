using ArzCoSim.Metrics;
using ArzCoSim.Studies;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.Scorecards;
using ArzCoSim.Studies.Sweeps;
using MathNet.Numerics.Distributions;
using PuppeteerSharp;

namespace ArzCoSim.Reports.Tests;

public sealed class ScorecardTests : IDisposable
{
    private static readonly string[] Small = ["--seeds", "2", "--set", "scenario.followers=14", "--out", "card"];

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Suite_OfThisVersion_IsWhatPapersCite()
    {
        Assert.Equal(
            Directory
                .GetFiles(Path.Combine(Sandbox.Repository, "sumo-scenarios", "scorecard"))
                .Select(Path.GetFileNameWithoutExtension)
                .Order(),
            Suite.Cases.Order()
        );

        // A change to a case needs a new version.
        Assert.Equal(
            (1, "282917e02f"),
            (Suite.Version, Fingerprints.Short(string.Concat(Suite.Cases.Select(Suite.Text)).ReplaceLineEndings("\n")))
        );
        Assert.All(Suite.Cases, name =>
        {
            var warnings = new Warnings();
            RunSession
                .Prepare(Experiment.Load(Suite.ExperimentName(name)), new RunOptions { Folder = "" }, warnings)
                .Dispose();
            Assert.All(warnings, warning => Assert.Contains("synthetic", warning));
        });
    }

    [Fact]
    public void Correction_OfAHundredTestsOfPureChance_FindsSomethingOnOnePageInTwenty()
    {
        const int Pages = 1000;
        var random = new Random(1);
        (int plain, int corrected) = (0, 0);
        for (int page = 0; page < Pages; page++)
        {
            Estimate[] tests =
            [
                .. Enumerable.Range(0, 100).Select(_ => Estimate.Of(Normal.Samples(random, 0, 1).Take(4))),
            ];
            double risk = Estimate.CorrectedRisk(tests);
            plain += tests.Any(test => test.IsClear) ? 1 : 0;
            corrected += tests.Any(test => test.At(risk).IsClear) ? 1 : 0;
        }

        Assert.InRange(plain, 0.98 * Pages, Pages);
        Assert.InRange(corrected, 0.03 * Pages, 0.07 * Pages);
    }

    [Fact]
    public void Page_OfALawThatOnlyStirsChance_FindsNothingBesideOneThatWorks()
    {
        var random = new Random(2);
        string Noise(string metric, double mean) =>
            $"{metric}={string.Join(',', Normal.Samples(random, mean, mean / 20).Take(6))}";
        using var sweep = new MadeUpSweep("case", "controller.law") { Seeds = 6, Scorecard = new(1, 12, [], []) };
        foreach (string name in Suite.Cases)
        {
            string Others() =>
                $"{Noise("speed_mean_mps", 5)} {Noise("flow_vph", 1200)} {Noise("fuel_model_g_per_km", 90)} {Noise("total_time_veh_s", 2e4)}";
            sweep.Add([name, "none"]).Add([name, "idle"], $"{Noise("wave_rms_mps", 2)} {Others()}");
            sweep.Add(
                [name, "good"],
                $"{Noise("wave_rms_mps", 1)} {(name == "on-ramp" ? Noise("total_time_veh_s", 3e4) + " failsafe_interventions=9 failsafe_share=0.1" : "")}"
            );
        }

        var card = new Scorecard(sweep.Load());
        Assert.Contains(
            card.Results.Cells.Where(cell => cell.Law == "idle")
                .SelectMany(cell => Change.Judged(cell, MetricSet.Waves)),
            change => change.IsClear
        );
        Assert.Collection(
            ScorecardFindings.Of(card).Sentences,
            idle =>
                Assert.StartsWith("Against no control, 'idle' made no clear difference in any of 12 case(s).", idle),
            good =>
                Assert.Matches(
                    @"calmed the traffic in 12 of 12 case\(s\), and did harm in 1\.\n.*waves 0\.50.*Harm to total time: on-ramp\. It leaned on the fail-safe.*: on-ramp \(9\)\.$",
                    good
                )
        );
    }

    [Fact]
    public void Cell_OfASmallButClearHarm_ShowsIt()
    {
        var change = new Change(MetricSet.SpeedMean, 10, new Estimate(-0.03, 0.01, 4));
        Assert.Equal(
            ("0.997", "(0.996 to 0.998)"),
            (ScorecardFindings.Value(change), ScorecardFindings.Interval(change))
        );
    }

    [Fact]
    public async Task Scorecard_OnSumo_SharesRunsResumesAndMarksHarmWithoutColour()
    {
        string[] command =
        [
            "scorecard",
            "--cases",
            "long-delay,waves",
            "--laws",
            "fixed,follower-stopper",
            "--set",
            "duration=60s",
            .. Small,
        ];
        Run(command);

        // Two seeds of each: no control, the law on board, and 'fixed' at both delays.
        Assert.Equal(8, Directory.GetDirectories(sandbox["card/runs"]).Length);
        List<Dictionary<string, string>> scores = Sandbox.Csv(sandbox["card/scorecard.csv"]),
            runs = Sandbox.Csv(sandbox["card/results.csv"]);
        Assert.All(scores.Where(row => row["law"] == "fixed"), row =>
            Assert.Equal(("1", "unchanged"), (row["ratio"], row["outcome"]))
        );
        double Waves(string law) =>
            runs.Where(run => run["case"] == "waves" && run["law"] == law).Sum(run => run.Number("wave_rms_mps"));
        Assert.Equal(
            Waves("follower-stopper") / Waves("none"),
            scores
                .Single(row =>
                    (row["case"], row["law"], row["metric"]) == ("waves", "follower-stopper", "wave_rms_mps")
                )
                .Number("ratio"),
            1e-12
        );

        // A shared baseline is what the case's own file gives.
        Run([
            "run",
            "scorecard/long-delay",
            "--set",
            "controller.law=none",
            "--set",
            "duration=60s",
            "--set",
            "scenario.followers=14",
            "--out",
            "alone",
            "--no-report",
        ]);
        Assert.Equal(
            runs.First(run => run["case"] == "long-delay").Number("wave_rms_mps"),
            StoredRun.Open(sandbox["alone"])[MetricSet.Waves]
        );

        List<string> before = Sandbox.Listing(sandbox["card/runs"]);
        Run([.. command, "--no-report"]);
        Assert.Equal(before, Sandbox.Listing(sandbox["card/runs"]));

        // One law's seeds get a collision, so that the page has a harm to mark.
        string crashed = sandbox[$"card/{runs.Find(run => run["law"] == "follower-stopper")["folder"]}"];
        RunSummary summary = RunSummary.Load(crashed);
        summary.Metrics[MetricSet.Collisions] = 1;
        StoredJson.Save(Path.Combine(crashed, RunSummary.FileName), summary, StoredJson.Default.RunSummary);
        await using IBrowser browser = await Chromium.Launch(sandbox);
        IPage page = await browser.NewPageAsync();
        await page.SetViewportAsync(new ViewPortOptions { Width = 375, Height = 700 });
        await page.GoToAsync(new Uri(Report.Write(sandbox["card"])).AbsoluteUri);
        Assert.Equal(375, await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
        string[] cells = await page.EvaluateExpressionAsync<string[]>(
            "[...document.querySelector('tbody tr').cells].map(cell => cell.innerText)"
        );
        Assert.Equal(["waves", "1.00\n(1.00 to 1.00)"], cells[..2]);
        Assert.Matches(@"▲ harm: .*collisions \(0 to 0\.5 a run\)", cells[2]);
        Assert.Matches(
            "^Suite 1, only 2 of its 12 cases. Seeds 1 to 2. SUMO .* synthetic.*Changed from the suite: duration=60s, scenario.followers=14",
            await page.EvaluateExpressionAsync<string>("document.querySelector('.setting').textContent")
        );
        Assert.Contains("$^\\dagger$ \\\\\n & [1.00, 1.00] & [", File.ReadAllText(sandbox["card/scorecard.tex"]));
    }

    [Fact]
    public void Scorecard_WithRecordedDrives_GivesEachToItsKindOfCaseAndNamesIt()
    {
        foreach ((string name, int mean) in new[] { ("a_1&<b>", 40), ("b", 50), ("c", 45), ("fast", 100) })
        {
            sandbox.Write(
                $"drives/{name}.csv",
                "time,speed\n"
                    + string.Concat(
                        Enumerable.Range(0, 21).Select(time => $"{time},{mean + (5 * Math.Sin(time / 3.0)):0.0}\n")
                    )
            );
        }

        sandbox.Write("drives/README.md", "Four drives.");
        Run([
            "scorecard",
            "--cases",
            "waves,free-flow",
            "--laws",
            "fixed",
            "--drives",
            "drives",
            "--set",
            "scenario.leader_unit=km/h",
            .. Small,
        ]);
        Assert.Equal(
            ["waves 1 a_1&<b>.csv", "waves 2 b.csv", "waves 3 c.csv", "free-flow 1 fast.csv", "free-flow 2 fast.csv"],
            SweepResults
                .Load(sandbox["card"])
                .Runs.Select(each => $"{each.Entry.Values[0]} {each.Entry.Seed} {each.Run.Summary.Setting.LeaderFile}")
                .Distinct()
        );
        Assert.Contains(
            "Recorded drives: a_1&amp;&lt;b&gt;.csv, b.csv, c.csv and fast.csv.",
            File.ReadAllText(sandbox["card/report.html"])
        );
        Assert.Contains(@"a\_1\&$<$b$>$.csv", File.ReadAllText(sandbox["card/scorecard.tex"]));
    }

    [Theory]
    [InlineData("--cases wave", "Did you mean 'waves'?")]
    [InlineData("--laws none", "so name another")]
    [InlineData("--set controller.law=fixed", "from --laws")]
    [InlineData("--drives nowhere", "nowhere is not a folder")]
    public void Scorecard_WithBadInput_SaysWhyAndWritesNothing(string arguments, string cause)
    {
        using var child = new Child(sandbox.Root, [.. Child.ArzCoSim, "scorecard", .. arguments.Split(' ')]);
        Assert.Equal(2, child.ExitCode);
        Assert.Contains(cause, child.Errors);
        Assert.Empty(Directory.GetFileSystemEntries(sandbox.Root));
    }

    private void Run(string[] arguments) => Child.Run(sandbox.Root, [.. Child.ArzCoSim, .. arguments]);
}
