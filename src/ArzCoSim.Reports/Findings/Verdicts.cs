using System.Text.RegularExpressions;
using ArzCoSim.Metrics;
using ArzCoSim.Studies.Sweeps;

namespace ArzCoSim.Reports;

/// <summary>One cell against its reference: a headline that names every harm, then a line with the rest.</summary>
internal static partial class Verdicts
{
    /// <summary>Null if the two have no scored seed in common.</summary>
    public static string? Of(SweepCell cell, string subject)
    {
        if (Change.Of(cell, cell.Lead) is not { } lead)
        {
            return null;
        }

        List<Change> changes = Change.Judged(cell, cell.Lead);
        var failSafe = FailSafeUse.Of(cell.Runs.Values);
        string[] details =
        [
            Figures(lead),
            Listed("Better", changes.Skip(1), Outcome.Gain, change => change.Brief),
            Listed("Explained by its higher speed", changes, Outcome.Explained, change => change.Brief),
            Listed(lead.IsOfOneSeed ? "Changed by under 1%" : "Within the noise", changes, Outcome.Unclear, change =>
                change.Brief
            ),
            Listed("Unchanged", changes, Outcome.Unchanged, change => change.Metric.Label),
            failSafe is { Leans: false } ? $"The fail-safe seldom stepped in: {failSafe.Size}." : "",
            Change.LosesVehicles(changes) ? "The total time leaves out the lost vehicles, so it can show no gain." : "",
            .. changes
                .Where(change => change is { Outcome: Outcome.Harm, IsClear: false })
                .Select(change => $"The rise in {change.Metric.Label} is within the noise, but any rise counts."),
        ];
        return $"Against {ReferenceName(cell)}, {subject} {Effect(lead, changes)}."
            + (failSafe is { Leans: true } ? $" It leaned on the fail-safe: {failSafe.Size}." : "")
            + (cell.Unfinished > 0 ? $" {cell.Unfinished} of its runs did not complete, which may flatter it." : "")
            + $"\n{string.Join(' ', details.Where(detail => detail.Length > 0))}";
    }

    public static string ReferenceName(SweepCell cell) =>
        cell.Reference!.IsUncontrolled ? "no control" : Named(cell.Reference.Description);

    /// <summary>A law's name in a sentence. One that reads as a device, ending in -er or -or, needs no quotes.</summary>
    public static string Named(string law) => Device().IsMatch(law) ? $"the {law}" : $"'{law}'";

    public static string And(IEnumerable<string> items) =>
        items.ToArray() is [_, .., var last] all ? $"{string.Join(", ", all[..^1])} and {last}" : string.Concat(items);

    private static string Effect(Change lead, List<Change> changes)
    {
        string seed = lead.IsOfOneSeed ? " on this one seed" : "";
        string harms = And(changes.Where(change => change.Outcome == Outcome.Harm).Select(change => change.Clause));
        if (lead.Outcome == Outcome.Gain)
        {
            string calmed = $"calmed the traffic{seed} ({lead.Metric.Label} {lead.Size})";
            return harms.Length > 0 ? $"{calmed}, but did harm: {harms}" : calmed;
        }

        if (harms.Length > 0)
        {
            return $"did harm{seed}: {harms}";
        }

        string gains = And(changes.Where(change => change.Outcome == Outcome.Gain).Select(change => change.Clause));
        if (gains.Length > 0)
        {
            return $"did not clearly calm the traffic{seed}, but {gains}";
        }

        return changes.TrueForAll(change => change.Outcome == Outcome.Unchanged)
            ? $"made practically no difference{seed}"
            : $"made no clear difference{seed}";
    }

    private static string Figures(Change lead)
    {
        (Metric metric, Estimate by) = (lead.Metric, lead.Difference);
        return $"The {metric.Label} went from {lead.Before:0.00} to {lead.After:0.00} {metric.Unit}"
            + (
                lead.IsOfOneSeed
                    ? "."
                    : $" (95% interval of the change {Signed(by.Low)} to {Signed(by.High)} {metric.Unit} over {by.Count} seeds)."
            );
    }

    public static string Signed(double? value) => $"{value:+0.00;-0.00;0.00}";

    private static string Listed(
        string title,
        IEnumerable<Change> changes,
        Outcome outcome,
        Func<Change, string> name
    ) =>
        And(changes.Where(change => change.Outcome == outcome).Select(name)) is { Length: > 0 } names
            ? $"{title}: {names}."
            : "";

    [GeneratedRegex(@"^[a-z-]{3,}[eo]r\z")]
    private static partial Regex Device();
}
