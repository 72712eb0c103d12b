using ArzCoSim.Metrics;
using ArzCoSim.Reports.Figures;
using ArzCoSim.Studies.Sweeps;

namespace ArzCoSim.Reports.Tests;

public class VerdictTests
{
    private const string Calm = "wave_rms_mps=0.3,0.4,0.35",
        Noisy = "wave_rms_mps=1.0,2.8,1.5";

    [Theory]
    [InlineData(Calm, "calmed the traffic (waves -82.5%).")]
    [InlineData("wave_rms_mps=3,3.1,3.2", "did harm: waves clearly rose by 55.0%.")]
    [InlineData(Noisy, "made no clear difference.")]
    [InlineData("", "made practically no difference.")]
    [InlineData("flow_vph=1199.9", "made practically no difference.")]
    [InlineData(
        $"{Noisy} speed_mean_mps=4.94,4.95,4.96 flow_vph=1187,1188,1189",
        "did harm: mean speed clearly fell by 1.0% and flow clearly fell by 1.0%."
    )]
    [InlineData(
        $"{Calm} speed_mean_mps=4",
        "calmed the traffic (waves -82.5%), but did harm: mean speed clearly fell by 20.0%."
    )]
    [InlineData(
        $"{Calm} total_time_veh_s=22000",
        "calmed the traffic (waves -82.5%), but did harm: total time clearly rose by 10.0%."
    )]
    [InlineData(
        $"{Calm} fuel_model_g_per_km=99",
        "calmed the traffic (waves -82.5%), but did harm: fuel clearly rose by 10.0%."
    )]
    [InlineData(
        "emergency_brakings=4,5,6 flow_vph=1300",
        "did harm: emergency brakings clearly rose from 0 to 5 a run."
    )]
    [InlineData($"{Calm} emergency_brakings=0,3,0", "calmed the traffic (waves -82.5%).")]
    [InlineData(
        $"{Calm} collisions=0,1,0",
        "calmed the traffic (waves -82.5%), but did harm: collisions rose from 0 to 0.33 a run."
    )]
    [InlineData($"{Noisy} fuel_model_g_per_km=81", "did not clearly calm the traffic, but fuel clearly fell by 10.0%.")]
    [InlineData("speed_std_mps=1", "made practically no difference.")]
    [InlineData(
        $"{Calm} spacing_mean_m=24 speed_mean_mps=5.5",
        "calmed the traffic (waves -82.5%), but did harm: mean spacing clearly rose by 20.0% (more road than its speed explains)."
    )]
    [InlineData($"{Calm} spacing_mean_m=24 speed_mean_mps=6", "calmed the traffic (waves -82.5%).")]
    [InlineData("speed_mean_mps=4", "did harm: mean speed clearly fell by 20.0%.")]
    [InlineData("hard_brakings=9,10,11", "did harm: hard brakings clearly rose from 2 to 10 a run.")]
    [InlineData(
        $"{Calm} failsafe_interventions=30,40,50 failsafe_share=0.05",
        "calmed the traffic (waves -82.5%). It leaned on the fail-safe: 40 intervention(s) a run, 5.0% of the time under command."
    )]
    [InlineData($"{Calm} failsafe_interventions=1 failsafe_share=0.001", "calmed the traffic (waves -82.5%).")]
    public void Headline_OfAnOutcome_NamesEveryClearHarm(string changes, string expected) =>
        Assert.Equal($"Against no control, 'mine' {expected}", Compare(changes).Sentences[0].Split('\n')[0]);

    [Fact]
    public void Details_OfMixedChanges_SortEachMetric() =>
        Assert.Equal(
            "The waves went from 2.00 to 0.35 m/s (95% interval of the change -1.77 to -1.53 m/s over 3 seeds). "
                + "Better: fuel (-10.0%). Within the noise: flow (-1.0%) and emergency brakings (0 to 1 a run). "
                + "Unchanged: mean speed, total time, mean spacing, hard brakings and collisions.",
            Compare($"{Calm} fuel_model_g_per_km=81 flow_vph=1100,1200,1264 emergency_brakings=0,3,0")
                .Sentences[0]
                .Split('\n')[1]
        );

    [Fact]
    public void Details_OfSpacingThatGrewWithSpeed_SaySo() =>
        Assert.Contains(
            "Explained by its higher speed: mean spacing (+10.0%).",
            Compare("spacing_mean_m=22 speed_mean_mps=6").Sentences[0]
        );

    [Theory]
    [InlineData("vehicles_discarded", "discarded")]
    [InlineData("vehicles_removed", "removed")]
    public void Verdict_OnALawThatLosesVehicles_NamesThemAndCreditsNoTime(string metric, string word)
    {
        using var sweep = new MadeUpSweep("controller.law");
        sweep
            .Add(["none"], $"{metric}=0")
            .Add(["mine"], $"{metric}=50,52,54 total_time_veh_s=9000")
            .Add(["other"], $"{metric}=0");
        List<string> verdicts = SweepFindings.Of(sweep.Load()).Sentences;
        Assert.Contains($"did harm: {word} vehicles clearly rose from 0 to 52 a run.", verdicts[0]);
        Assert.DoesNotContain("Better", verdicts[0]);
        Assert.DoesNotContain(word, verdicts[1]);
    }

    [Fact]
    public void Comparison_OnAPlatoon_LeavesOutFlowAndTotalTime()
    {
        using var sweep = new MadeUpSweep("controller.law") { IsPlatoon = true };
        SweepResults results = sweep.Add(["none"]).Add(["mine"], "speed_mean_mps=4 flow_vph=960").Load();
        Findings findings = SweepFindings.Of(results);
        string told = string.Join(' ', [.. findings.Sentences, .. findings.Tables.SelectMany(table => table.Header)]);
        Assert.Contains("mean speed clearly fell", told);
        Assert.DoesNotMatch("flow|total time", told);
        Assert.Equal(2, SweepFigures.Differences(results.Cells, results.Lead).Panels.Count);
    }

    [Theory]
    [InlineData("link.delay", "0", "10", "link.delay 0 s")]
    [InlineData("link.delay", "500ms", "2", "link.delay 500ms")]
    [InlineData("scenario.length", "1e3", "2000", "scenario.length 1e3 m")]
    [InlineData("vehicles.acc_share", "0.3", "0.1", "vehicles.acc_share 0.3")]
    public void Sweep_OfAnyValues_NamesACaseByKeyAndUnit(string key, string best, string worst, string expected)
    {
        using var sweep = new MadeUpSweep("controller.law", key);
        sweep.Add(["none", best]).Add(["none", worst]).Add(["mine", best], Calm).Add(["mine", worst]);
        Assert.Contains($"at best (mine, {expected})", SweepFindings.Of(sweep.Load()).Sentences[0]);
    }

    [Fact]
    public void Verdict_OnOneSeed_ClaimsNothingAsClear()
    {
        using var sweep = new MadeUpSweep("controller.law") { Seeds = 1 };
        sweep.Add(["none"]).Add(["mine"], "wave_rms_mps=3 flow_vph=1195");
        string verdict = SweepFindings.Of(sweep.Load()).Sentences[0];
        Assert.Contains("did harm on this one seed: waves rose by 50.0%.", verdict);
        Assert.Contains("Changed by under 1%: flow (-0.4%).", verdict);
    }

    [Fact]
    public void Comparison_OfSeveralLaws_JudgesEachAndStatesItsSetting()
    {
        using var sweep = new MadeUpSweep("controller.law");
        sweep.Add(["predictor"], Calm).Add(["none"]).Add(["slow"], "speed_mean_mps=4");
        sweep.Add(["shaky"], Calm, failures: 1).Add(["broken"], failures: 3);
        Findings findings = SweepFindings.Of(sweep.Load());
        Assert.Equal("Delay: 4 s. ACC share: 15%. Seeds: 1 to 3.", findings.Setting);
        Assert.Collection(
            findings.Sentences,
            verdict => Assert.StartsWith("Against no control, the predictor calmed", verdict),
            verdict => Assert.StartsWith("Against no control, 'slow' did harm", verdict),
            verdict => Assert.Contains("1 of its runs did not complete", verdict.Split('\n')[0]),
            verdict => Assert.StartsWith("There is no verdict on 'broken': none of its runs completed", verdict)
        );
    }

    [Fact]
    public void Comparison_OfAFolderWithoutWaves_LeadsWithTheSpeedStd()
    {
        using var sweep = new MadeUpSweep("controller.law") { IsOld = true };
        sweep.Add(["none"]).Add(["predictor"], "speed_std_mps=1.5 flow_vph=1140");
        Findings findings = SweepFindings.Of(sweep.Load());
        Assert.StartsWith(
            "Against no control, the predictor calmed the traffic (speed std -50.0%), but did harm: flow clearly fell by 5.0%.",
            findings.Sentences[0]
        );
        Assert.DoesNotContain(findings.Tables.SelectMany(table => table.Header), heading => heading.Contains("waves"));
    }

    [Fact]
    public void Comparison_WhereOnlySumosFuelRises_SaysSoApart() =>
        Assert.StartsWith(
            "By SUMO's emission model, fuel rose by up to 12.5%",
            Compare($"{Calm} fuel_model_g_per_km=70 fuel_g_per_km=135").Sentences[1]
        );

    [Fact]
    public void Overview_OfCollisions_IsAMeanLikeTheOtherColumns()
    {
        FindingTable costs = Compare("collisions=1,2,6").Tables[1];
        Assert.Equal("3.00", costs.Rows[1][Array.IndexOf(costs.Header, "collisions a run")]);
    }

    [Fact]
    public void Sweep_WithAHarmInOneCase_NamesItForThatLaw()
    {
        using var sweep = new MadeUpSweep("controller.law", "vehicles.acc_share");
        sweep.Add(["none", "5%"]).Add(["none", "15%"]);
        sweep.Add(["mine", "5%"], Calm).Add(["mine", "15%"], $"{Calm} total_time_veh_s=21000");
        Assert.StartsWith(
            "Against no control, the traffic under 'mine' was calmer in 2 of 2 cases, rougher in 0, and not clearly different in 0. "
                + "There was harm to total time in 1 (at worst +5.0%, with mine, vehicles.acc_share 15%).",
            SweepFindings.Of(sweep.Load()).Sentences[0]
        );
    }

    [Fact]
    public void Sweep_OfALawThatLeansOnTheFailSafe_NamesItsWorstCase()
    {
        using var sweep = new MadeUpSweep("controller.law", "vehicles.acc_share");
        sweep.Add(["none", "5%"]).Add(["none", "15%"]);
        sweep.Add(["mine", "5%"], Calm).Add(["mine", "15%"], "failsafe_interventions=70 failsafe_share=0.2");
        Assert.Contains(
            "It leaned on the fail-safe in 1 case(s) (at most 70 intervention(s) a run, 20.0% of the time under command, with mine, vehicles.acc_share 15%).",
            SweepFindings.Of(sweep.Load()).Sentences[0]
        );
    }

    [Fact]
    public void Catalogue_OfJudgedMetrics_HasADirectionForEach() =>
        Assert.DoesNotContain(MetricSet.Catalogue, metric => metric is { IsJudged: true, Better: Better.Neither });

    private static Findings Compare(string changes)
    {
        using var sweep = new MadeUpSweep("controller.law");
        return SweepFindings.Of(sweep.Add(["none"]).Add(["mine"], changes).Load());
    }
}
