using System.CommandLine;
using ArzCoSim.Reports;
using ArzCoSim.Studies;
using ArzCoSim.Studies.Validation;

namespace ArzCoSim.Cli.Commands;

/// <summary><c>--out</c>, <c>--force</c> and <c>--no-report</c>, for the commands that write a folder of results.</summary>
internal sealed class OutputArguments
{
    private readonly Option<string?> folder = new("--out")
    {
        Description = $"The folder for the results [default: a folder under {ResultFolder.DefaultParent}/]",
        HelpName = "DIR",
    };
    private readonly Option<bool> force = new("--force") { Description = "Replace the results that are in the folder" };
    private readonly Option<bool> noReport = new("--no-report") { Description = "Write no report.html and no figures" };

    public OutputArguments(Command command, bool hasReport = true)
    {
        command.Add(folder);
        command.Add(force);
        if (hasReport)
        {
            command.Add(noReport);
        }
    }

    public string? Given(ParseResult parsed) => parsed.GetValue(folder);

    public bool Overwrite(ParseResult parsed) => parsed.GetValue(force);

    public T Into<T>(ParseResult parsed, string name, Func<string, T> work) =>
        ResultFolder.Use(Given(parsed), () => ResultFolder.DefaultParent, name, work);

    /// <summary>Runs a study of several runs there, with a progress line.</summary>
    public (T Result, string Folder) Study<T>(
        ParseResult parsed,
        string name,
        Invocation context,
        Func<StudyOptions, T> study
    ) => Into(parsed, name, path =>
        {
            using var progress = new ProgressLine("runs");
            return (study(new StudyOptions(path, Overwrite(parsed), progress.Show, context.Cancellation)), path);
        });

    /// <summary>Makes the report, unless told not to, and says where the results are.</summary>
    public void Finish(ParseResult parsed, string path)
    {
        Terminal.Python?.Invoke("folder", Path.GetFullPath(path));
        string shown =
            Path.GetRelativePath(Environment.CurrentDirectory, path) is var relative
            && !relative.StartsWith("..", StringComparison.Ordinal)
                ? relative
                : path;
        Terminal.Say(parsed.GetValue(noReport) ? $"Results: {shown}" : $"Report: {Report.Write(shown)}");
    }
}
