using ArzCoSim.Input;
using ArzCoSim.Link;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Sumo.Scenarios;

namespace ArzCoSim.Studies.Plants;

/// <summary>What <c>check</c> says of a SUMO scenario and its links.</summary>
internal static class SumoExplanation
{
    public static IEnumerable<Fact> Of(SumoSetup setup, Warnings warnings)
    {
        (Experiment experiment, Scenario scenario, LinkSettings link) = (
            setup.Experiment,
            setup.Scenario,
            setup.Loop.Link
        );
        string sumo = setup.Sumo.Describe();
        setup.CheckVersion(sumo, warnings);
        string types = string.Join(
            ", ",
            setup
                .Equipment.ControlledTypes.Take(8)
                .Select(type => $"{type.Id} ({type.Model}, {type.Gap:0.##} s)")
                .DefaultIfEmpty("none")
        );
        yield return new(
            "Scenario",
            $"{experiment.Get(Keys.Sumocfg) ?? $"the built-in {experiment.Get(Keys.BuiltIn).Name}"}, from {scenario.Begin} s in steps of {scenario.Config.StepLength} s"
        );
        foreach (Fact fact in setup.Facts)
        {
            yield return fact;
        }

        yield return new("Edges", string.Join(" ", setup.Stretch.Edges.Select(edge => edge.Id)));
        yield return new(
            "Controlled",
            $"{(setup.Equipment.Share is { } share ? $"{Quantity.Share.Show(share)} of the passenger cars, as" : "every vehicle of")} {types}"
        );
        yield return new("Downlink", Describe(link.Downlink));
        yield return new("Uplink", Describe(link.Uplink));
        yield return new("SUMO", $"{sumo} ({setup.Sumo.Find("sumo")})");
    }

    private static string Describe(ChannelSettings channel)
    {
        var trace = channel.Delay as TraceDelay;
        double loss = 1 - ((1 - channel.Loss) * (1 - (trace?.Loss ?? 0)));
        return $"{(channel.Delay is ConstantDelay ? "a delay of" : "a mean delay of")} {channel.Delay.Mean:0.####} s"
            + (trace is null ? "" : $" ({Describe(trace)})")
            + $", {100 * loss:0.##}% lost{(channel.Burst > 0 ? $" in bursts of {channel.Burst} s" : "")}, {channel.Outages.Count} outage(s)";
    }

    private static string Describe(TraceDelay trace) =>
        $"{trace.Delays.Length} values over {trace.Duration:0.#} s, {trace.Interval:0.####} s apart{(trace.Times is null ? "" : " on average")}, up to {trace.Longest:0.####} s; {trace.Source}";
}
