namespace ArzCoSim.Metrics;

/// <summary>A run's metrics by their names in summary.json. Null means that there was nothing to measure.</summary>
internal sealed class MetricSet : OrderedDictionary<string, double?>
{
    public const string SpeedMean = "speed_mean_mps", SpeedStd = "speed_std_mps", Flow = "flow_vph";
    public const string TimeGapMean = "time_gap_mean_s", Collisions = "collisions";
    public const string CommandsApplied = "commands_applied", CommandAge = "command_age_mean_s";
    public const string AtLimit = "commands_at_limit_share", Congested = "congested_share";
    public const string EmergencyBrakings = "emergency_brakings", Teleports = "teleports";
    public const string InsertionWait = "insertion_wait_veh_s";
}
