using ArzCoSim.Sumo.Options;

namespace ArzCoSim.Studies.Sweeps;

/// <summary>results.csv: a row for each run.</summary>
/// <remarks>
/// Programs read it by name and by position, so it only grows: new columns come after <c>folder</c>, and the baselines
/// after the other rows. A baseline has no value for the delay, so it joins no group of rows that share one.
/// </remarks>
internal static class ResultsTable
{
    private static readonly HashSet<string> FirstReleaseMetrics = Names(
        """
        speed_mean_mps speed_std_mps flow_vph time_gap_mean_s travel_time_veh_s fuel_index comfort_index
        acceleration_rms_mps2 stops ttc_min_s ttc_below_3s_share congested_share fuel_g_per_km insertion_wait_veh_s
        collisions teleports emergency_brakings commands_issued commands_applied commands_lost commands_outage
        commands_stale commands_off_stretch commands_in_flight command_age_mean_s commands_at_limit_share
        """
    );

    private static readonly HashSet<string> SecondReleaseMetrics = Names(
        """
        wave_rms_mps fuel_model_g_per_km time_gap_set_mean_s acc_share total_time_veh_s estimate_speed_error_mps
        estimate_density_error_vpkm estimate_known_share gap_borrowed_max_s gap_borrowed_time_s gap_borrowed_mean_s
        """
    );

    public static void Write(SweepResults results, string path)
    {
        IReadOnlyList<AxisFacts> axes = results.Index.Axes;
        List<string> first = results.MetricNames.FindAll(FirstReleaseMetrics.Contains),
            later = [.. results.MetricNames.Except(first).OrderByDescending(SecondReleaseMetrics.Contains)];
        List<NumberColumn> numbers = [.. axes.Select(NumberColumnOf).OfType<NumberColumn>()];
        using var table = new Table(
            path,
            [
                .. axes.Select(axis => axis.Key),
                "law",
                "seed",
                "status",
                .. first,
                "folder",
                "baseline",
                .. numbers.Select(column => column.Name),
                .. later,
            ]
        );
        foreach (var (entry, run) in results.Runs.OrderBy(each => each.Entry.IsBaseline))
        {
            table.Write([
                .. entry.Values,
                run?.Summary.Law,
                entry.Seed,
                run?.Summary.Status ?? "not_run",
                .. first.Select(metric => run?[metric]),
                entry.Folder,
                entry.IsBaseline ? 1 : 0,
                .. numbers.Select(column => entry.Values[column.Axis] is { } label ? column.Values[label] : null),
                .. later.Select(metric => run?[metric]),
            ]);
        }
    }

    private static HashSet<string> Names(string text) => [.. SumoText.Words(text)];

    private static NumberColumn? NumberColumnOf(AxisFacts axis, int index)
    {
        Dictionary<string, double?> values = axis.Values.ToDictionary(label => label, axis.Number);
        return values.Values.FirstOrDefault(value => value is not null) is { } sample
            ? new NumberColumn(index, $"{axis.Key}_{axis.Unit(sample).Suffix}", values)
            : null;
    }

    private sealed record NumberColumn(int Axis, string Name, Dictionary<string, double?> Values);
}
