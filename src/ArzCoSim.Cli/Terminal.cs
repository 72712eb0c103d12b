using ArzCoSim.Reports;
using ArzCoSim.Studies.Sweeps;
using ArzCoSim.Sumo.Processes;
using NLog;
using NLog.Targets;
using Spectre.Console;

namespace ArzCoSim.Cli;

/// <summary>Results go to standard output, and messages to standard error. Users' text is never markup.</summary>
internal static class Terminal
{
    private static readonly AsyncLocal<Action<string, string>?> Caller = new();

    /// <summary>Set while a command runs for Python, which is then told of each progress, note, warning and folder.</summary>
    public static Action<string, string>? Python
    {
        get => Caller.Value;
        set => Caller.Value = value;
    }

    public static bool IsInteractive =>
        Python is null
        && !Console.IsErrorRedirected
        && Environment.GetEnvironmentVariable("TERM") != "dumb"
        && Platform.HasEscapes;

    /// <summary>Wipes the progress line, if there can be one.</summary>
    public static string ClearLine => IsInteractive ? "\r\u001b[K" : "";

    public static void StartLogging() =>
        LogManager
            .Setup()
            .LoadConfiguration(rules =>
                rules.ForLogger(LogLevel.Info).WriteTo(new MethodCallTarget("console", (entry, _) => Log(entry)))
            );

    /// <summary>Text without the control characters that would steer a terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    /// <summary>The same, but an indented line, as of a law's traceback, stays a line. It cannot pass for a message.</summary>
    public static string PrintableLines(string text) => string.Join("\n  ", text.Split("\n  ").Select(Printable));

    public static void Say(string line) => Console.WriteLine(PrintableLines(line));

    public static void Print(Findings findings)
    {
        findings.Warnings.ForEach(text => Python?.Invoke("warning", text));
        findings.Tables.ForEach(table => PrintTable(table.Header, table.Rows));
        findings
            .Sentences.Prepend(findings.Setting)
            .Where(text => text.Length > 0)
            .Select(text => text.TrimEnd())
            .Concat(findings.Warnings.Select(text => $"warning: {text}"))
            .ToList()
            .ForEach(Say);
    }

    public static void PrintTable(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        var table = new Spectre.Console.Table().Border(TableBorder.Markdown);
        table.AddColumns([.. header.Select(name => new TableColumn(new Text(Printable(name))))]);
        foreach (IEnumerable<string> row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        }

        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings { Ansi = AnsiSupport.No, ColorSystem = ColorSystemSupport.NoColors }
        );
        console.Profile.Width = Console.IsOutputRedirected || console.Profile.Width < 40 ? 250 : console.Profile.Width;
        console.Write(table);
    }

    private static void Log(LogEventInfo entry)
    {
        bool isWarning = entry.Level >= LogLevel.Warn;
        if (Python is null)
        {
            Console.Error.WriteLine(
                $"{ClearLine}{(isWarning ? "warning: " : "")}{PrintableLines(entry.FormattedMessage)}"
            );
        }
        else if (isWarning || entry.LoggerName == Sweep.LoggerName)
        {
            // What a study says of itself includes which runs it reuses.
            Python(isWarning ? "warning" : "note", entry.FormattedMessage);
        }
    }
}
