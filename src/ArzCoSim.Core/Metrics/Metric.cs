namespace ArzCoSim.Metrics;

internal enum Better
{
    Neither,
    Lower,
    Higher,
}

/// <summary>Where a metric stands in a comparison, besides the CSV tables, which have them all.</summary>
internal enum Standing
{
    Listed,

    /// <summary>It has a column in the overview.</summary>
    Shown,

    /// <summary>It also has a panel in the figures, and verdicts name a clear change in it.</summary>
    Judged,

    /// <summary>Verdicts name any rise in it, clear or not.</summary>
    Grave,
}

/// <summary>An entry of the catalogue in <see cref="MetricSet"/>. It stands for its name where a string is wanted.</summary>
/// <param name="Name">Its key in summary.json, and its column in tables.</param>
/// <param name="Unit">Empty for a count or a share.</param>
/// <param name="Label">What people call it.</param>
/// <param name="Better">The direction in which a change is a gain.</param>
/// <param name="Standing">Where reports show it.</param>
/// <param name="Decimals">The decimals that a table shows of it.</param>
internal sealed record Metric(
    string Name,
    string Unit,
    string Label,
    Better Better = Better.Neither,
    Standing Standing = Standing.Listed,
    int Decimals = 2
)
{
    /// <summary>Whether it says nothing of its own about a platoon, which no vehicle joins or leaves.</summary>
    public bool IsVoidOnPlatoon { get; init; }

    /// <summary>Whether it is zero in most scenarios, and is then left out of verdicts and overviews.</summary>
    public bool IsRare { get; init; }

    public bool IsJudged => Standing >= Standing.Judged;

    public string AxisLabel => Unit.Length > 0 ? $"{Label} ({Unit})" : Label;

    public static implicit operator string(Metric metric) => metric.Name;

    public bool IsWorse(double change) => Better == (change > 0 ? Better.Lower : Better.Higher) && change != 0;

    public string Format(double? value) => value?.ToString($"F{Decimals}") ?? "";

    public override string ToString() => Name;
}
