using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.UserLaws;
using ArzCoSim.Sumo;

namespace ArzCoSim.Studies.Sweeps;

/// <summary>Identifies all that a run depends on beside its settings: its input files, SUMO, and our own code.</summary>
internal sealed class Fingerprints
{
    private static readonly string Code = string.Concat(
        new[] { typeof(IGapLaw), typeof(InputFiles), typeof(Experiment) }.Select(type => type.Module.ModuleVersionId)
    );

    private readonly Dictionary<string, string> known = [];

    public static string Short(string text) => Digest.OfText(text)[..10];

    /// <summary>Reading the inputs also checks the experiment, so bad input stops a sweep before its first run.</summary>
    public string OfInputs(Experiment experiment)
    {
        using ISimulation simulation = RunSession.Prepare(experiment, new RunOptions { Folder = "" }, []);
        return Code
            + simulation.Circumstances
            + (simulation.Simulator is { } program ? Remember(program.Path, _ => program.Describe()) : "")
            + string.Concat(
                simulation
                    .InputFiles.Concat(LawParameters.Files(experiment))
                    .Select(path => Remember(path, Digest.OfFile))
            );
    }

    private string Remember(string path, Func<string, string> compute) =>
        known.TryGetValue(path, out string? value) ? value : known[path] = compute(path);
}
