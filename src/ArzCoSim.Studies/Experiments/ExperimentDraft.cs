using System.Globalization;
using System.Text;
using ArzCoSim.Input;
using ArzCoSim.Laws;
using ArzCoSim.Sumo;
using ArzCoSim.Sumo.Network;
using ArzCoSim.Sumo.Options;
using ArzCoSim.Sumo.Processes;
using ArzCoSim.Sumo.Scenarios;

namespace ArzCoSim.Studies.Experiments;

/// <summary>Drafts a commented experiment file for a user's sumocfg.</summary>
internal static class ExperimentDraft
{
    private const int OtherStretches = 4;

    // What the limits leave above the mean gap, s, where the default would leave less.
    private const double LeastHeadroom = 0.4;

    /// <param name="sumocfg">The user's configuration.</param>
    /// <param name="folder">Where the file will lie, which its path is made relative to.</param>
    public static string Write(string sumocfg, string folder)
    {
        var files = new InputFiles();
        string path = files.Resolve(sumocfg, Environment.CurrentDirectory, "init");
        var scenario = Scenario.Load(path, files, [], OptionCatalogue.Of(new SumoInstallation(null)));
        List<List<Edge>> stretches = FindStretches(scenario);
        var vehicles = DraftedVehicles.Choose(scenario, DefaultOf(Keys.AccGap));
        string relative = Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');
        var text = new StringBuilder()
            .Append(
                "# 'arzcosim check FILE' explains this experiment. 'arzcosim compare FILE' runs it with and without control.\n"
            )
            .Append($"version: {Keys.FormatVersion}\n")
            .Append(DescribeSeed(scenario.Config))
            .Append("scenario:\n  sumocfg: ")
            .Append(Yaml.Quote(relative.StartsWith("../../", StringComparison.Ordinal) ? path : relative))
            .Append('\n');
        foreach ((int rank, List<Edge> chain) in stretches.Take(1 + OtherStretches).Index())
        {
            text.Append(rank == 1 ? "  # Other stretches:\n" : "")
                .Append(rank == 0 ? "  " : "  # ")
                .Append(Describe(scenario.Network, chain))
                .Append('\n');
        }

        return text.Append(DescribeDuration(scenario))
            .Append("vehicles:\n  # The demand's vTypes:\n")
            .Append(DraftedVehicles.List(scenario.Demand))
            .Append(vehicles.Lines)
            .Append("controller:\n  law: predictor  # one of ")
            .AppendJoin(", ", LawRegistry.All.Where(law => !law.AwaitsClient).Select(law => law.Name))
            .Append("\n  start: auto  # after a third of the run, at most 300 s\n")
            .Append(DescribeGaps(vehicles, OwnGap(scenario, vehicles.Equipment, stretches[0])))
            .Append("link:\n  delay: 4 s\n")
            .Append("measure:\n  from: auto  # 300 s after control starts, or halfway to the end\n")
            .Append(
                vehicles.Step < scenario.Config.StepLength
                    ? $"sumo:\n  args: [--step-length, {vehicles.Step}]  # the cars' own models ignore gap commands, and ACC needs a shorter step\n"
                    : ""
            )
            .ToString();
    }

    private static double DefaultOf(Key<double> key) => key.Read(key.Default);

    private static List<List<Edge>> FindStretches(Scenario scenario)
    {
        HashSet<string> busy = TrafficCensus.BusyEdges(scenario);
        if (busy.Count == 0)
        {
            throw new InputException(
                $"{scenario.Config.Path}: its demand puts no car on any road between its begin and its end, so there is no stretch to pick."
            );
        }

        List<List<Edge>> stretches = StretchFinder.Find(scenario.Network, busy.Contains);
        if (stretches.Count == 0)
        {
            throw new InputException(
                $"{scenario.Network.FileName}: no chain of edges that cars drive on is long enough to be a stretch."
            );
        }

        return stretches;
    }

    private static double OwnGap(Scenario scenario, Equipment equipment, List<Edge> chain) =>
        equipment.MeanGap(() =>
        {
            var choice = new StretchChoice([.. chain.Select(edge => new Named(edge.Id, "init"))], ListsEveryEdge: true);
            return TrafficCensus.DistanceByType(
                scenario,
                StretchBuilder.Build(scenario.Network, choice, margin: 0),
                scenario.Config.End ?? (scenario.Begin + Schedule.OpenEndedLimit)
            );
        }) ?? DefaultOf(Keys.AccGap);

    private static string DescribeSeed(SumoConfig config) =>
        int.TryParse(config.Options.GetValueOrDefault("seed"), CultureInfo.InvariantCulture, out int seed)
        && seed is >= 0 and <= Keys.LargestSeed
            ? $"seed: {seed}  # the scenario's own\n"
            : "";

    private static string DescribeDuration(Scenario scenario) =>
        scenario.Config.End is { } end
            ? $"duration: {end - scenario.Begin} s  # the scenario's own; all times count from its begin\n"
            : $"duration: auto  # the scenario has no end: until the last vehicle has left, at most {Schedule.OpenEndedLimit} s\n";

    // A vehicle whose gap is shorter than the time between its decisions cannot stop in time.
    private static string DescribeGaps(DraftedVehicles vehicles, double ownGap)
    {
        double safe = vehicles.Equipment.ControlledTypes.Select(type => type.ActionStep).Append(vehicles.Step).Max();
        double min = Math.Max(
                safe,
                Math.Min(DefaultOf(Keys.MinGap), Math.Floor((100 * (ownGap - SetGap.Room)) + 1e-6) / 100)
            ),
            least = Math.Round(min + SetGap.Room, 3),
            max = Math.Max(DefaultOf(Keys.MaxGap), Math.Round(Math.Max(least, ownGap) + LeastHeadroom, 1));
        string why =
            min == safe
                ? "a gap below the time between a vehicle's steps is not safe"
                : "the vehicles keep a short gap of their own";
        return (
                Math.Round(ownGap, 3) < least
                    ? $"  time_gap: {least} s  # the mean gap to hold; the vehicles' own {ownGap:0.##} s leaves no safe room below it at this step\n"
                    : "  time_gap: auto  # the mean gap to hold: the controlled vehicles' own\n"
            )
            + (min == DefaultOf(Keys.MinGap) ? "" : $"  min_gap: {min} s  # {why}\n")
            + (max == DefaultOf(Keys.MaxGap) ? "" : $"  max_gap: {max} s  # room above the mean gap\n");
    }

    private static string Describe(SumoNetwork network, List<Edge> chain)
    {
        string edges = network.Route(chain[0], chain[^1])!.SequenceEqual(chain)
            ? $"{{from: {Yaml.Quote(chain[0].Id)}, to: {Yaml.Quote(chain[^1].Id)}}}"
            : $"[{string.Join(", ", chain.Select(edge => Yaml.Quote(edge.Id)))}]";
        (int fewest, int most) = (chain.Min(edge => edge.CarLanes), chain.Max(edge => edge.CarLanes));
        return $"stretch: {edges}  # {chain.Sum(edge => edge.Length) / 1000:0.00} km, {(fewest < most ? $"{fewest} to " : "")}{most} lane(s), up to {3.6 * chain.Max(edge => edge.Speed):0} km/h";
    }
}
