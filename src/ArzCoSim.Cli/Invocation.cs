using System.Text.RegularExpressions;

namespace ArzCoSim.Cli;

internal static class ExitCode
{
    public const int Done = 0,
        Failed = 1,
        BadInput = 2,
        Interrupted = 130;
}

/// <summary>How the program was called.</summary>
/// <param name="Arguments">All of them.</param>
/// <param name="SumoArguments">Those after <c>--</c>.</param>
/// <param name="Cancellation">Set by Ctrl-C and SIGTERM.</param>
internal sealed partial record Invocation(string[] Arguments, string[] SumoArguments, CancellationToken Cancellation)
{
    /// <summary>The call as a line for a POSIX shell.</summary>
    public string CommandLine => string.Join(' ', Arguments.Select(ShellWord).Prepend("arzcosim"));

    /// <summary>The words that start this very program again.</summary>
    public static string[] Self =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, typeof(Invocation).Assembly.Location]
            : [Environment.ProcessPath!];

    public static string ShellWord(string word) =>
        Harmless().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    [GeneratedRegex(@"^[\w./:=,%+-]+\z")]
    private static partial Regex Harmless();
}
