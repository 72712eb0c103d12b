namespace ArzCoSim.Sumo.BuiltIn;

/// <summary>The files of sumo-scenarios/, which travel inside this assembly.</summary>
internal static class ShippedFiles
{
    private const string Prefix = "scenarios/";

    private static readonly Dictionary<string, string> Resources = typeof(ShippedFiles)
        .Assembly.GetManifestResourceNames()
        .ToDictionary(name => name.Replace('\\', '/')[Prefix.Length..]);

    /// <summary>The names of the files in a folder.</summary>
    public static IEnumerable<string> In(string folder) =>
        Resources
            .Keys.Where(path => path.StartsWith(folder + "/", StringComparison.Ordinal))
            .Select(path => path[(folder.Length + 1)..])
            .Order(StringComparer.Ordinal);

    public static string? Read(string path)
    {
        if (!Resources.TryGetValue(path, out string? name))
        {
            return null;
        }

        using var reader = new StreamReader(typeof(ShippedFiles).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
