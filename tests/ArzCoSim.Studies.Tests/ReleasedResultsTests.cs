using System.Text.Json;

namespace ArzCoSim.Studies.Tests;

/// <summary>Files of versions 1 and 2 repeat what commit 4a1b4a5 gave. <c>tests/fixtures/results/record</c> stored that.</summary>
public sealed class ReleasedResultsTests : IDisposable
{
    private static readonly string Folder = Path.Combine(Sandbox.Repository, "tests", "fixtures", "results");

    private readonly Sandbox sandbox = new();

    public static TheoryData<string> Cases => [.. Stored(Path.Combine(Folder, "sumo-1.27.1.json")).Keys];

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [MemberData(nameof(Cases))]
    public void Experiment_OfAReleasedVersion_GivesTheReleasedMetrics(string name)
    {
        RunResult run = Experiment
            .Load(Path.Combine(Folder, name))
            .Run(sandbox["run"], null, TestContext.Current.CancellationToken);
        using var summary = JsonDocument.Parse(File.ReadAllText(sandbox["run/summary.json"]));
        string sumo = summary.RootElement.GetProperty("sumo_version").GetString();
        string file = Path.Combine(Folder, $"{sumo.Replace(' ', '-').ToLowerInvariant()}.json");
        if (!File.Exists(file))
        {
            // Another SUMO moves the cars a little differently, so only the means can be held.
            Dictionary<string, double?> nearest = Stored(Path.Combine(Folder, "sumo-1.27.1.json"))[name];
            AssertNear(run, nearest.Where(each => each.Key is "speed_mean_mps" or "time_gap_mean_s"), 0.2);
            return;
        }

        AssertNear(run, Stored(file)[name], 1e-6);
    }

    private static void AssertNear(RunResult run, IEnumerable<KeyValuePair<string, double?>> stored, double share) =>
        Assert.Empty(
            from each in stored
            let now = run.Metrics[each.Key]
            where
                now != each.Value && !(Math.Abs((now - each.Value) ?? double.NaN) <= share * Math.Abs(each.Value ?? 0))
            select $"{each.Key}: {now}, released {each.Value}"
        );

    private static Dictionary<string, Dictionary<string, double?>> Stored(string file) =>
        JsonSerializer.Deserialize<Dictionary<string, Dictionary<string, double?>>>(File.ReadAllText(file));
}
