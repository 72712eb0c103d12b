using ArzCoSim.Identification;
using ArzCoSim.Studies.Followers;

namespace ArzCoSim.Reports;

/// <summary>Says whether fitted ACC cars amplify waves, and whether the fit can be believed.</summary>
internal static class AccFindings
{
    private const double LeastAmplifying = 1.005; // any less is shown as 1.00
    private const double Alike = 1.33; // the factor within which SUMO's platoon amplifies as the real one did

    public static Findings Of(AccResults results) =>
        new(
            [$"{Headline(results.Cars)}\n{Errors(results.Cars)}", .. Replays(results.Platoons)],
            [
                CarTable(results.Cars),
                .. results.Platoons.Count > 0 ? [PlatoonTable(results.Platoons)] : Array.Empty<FindingTable>(),
            ],
            [.. results.Warnings, .. Doubts(results.Cars)]
        )
        {
            Setting = $"Fitted on {string.Join(", ", results.Logs)}, and replayed in {results.SumoVersion}.",
        };

    private static string Headline(IReadOnlyList<FittedCar> cars)
    {
        double[] gains = [.. cars.Select(car => car.PeakGain).Where(gain => gain >= LeastAmplifying).Order()];
        string range = gains.Length > 1 ? $"{gains[0]:0.00} to {gains[^1]:0.00}" : $"{gains.FirstOrDefault():0.00}";
        return gains.Length == 0
            ? "No fitted car amplifies waves."
            : $"{gains.Length} of {cars.Count} fitted cars {(gains.Length == 1 ? "amplifies" : "amplify")} waves, by {range} times at the worst period.";
    }

    private static string Errors(IReadOnlyList<FittedCar> cars)
    {
        FollowingError[] errors = [.. cars.Select(car => car.HeldOut).OfType<FollowingError>()];
        string[] useless =
        [
            .. cars.Where(car => car.HeldOut?.SpeedMps >= car.HeldOut?.CopySpeedMps).Select(car => car.Name),
        ];
        return errors.Length == 0
            ? "The logs are too short or too steady to try a fit on a part that it has not seen."
            : $"Fitted on one half of the logs and tried on the other, their mean RMS error is {errors.Average(error => error.SpeedMps):0.00} m/s and {errors.Average(error => error.SpacingM):0.0} m. "
                + $"Copying the leader's speed would miss by {errors.Average(error => error.CopySpeedMps):0.00} m/s."
                + (useless.Length > 0 ? $" The fit is no better than that for {string.Join(", ", useless)}." : "");
    }

    private static IEnumerable<string> Doubts(IReadOnlyList<FittedCar> cars) =>
        from car in cars
        from constant in car.Undetermined
        group car.Name by constant into names
        select $"The logs hardly determine the {names.Key} of {string.Join(", ", names)}.";

    private static string[] Replays(IReadOnlyList<ReplayedPlatoon> platoons)
    {
        string[] unlike =
        [
            .. platoons
                .Where(each => each.SumoGain > Alike * each.MeasuredGain || each.MeasuredGain > Alike * each.SumoGain)
                .Select(each => $"{each.Log} ({each.SumoGain:0.00} against {each.MeasuredGain:0.00})"),
        ];
        return platoons.Count == 0 ? []
            : unlike.Length == 0
                ? ["In SUMO, behind the same leader, each platoon amplifies about as the real one did."]
            :
            [
                $"In SUMO, behind the same leader, the amplification is more than a third off in {unlike.Length} of {platoons.Count} platoons: {string.Join(", ", unlike)}.",
            ];
    }

    private static FindingTable CarTable(IReadOnlyList<FittedCar> cars) =>
        new(
            [
                "car",
                "k1, 1/s²",
                "k2, 1/s",
                "gap, s",
                "standstill, m",
                "held-out error, m/s",
                "and m",
                "amplifies waves",
                "measured std over its leader's",
            ],
            [
                .. cars.Select(car =>
                    (string[])
                        [
                            car.Name,
                            $"{car.SpacingGainPerS2:0.000}",
                            $"{car.SpeedGainPerS:0.00}",
                            $"{car.TimeGapS:0.00}",
                            $"{car.StandstillM:0.0} {car.StandstillSource}".TrimEnd(),
                            car.HeldOut is null ? "-" : $"{car.HeldOut.SpeedMps:0.00}",
                            car.HeldOut is null ? "-" : $"{car.HeldOut.SpacingM:0.0}",
                            car.PeakGain >= LeastAmplifying
                                ? $"{car.PeakGain:0.00} times, at {car.PeakPeriodS:0} s"
                                : "no",
                            $"{car.MeasuredGain:0.00}",
                        ]
                ),
            ]
        );

    private static FindingTable PlatoonTable(IReadOnlyList<ReplayedPlatoon> platoons) =>
        new(
            ["log", "cars", "time, s", "last car's speed std over the first's: measured", "in SUMO"],
            [
                .. platoons.Select(each =>
                    (string[])
                        [
                            each.Log,
                            $"{each.Leader} to {each.Leader + each.Followers}",
                            $"{each.DurationS:0}",
                            $"{each.MeasuredGain:0.00}",
                            $"{each.SumoGain:0.00}",
                        ]
                ),
            ]
        );
}
