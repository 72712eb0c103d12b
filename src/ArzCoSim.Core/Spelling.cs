namespace ArzCoSim;

/// <summary>Helps error messages with names that a user mistyped.</summary>
internal static class Spelling
{
    private const int LongestCompared = 200;

    /// <summary>" Did you mean 'x'?" for the nearest known name, or nothing when there is none.</summary>
    public static string Suggest(string typed, IEnumerable<string> known) =>
        typed.Length <= LongestCompared && known.MinBy(name => Distance(typed, name)) is { } nearest
            ? $" Did you mean '{nearest}'?"
            : "";

    /// <summary>User's text for a message: quoted, on one line, and cut when long.</summary>
    public static string Quote(string text)
    {
        string shown = text.Length > 80 ? text[..80] + "..." : text;
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c))}'";
    }

    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                int replace = diagonal + (char.ToLowerInvariant(a[i - 1]) == char.ToLowerInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replace, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[b.Length];
    }
}
