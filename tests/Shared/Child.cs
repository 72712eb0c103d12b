using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace ArzCoSim.Testing;

/// <summary>A process that a test started. It is killed, with its children, when disposed.</summary>
internal sealed class Child : IDisposable
{
    // Only a guard against a hang: no test measures time.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    private readonly Process process;
    private readonly StringBuilder output = new(),
        errors = new();

    public Child(string folder, IEnumerable<string> command, params (string Name, string Value)[] environment)
    {
        var info = new ProcessStartInfo(command.First(), command.Skip(1))
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(environment, variable => info.Environment[variable.Name] = variable.Value);
        process = Process.Start(info);
        process.OutputDataReceived += (_, line) => Keep(output, line.Data);
        process.ErrorDataReceived += (_, line) => Keep(errors, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public static string[] ArzCoSim => ["dotnet", Built("ArzCoSim.Cli")];

    public int Id => process.Id;

    public string Output => Read(output);

    public string Errors => Read(errors);

    public int ExitCode
    {
        get
        {
            Assert.True(process.WaitForExit(Patience), $"{process.StartInfo.FileName} hangs: {Errors}");
            process.WaitForExit();
            return process.ExitCode;
        }
    }

    /// <summary>A program of the solution, in the tests' own configuration.</summary>
    public static string Built(string project) =>
        Path.Combine(
            Sandbox.Repository,
            "artifacts",
            "bin",
            project,
            new DirectoryInfo(AppContext.BaseDirectory).Name,
            project + ".dll"
        );

    /// <summary>Runs a command that must succeed, and returns its standard output.</summary>
    public static string Run(string folder, IEnumerable<string> command, params (string, string)[] environment)
    {
        using var child = new Child(folder, command, environment);
        Assert.True(child.ExitCode == 0, $"exit code {child.ExitCode}: {child.Errors}{child.Output}");
        return child.Output;
    }

    public static void Signal(int id, string name) => Run("/", ["sh", "-c", $"kill -s {name} {id}"]);

    /// <summary>The live processes that have this text in their command line.</summary>
    public static List<int> Mentioning(string text) =>
        [
            .. Directory
                .GetDirectories("/proc")
                .Select(Path.GetFileName)
                .Where(name => name.All(char.IsAsciiDigit))
                .Select(int.Parse)
                .Where(id => CommandLine(id).Contains(text, StringComparison.Ordinal)),
        ];

    public static void Await(Func<bool> condition, string what) =>
        Assert.True(SpinWait.SpinUntil(() => condition() || Nap(), Patience), $"never happened: {what}");

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }

    private static bool Nap()
    {
        Thread.Sleep(20);
        return false;
    }

    private static string CommandLine(int id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/cmdline").Replace('\0', ' ');
        }
        catch (IOException)
        {
            return "";
        }
    }

    private static void Keep(StringBuilder text, string line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
