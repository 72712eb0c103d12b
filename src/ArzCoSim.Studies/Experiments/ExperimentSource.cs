using ArzCoSim.Input;
using ArzCoSim.Studies.Scenarios;
using ArzCoSim.Sumo;
using ArzCoSim.Sumo.BuiltIn;

namespace ArzCoSim.Studies.Experiments;

/// <summary>Finds the text behind an experiment's name.</summary>
internal static class ExperimentSource
{
    /// <summary>Before its name, this makes a case of the scorecard a built-in experiment.</summary>
    public const string ScorecardPrefix = "scorecard/";

    public static IEnumerable<string> BuiltInNames =>
        BuiltInScenario
            .All.Select(scenario => scenario.Name)
            .Concat(ShippedFiles.In("experiments").Select(file => Path.GetFileNameWithoutExtension(file)));

    public static Node Read(string nameOrPath, string? root)
    {
        // A built-in road brings its own file in as the lowest layer.
        if (
            (
                BuiltInScenario.All.Any(scenario => scenario.Name == nameOrPath)
                    ? $"version: {Keys.FormatVersion}\nscenario: {{builtin: {nameOrPath}}}"
                : nameOrPath.StartsWith(ScorecardPrefix, StringComparison.Ordinal)
                    ? ShippedFiles.Read($"{nameOrPath}.yaml")
                : ShippedFiles.Read($"experiments/{nameOrPath}.yaml")
            ) is
            { } text
        )
        {
            return Yaml.ParseFile(text, nameOrPath, root ?? Environment.CurrentDirectory);
        }

        string path = new InputFiles(root).Locate(nameOrPath, root ?? Environment.CurrentDirectory, "the experiment");
        if (!File.Exists(path))
        {
            throw new InputException(
                $"{nameOrPath}: there is no such file, and no built-in experiment of that name ({string.Join(", ", BuiltInNames)})."
                    + (Path.HasExtension(path) ? "" : Spelling.Suggest(nameOrPath, BuiltInNames))
            );
        }

        if (Path.GetExtension(path) == ".sumocfg")
        {
            throw new InputException(
                $"{nameOrPath}: this is a SUMO configuration, not an experiment. Make one for it with 'arzcosim init'."
            );
        }

        Node file = Yaml.ParseFile(TextFile.Read(path, Yaml.LargestFile), nameOrPath, Path.GetDirectoryName(path)!);
        return file is Mapping { Entries.Count: > 0 }
            ? file
            : throw new InputException(
                $"{nameOrPath}: the file has no keys. An experiment starts with 'version: {Keys.FormatVersion}'."
            );
    }
}
