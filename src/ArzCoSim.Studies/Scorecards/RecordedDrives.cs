using ArzCoSim.Input;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Scenarios;

namespace ArzCoSim.Studies.Scorecards;

/// <summary>A folder of recorded drives, parted into those with waves and those in free flow.</summary>
internal sealed class RecordedDrives
{
    // m/s. A drive that never falls below this meets no congestion.
    private const double FreeFlowSpeed = 60 / 3.6;

    private readonly string[] files;
    private ILookup<bool, string>? byFreeFlow;

    public RecordedDrives(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException(
                $"--drives: {folder} is not a folder. Give the one that holds your drives' files."
            );
        }

        files = [.. Directory.GetFiles(Path.GetFullPath(folder)).Where(MayBeDrive).Order(StringComparer.Ordinal)];
        if (files.Length == 0)
        {
            throw new InputException($"--drives: the folder {folder} holds no drive.");
        }
    }

    /// <summary>The files that stand for a case's synthetic drive; none if it has no leader, or no drive is of its kind.</summary>
    public string[] For(Experiment experiment)
    {
        if (experiment.Get(Keys.BuiltIn) is not PlatoonScenario)
        {
            return [];
        }

        byFreeFlow ??= files.ToLookup(file =>
            PlatoonScenario.ReadDrive(Behind(experiment, file), experiment.NewFileGate(), []).Speeds.Min()
            >= FreeFlowSpeed
        );
        return [.. byFreeFlow[PlatoonScenario.AsksForFreeFlow(experiment)]];
    }

    public static Experiment Behind(Experiment experiment, string file)
    {
        var origin = new Origin("--drives", Environment.CurrentDirectory);
        return experiment.With([
            new Assignment(new Scalar(PlatoonScenario.Leader.Name, origin), new Scalar(file, origin)),
        ]);
    }

    private static bool MayBeDrive(string path) =>
        Path.GetFileName(path).ToUpperInvariant() is var name
        && name is not (['.' or '~', ..] or "THUMBS.DB" or "DESKTOP.INI")
        && Path.GetExtension(name) != ".MD"
        && Path.GetFileNameWithoutExtension(name) is not ("README" or "LICENSE" or "LICENCE");
}
