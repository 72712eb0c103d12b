using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.Sweeps;
using ArzCoSim.Studies.Validation;

namespace ArzCoSim.Reports;

/// <summary>Says how well the PDE describes SUMO's traffic. The words follow from the numbers.</summary>
internal static class ValidationFindings
{
    private const double GoodSkill = 0.5;

    public static Findings Of(ValidationResults results, string folder)
    {
        SweepCell Cell(IEnumerable<string> runs) =>
            new(
                [],
                new(runs.Select(run => StoredRun.Open(Path.Combine(folder, run))).ToDictionary(run => run.Summary.Seed))
            );
        SweepCell controlled = Cell(results.ControlledRuns);
        controlled.Reference = Cell(results.UncontrolledRuns);
        AssumptionShares held = results.Assumptions;
        return new Findings(
            [
                SweepFindings.Verdict(controlled, "the law with the calibrated model")
                    ?? "No vehicle was scored, so the law's effect is unknown.",
                .. results.Models.Select(model =>
                    DescribeSkill(model.Name, results.Skills.Where(skill => skill.Model == model.Name))
                ),
                DescribeReplay(results),
                results.MeasuredWaveSpeedMps is { } wave
                    ? $"Waves travel upstream at {wave:0.0} m/s in SUMO; the models say {string.Join(" and ", results.Models.Select(model => $"{model.WaveSpeedMps:0.0} m/s ({model.Name})"))}."
                    : "SUMO's uncontrolled traffic showed no travelling wave to measure.",
                results.MeasuredDecayPerS is { } decay
                    ? $"Speed errors decay at {decay:0.000}/s in SUMO, {(results.PredictedDecayPerS > 0 ? $"{decay / results.PredictedDecayPerS:0.00} times" : "against")} the {results.PredictedDecayPerS}/s of the design."
                    : $"Speed errors did not fall clearly enough to measure a decay rate; the design promises {results.PredictedDecayPerS}/s.",
                $"The paper's assumptions held in {100 * held.Both:0}% of space and time (congested: {100 * held.Congested:0}%; gaps inside their limits: {100 * held.GapsInsideLimits:0}%).",
            ],
            [
                new FindingTable(
                    ["model", "forecast horizon, s", "skill without control", "skill under control"],
                    [
                        .. results.Skills.Select(skill =>
                            (string[])
                                [
                                    skill.Model,
                                    $"{skill.HorizonS}",
                                    $"{skill.Uncontrolled:0.00}",
                                    $"{skill.Controlled:0.00}",
                                ]
                        ),
                    ]
                ),
                new FindingTable(
                    [
                        "RMS speed error of a replay, m/s",
                        .. results.ReplayHorizonsS.Select(horizon => $"{horizon} s"),
                        "broke down",
                    ],
                    [
                        .. results.Replays.Select(replay =>
                            (string[])
                                [
                                    replay.Model,
                                    .. replay.RmsMps.Select(error => $"{error:0.00}"),
                                    $"{replay.BrokeDown} of {replay.Started}",
                                ]
                        ),
                    ]
                ),
            ],
            [.. results.Warnings]
        );
    }

    private static string DescribeSkill(string model, IEnumerable<ForecastSkill> skills)
    {
        double[] scores =
        [
            .. skills.SelectMany(skill => (double?[])[skill.Uncontrolled, skill.Controlled]).OfType<double>(),
        ];
        string judgement =
            scores.Length == 0 ? "could not be scored, for lack of congested road"
            : scores.Max() <= 0 ? "is a bad fit: its forecast is worse than 'nothing changes' in every case"
            : scores.Min() <= 0 ? "is a poor fit: its forecast is worse than 'nothing changes' in some cases"
            : scores.Min() < GoodSkill
                ? "is a rough fit: its forecast beats 'nothing changes', but leaves over half of that error in some cases"
            : "is a good fit: its forecast removes over half the squared error of 'nothing changes' in every case";
        return $"The {model} model {judgement}{(scores.Length == 0 ? "" : $" (skill {scores.Min():0.00} to {scores.Max():0.00})")}.";
    }

    private static string DescribeReplay(ValidationResults results)
    {
        ReplayErrors Of(string model) => results.Replays.First(replay => replay.Model == model);
        int better = Of(ValidationResults.Calibrated)
            .RmsMps.Zip(Of(ValidationResults.Unchanged).RmsMps)
            .TakeWhile(pair => pair.First < pair.Second)
            .Count();
        return Of(ValidationResults.Calibrated).Started == 0 ? "The runs were too short to replay on the PDE."
            : better == 0
                ? "Started from SUMO's fields, the calibrated nonlinear PDE is no closer to SUMO than 'nothing changes' even at first."
            : $"Started from SUMO's fields, the calibrated nonlinear PDE stays closer to SUMO than 'nothing changes' for {results.ReplayHorizonsS[better - 1]} s"
                + (better == results.ReplayHorizonsS.Count ? ", the longest horizon tried." : ".");
    }
}
