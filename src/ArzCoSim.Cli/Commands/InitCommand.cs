using System.CommandLine;
using ArzCoSim.Studies;
using ArzCoSim.Studies.Experiments;

namespace ArzCoSim.Cli.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        var sumocfg = new Argument<string>("SUMOCFG")
        {
            Description = "Your SUMO configuration. It and its files are only read",
        };
        var output = new Option<string?>("--out")
        {
            Description = "The file to write [default: NAME.yaml in the current folder]",
            HelpName = "FILE",
        };
        var force = new Option<bool>("--force") { Description = "Replace the file if it exists" };
        var command = new Command("init", "Write a commented experiment file for your own SUMO scenario.")
        {
            sumocfg,
            output,
            force,
        };
        command.SetAction(parsed =>
        {
            string source = parsed.GetRequiredValue(sumocfg);
            string path = parsed.GetValue(output) is { Length: > 0 } given
                ? given
                : Path.GetFileNameWithoutExtension(source) + ".yaml";
            string folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? path;
            string text = ExperimentDraft.Write(source, folder);
            if (Directory.Exists(path) || (File.Exists(path) && !parsed.GetValue(force)))
            {
                throw new InputException(
                    $"{path}: it exists already. Choose another --out, or add --force to replace a file."
                );
            }

            ResultFolder.Create(folder);
            File.WriteAllText(path, text);
            Terminal.Say($"Wrote {path}. Next: arzcosim check {Invocation.ShellWord(path)}");
        });
        return command;
    }
}
