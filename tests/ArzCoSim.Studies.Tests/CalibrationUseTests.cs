using ArzCoSim.Control;
using ArzCoSim.Metrics;
using ArzCoSim.Prediction;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Studies.Tests;

public sealed class CalibrationUseTests
{
    private const string Constants = "density: 74 veh/km, speed: 5, wave_speed: 6, relaxation: 40, authority: 0.03",
        Recorded = $"{{{Constants}, fit: {{acc_share: 15%, time_gap: 1.5 s}}}}";

    [Theory]
    [InlineData(Recorded, "seed=2", 6, 0.03, null)]
    [InlineData(
        Recorded,
        "vehicles.acc_share=30%",
        6,
        0.06,
        "fitted at 15% ACC and a gap of 1.5 s, and this run has 30% ACC"
    )]
    [InlineData(Recorded, "controller.time_gap=2s", 6, 0.03, "this run has 15% ACC and a gap of 2 s")]
    [InlineData(Recorded, "vehicles.compliance=50%", 6, 0.015, "this run has 7.5% ACC")]
    [InlineData(Recorded, "vehicles.acc_share=30% version=1", 6, 0.03, "It is used as it is")]
    [InlineData($"{{{Constants}}}", "vehicles.acc_share=30%", 6, 0.03, "does not say at which ACC share")]
    public void Calibration_AtAShareAndGap_IsScaledOrWarnedOf(
        string model,
        string settings,
        double waveSpeed,
        double authority,
        string warning
    )
    {
        var warnings = new Warnings();
        ModelSettings used = Prepare(model, settings, warnings).Model;
        Assert.Equal(waveSpeed, used.WaveSpeed.Value, 1e-9);
        Assert.Equal(authority, used.Authority.Value, 1e-9);
        Assert.Equal(
            warning is null ? [] : [true],
            warnings.Where(text => text.Contains("calibration")).Select(text => text.Contains(warning ?? ""))
        );
    }

    [Theory]
    [InlineData(0.16, false)]
    [InlineData(0.4, true)]
    public void Calibration_WhereOnlyTheRunShowsTheShare_IsCheckedAfterIt(double share, bool warns)
    {
        var warnings = new Warnings();
        ResultChecks.Review(
            new MetricSet { [MetricSet.AccShare] = share },
            Prepare(Recorded, "vehicles.acc_types=acc", []),
            warnings
        );
        Assert.Equal(
            warns,
            warnings.Any(text => text.Contains("fitted at 15% ACC, and this run turned out to have 40%"))
        );
    }

    private static ControllerSettings Prepare(string model, string settings, Warnings warnings)
    {
        Experiment experiment = settings
            .Split(' ')
            .Select(setting => setting.Split('='))
            .Aggregate(Experiment.Load("ring").With("controller.model", model), (so, setting) =>
                so.With(setting[0], setting[1])
            );
        using ISimulation simulation = RunSession.Prepare(experiment, new RunOptions { Folder = "" }, warnings);
        return simulation.Controller;
    }
}
