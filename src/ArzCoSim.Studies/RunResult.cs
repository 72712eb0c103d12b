using ArzCoSim.Studies.Runs;

namespace ArzCoSim;

/// <summary>What a run folder's summary.json says.</summary>
public sealed class RunResult
{
    private readonly StoredRun run;

    internal RunResult(StoredRun run) => this.run = run;

    /// <summary>The run folder.</summary>
    public string Folder => run.Folder;

    /// <summary><c>completed</c>, <c>failed</c> or <c>interrupted</c>.</summary>
    public string Status => run.Summary.Status;

    /// <summary>What a reader of the numbers should know.</summary>
    public IReadOnlyList<string> Warnings => run.Summary.Warnings;

    /// <summary>The metrics by name, such as <c>speed_std_mps</c>. Null means that there was nothing to measure.</summary>
    public IReadOnlyDictionary<string, double?> Metrics => run.Summary.Metrics;

    /// <summary>Opens a run folder.</summary>
    /// <exception cref="InputException">The folder holds no summary that this version can read.</exception>
    public static RunResult Open(string folder) => new(StoredRun.Open(folder));
}
