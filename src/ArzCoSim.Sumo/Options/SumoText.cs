using System.Globalization;
using System.Text.RegularExpressions;

namespace ArzCoSim.Sumo.Options;

/// <summary>Reads values as SUMO does.</summary>
internal static partial class SumoText
{
    public static string[] Words(string? list) =>
        list?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) ?? [];

    public static bool IsTrue(string? value) =>
        value?.ToUpperInvariant() is "TRUE" or "T" or "1" or "YES" or "ON" or "X";

    /// <summary>Replaces each <c>${NAME}</c>, and <c>~</c> at the start of the value or of an item in it.</summary>
    /// <param name="value">An option's value.</param>
    /// <param name="sumoHome">What SUMO itself will see as SUMO_HOME.</param>
    public static string Expand(string value, string? sumoHome = null) =>
        Placeholder()
            .Replace(value, match => match.Groups["name"].Value switch
                {
                    "" => Processes.Platform.Home,
                    "LOCALTIME" => Stamp(DateTime.Now),
                    "UTC" => Stamp(DateTime.UtcNow),
                    "PID" => $"{Environment.ProcessId}",
                    "SUMO_HOME" when sumoHome is not null => sumoHome,
                    var name => Environment.GetEnvironmentVariable(name) ?? "",
                });

    public static string Stamp(DateTime time) => time.ToString("yyyy-MM-dd-HH-mm-ss", CultureInfo.InvariantCulture);

    [GeneratedRegex(@"(?<=^|,)~|\$\{(?<name>.+?)\}")]
    private static partial Regex Placeholder();
}
