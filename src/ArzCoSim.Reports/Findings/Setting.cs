using ArzCoSim.Input;
using ArzCoSim.Metrics;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Runs;

namespace ArzCoSim.Reports;

/// <summary>The line that says under which delay, ACC share and seeds some runs were made.</summary>
internal static class Setting
{
    private const int MostListed = 8;

    public static string Of(IEnumerable<StoredRun> all)
    {
        List<StoredRun> runs = [.. all];
        if (runs.Count == 0)
        {
            return "";
        }

        // The delay has no bearing on a run that sends nothing.
        List<StoredRun> linked = runs.FindAll(run => run.Summary.Traits.UsesLink);
        int[] seeds = [.. runs.Select(run => run.Summary.Seed).Distinct().Order()];
        string seedList =
            seeds.Length > 2 && seeds[^1] - seeds[0] == seeds.Length - 1
                ? $"{seeds[0]} to {seeds[^1]}"
                : Listed(seeds.Select(seed => $"{seed}"));
        return $"Delay: {(linked.Count > 0 ? Delays(linked) : $"{Delays(runs)}, but no command goes through the link")}. "
            + $"ACC share: {Shares(runs)}. Seed{(seeds.Length > 1 ? "s" : "")}: {seedList}."
            + string.Concat(
                runs.Select(run => Leader(run.Summary))
                    .Concat(runs.Select(run => Cars(run.Summary)))
                    .Where(text => text.Length > 0)
                    .Distinct()
                    .Select(text => $" {text}.")
            );
    }

    /// <summary>Whose drive a platoon follows; empty on other roads.</summary>
    public static string Leader(RunSummary run) =>
        !run.Road.HoldsPlatoon ? ""
        : run.Setting?.LeaderFile is { } file ? $"Leader: the drive in {file}"
        : "Leader: a synthetic drive, not a recorded one";

    private static string Cars(RunSummary run) =>
        run.Setting switch
        {
            { HasQuickAcc: true } =>
                "ACC cars: SUMO's default ACC, which is quick, as the paper assumes and no measured car is",
            { HasFittedCars: true } => "ACC cars: with fitted gains",
            _ => "",
        };

    private static string Delays(List<StoredRun> runs) =>
        Listed(
            OfOneSeed(runs)
                .OrderBy(run => run.Summary.Setting?.DelayS)
                .Select(run =>
                    run.Summary.Setting is { } setting
                        ? $"{setting.DelayS:0.###} s{(setting.IsLinkPlain ? "" : " on average, on a link that varies or loses messages")}"
                        : StoredDelay(run)
                )
        );

    private static string Shares(List<StoredRun> runs)
    {
        double? Set(StoredRun run) => run.Summary.Setting?.AccShare;

        List<string> shares = [.. runs.Select(Set).OfType<double>().Order().Select(share => $"{100 * share:0.#}%")];
        double[] measured =
        [
            .. runs.Where(run => Set(run) is null).Select(run => run[MetricSet.AccShare]).OfType<double>(),
        ];
        if (measured.Length > 0)
        {
            // Seeds draw slightly different fleets; only a wider spread is worth a range.
            shares.Add(
                measured.Max() - measured.Min() < 0.1
                    ? $"{100 * measured.Average():0}% of the traffic"
                    : $"{100 * measured.Min():0}% to {100 * measured.Max():0}% of the traffic"
            );
        }

        shares.AddRange(
            OfOneSeed(runs)
                .Where(run => run.Summary.Setting is null)
                .Select(run => Stored(run, Keys.AccShare) ?? "the scenario's own")
        );
        return shares.Count > 0 ? Listed(shares) : "the scenario's own";
    }

    // Seeds share their settings, so one is enough to read.
    private static IEnumerable<StoredRun> OfOneSeed(List<StoredRun> runs) =>
        runs.GroupBy(run => run.Summary.Seed).MaxBy(seed => seed.Count())!;

    // A summary of the first release has no setting, but the folder's experiment file has.
    private static string StoredDelay(StoredRun run)
    {
        IEnumerable<string?> Parts(ChannelKeys channel, string? delay) =>
            Stored(run, channel.Trace) is { } trace ? [$"the trace {Path.GetFileName(trace)}"]
            : Stored(run, channel.Schedule) is not null ? ["a schedule"]
            : [Stored(run, channel.Delay) ?? delay];

        string parts = string.Join(
            " plus ",
            Parts(Keys.Downlink, Stored(run, Keys.Delay)).Concat(Parts(Keys.Uplink, null)).OfType<string>()
        );
        return parts.Length > 0 ? parts : "not recorded";
    }

    private static string? Stored(StoredRun run, Key key)
    {
        string path = Path.Combine(run.Folder, RunFolder.ExperimentFile);
        try
        {
            Node? node = File.Exists(path) ? Yaml.ParseFile(File.ReadAllText(path), path, run.Folder) : null;
            foreach (string part in key.Name.Split('.'))
            {
                node = (node as Mapping)?.Entries.FirstOrDefault(entry => entry.Key.Value == part).Value;
            }

            return node is null || Parse.IsUnset(node) ? null : (node as Scalar)?.Value ?? Yaml.Format(node);
        }
        catch (InputException)
        {
            // A report can do without a file that was edited beyond reading.
            return null;
        }
    }

    private static string Listed(IEnumerable<string> items)
    {
        string[] all = [.. items.Distinct()];
        return all.Length > MostListed ? $"{all.Length} values from {all[0]} to {all[^1]}" : Verdicts.And(all);
    }
}
