using ArzCoSim.Sumo.Options;

namespace ArzCoSim.Sumo.Scenarios;

/// <summary>The outputs that the user named among SUMO's arguments, and so also expects at those places.</summary>
/// <param name="config">The options.</param>
/// <param name="folder">Where SUMO writes them.</param>
internal sealed class CommandLineOutputs(SumoConfig config, string folder)
{
    private readonly List<(string Pattern, string Staged, string Target)> outputs = [];

    public void Add(string option, string staged, string target)
    {
        // These name the start of a series of files.
        bool isSeries = option is "save-state.prefix" or "vtk-output";
        outputs.Add((isSeries ? staged + "_*" : staged, staged, target));
    }

    /// <summary>Copies them from the run folder to where the arguments say. Call it once SUMO has ended.</summary>
    public void HandOver()
    {
        string prefix = Argument("output-prefix"),
            suffix = Argument("output-suffix");
        foreach ((string pattern, string staged, string target) in outputs)
        {
            foreach (string written in Directory.GetFiles(folder, pattern))
            {
                string name = Path.GetFileName(target) + Path.GetFileName(written)[staged.Length..];
                string path = Path.GetFullPath(
                    prefix + Path.GetFileNameWithoutExtension(name) + suffix + Path.GetExtension(name),
                    Path.GetDirectoryName(target)!
                );
                if (path != Path.GetFullPath(written))
                {
                    Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                    File.Copy(written, path, overwrite: true);
                }
            }
        }
    }

    private string Argument(string option) =>
        config.IsArgument(option)
            ? config.Options[option].Replace("TIME", SumoText.Stamp(DateTime.Now), StringComparison.Ordinal)
            : "";
}
