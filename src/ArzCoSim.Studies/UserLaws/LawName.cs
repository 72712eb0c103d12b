using System.Text.RegularExpressions;
using ArzCoSim.Laws;

namespace ArzCoSim.Studies.UserLaws;

/// <summary>The names that users' laws may have. Tables and verdicts know a law by its name alone.</summary>
internal static partial class LawName
{
    private const string Advice = "Use up to 60 letters, digits, '_', '-' and '.'.";

    public static string Check(string name)
    {
        if (!Plain().IsMatch(name))
        {
            throw new InputException($"{Spelling.Quote(name)} cannot name a law. {Advice}");
        }

        if (LawRegistry.All.Any(law => law.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
        {
            throw new InputException($"'{name}' is the name of a built-in law. Give yours another.");
        }

        return name;
    }

    public static string CheckParameter(string name) =>
        Plain().IsMatch(name)
            ? name
            : throw new InputException($"{Spelling.Quote(name)} cannot name a parameter. {Advice}");

    /// <summary>Whether a stored run's law is one that its experiment file cannot bring back.</summary>
    public static bool IsForeign(string name) => !LawRegistry.All.Any(law => law.Name == name && !law.AwaitsClient);

    [GeneratedRegex(@"^\w[\w.-]{0,59}\z")]
    private static partial Regex Plain();
}
