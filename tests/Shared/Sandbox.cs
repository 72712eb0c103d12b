namespace ArzCoSim.Testing;

/// <summary>A temporary folder for one test.</summary>
internal sealed class Sandbox : IDisposable
{
    public const string SumoHome = "/usr/share/sumo";

    public static string Repository { get; } = FindRepository();

    public string Root { get; } = Directory.CreateTempSubdirectory("arzcosim-test-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public static string Game(string file) =>
        Path.Combine(Environment.GetEnvironmentVariable("SUMO_HOME") ?? SumoHome, "tools", "game", file);

    /// <summary>A table of ours as rows of named cells. The tests' own ids hold no commas.</summary>
    public static List<Dictionary<string, string>> Csv(string path)
    {
        string[][] lines = [.. File.ReadAllLines(path).Select(line => line.Split(','))];
        Assert.All(lines, line => Assert.Equal(lines[0].Length, line.Length));
        return
        [
            .. lines.Skip(1).Select(line => lines[0].Zip(line).ToDictionary(cell => cell.First, cell => cell.Second)),
        ];
    }

    /// <summary>Every file under a folder with its size and time, to show that nothing was touched.</summary>
    public static List<string> Listing(string folder) =>
        [
            .. new DirectoryInfo(folder)
                .EnumerateFiles("*", SearchOption.AllDirectories)
                .Select(file => $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}")
                .Order(),
        ];

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name]));
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ArzCoSim.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}

internal static class Cells
{
    public static double Number(this Dictionary<string, string> row, string column) =>
        row[column].Length == 0
            ? double.NaN
            : double.Parse(row[column], System.Globalization.CultureInfo.InvariantCulture);
}
