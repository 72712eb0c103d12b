using static ArzCoSim.Metrics.Better;
using static ArzCoSim.Metrics.Standing;

namespace ArzCoSim.Metrics;

// Every metric, in the order in which reports show them. docs/outputs.md defines each.
internal sealed partial class MetricSet
{
    private static readonly List<Metric> Entries = [];

    public static readonly Metric Waves = Enter(new("wave_rms_mps", "m/s", "waves", Lower, Judged, 3));
    public static readonly Metric SpeedStd = Enter(new("speed_std_mps", "m/s", "speed std", Lower, Shown, 3));
    public static readonly Metric SpeedMean = Enter(new("speed_mean_mps", "m/s", "mean speed", Higher, Judged, 3));
    public static readonly Metric Flow = Enter(
        new("flow_vph", "veh/h", "flow", Higher, Judged, 0) { IsVoidOnPlatoon = true }
    );
    public static readonly Metric TotalTime = Enter(
        new("total_time_veh_s", "veh·s", "total time", Lower, Judged, 0) { IsVoidOnPlatoon = true }
    );
    public static readonly Metric ModelFuel = Enter(new("fuel_model_g_per_km", "g/km", "fuel", Lower, Judged, 1));
    public static readonly Metric TimeGapMean = Enter(new("time_gap_mean_s", "s", "mean gap", Neither, Shown, 3));
    public static readonly Metric Spacing = Enter(new("spacing_mean_m", "m", "mean spacing", Lower, Judged, 1));
    public static readonly Metric HardBrakings = Enter(new("hard_brakings", "", "hard brakings", Lower, Judged));
    public static readonly Metric EmergencyBrakings = Enter(
        new("emergency_brakings", "", "emergency brakings", Lower, Judged)
    );
    public static readonly Metric Collisions = Enter(new("collisions", "", "collisions", Lower, Grave));
    public static readonly Metric Teleports = Enter(new("teleports", "", "teleports", Lower, Judged) { IsRare = true });
    public static readonly Metric Discarded = Enter(
        new("vehicles_discarded", "", "discarded vehicles", Lower, Judged) { IsRare = true }
    );
    public static readonly Metric Removed = Enter(
        new("vehicles_removed", "", "removed vehicles", Lower, Judged) { IsRare = true }
    );

    public static readonly Metric Acceleration = Enter(new("acceleration_rms_mps2", "m/s²", "RMS acceleration", Lower));
    public static readonly Metric Stops = Enter(new("stops", "", "stops", Lower));
    public static readonly Metric ShortestTtc = Enter(new("ttc_min_s", "s", "shortest time to collision", Higher));
    public static readonly Metric ShortTtcShare = Enter(
        new("ttc_below_3s_share", "", "share within 3 s of a collision", Lower)
    );
    public static readonly Metric Interventions = Enter(
        new("failsafe_interventions", "", "fail-safe interventions", Lower)
    );
    public static readonly Metric InterventionShare = Enter(
        new("failsafe_share", "", "share of time under the fail-safe", Lower)
    );
    public static readonly Metric GapChanges = Enter(
        new("gap_changes_per_car_min", "1/min", "changes of a car's gap level", Lower)
    );
    public static readonly Metric InsertionWait = Enter(new("insertion_wait_veh_s", "veh·s", "wait to enter", Lower));
    public static readonly Metric SumoFuel = Enter(new("fuel_g_per_km", "g/km", "fuel by SUMO's model", Lower));
    public static readonly Metric TravelTime = Enter(new("travel_time_veh_s", "veh·s", "time on the stretch", Lower));
    public static readonly Metric FuelIndex = Enter(new("fuel_index", "", "the paper's fuel index", Lower));
    public static readonly Metric ComfortIndex = Enter(new("comfort_index", "", "the paper's comfort index", Lower));
    public static readonly Metric SetGapMean = Enter(new("time_gap_set_mean_s", "s", "mean gap as set"));
    public static readonly Metric Congested = Enter(new("congested_share", "", "congested share"));
    public static readonly Metric AccShare = Enter(new("acc_share", "", "ACC share"));

    public static readonly Metric MostBorrowed = Enter(new("gap_borrowed_max_s", "s", "most gap borrowed"));
    public static readonly Metric BorrowedTime = Enter(new("gap_borrowed_time_s", "s", "time with gap borrowed"));
    public static readonly Metric MeanBorrowed = Enter(new("gap_borrowed_mean_s", "s", "mean gap borrowed"));

    public static readonly Metric EstimateSpeedError = Enter(
        new("estimate_speed_error_mps", "m/s", "error of the estimated speed", Lower)
    );
    public static readonly Metric EstimateDensityError = Enter(
        new("estimate_density_error_vpkm", "veh/km", "error of the estimated density", Lower)
    );
    public static readonly Metric EstimateKnown = Enter(
        new("estimate_known_share", "", "share of traffic in the estimate", Higher)
    );

    public static readonly Metric CommandsIssued = Enter(new("commands_issued", "", "commands issued"));

    /// <summary>The commands of each fate, in the order of <see cref="CommandMetrics.FateNames"/>.</summary>
    public static readonly IReadOnlyList<Metric> Fates =
    [
        .. CommandMetrics.FateNames.Select(fate =>
            Enter(new($"commands_{fate}", "", $"commands: {fate.Replace('_', ' ')}"))
        ),
    ];

    public static readonly Metric CommandsApplied = Fates[(int)Link.Fate.Applied];
    public static readonly Metric CommandAge = Enter(new("command_age_mean_s", "s", "mean command age", Lower));
    public static readonly Metric AtLimit = Enter(
        new("commands_at_limit_share", "", "share of commands at a limit", Lower)
    );

    public static IReadOnlyList<Metric> Catalogue => Entries;

    public static Metric? Find(string name) => Entries.Find(metric => metric.Name == name);

    private static Metric Enter(Metric metric)
    {
        Entries.Add(metric);
        return metric;
    }
}
