using System.Text.RegularExpressions;

namespace ArzCoSim.Sumo.Processes;

/// <summary>Sorts what SUMO warns of: events that are counted, remarks that leave the traffic alone, and the rest, by kind.</summary>
internal sealed partial class SumoWarnings
{
    private const int MostKinds = 10,
        LongestQuote = 300;

    private readonly OrderedDictionary<string, (string First, int Count)> kinds = [];
    private int untold;

    public int EmergencyBrakings { get; private set; }

    /// <summary>As in SUMO's statistics: with the vehicles that are removed instead, and without planned jumps.</summary>
    public int Teleports { get; private set; }

    /// <summary>Of the teleports, those of vehicles that had waited too long.</summary>
    public int JamTeleports { get; private set; }

    /// <summary>Vehicles that were taken away after a collision, or teleported past the end of their route.</summary>
    public int Removals { get; private set; }

    /// <summary>One sentence for each kind of warning that may have changed the traffic.</summary>
    public IEnumerable<string> Sentences =>
        kinds
            .Values.Select(kind => $"SUMO: {kind.First}{(kind.Count > 1 ? $" ({kind.Count} such messages)" : "")}")
            .Concat(untold > 0 ? [$"SUMO gave {untold} warning(s) of other kinds: see sumo.log."] : []);

    /// <summary>Takes a line of SUMO's standard error.</summary>
    public void Note(string line)
    {
        if (line.Split(": ", 2) is not ["Warning" or "Error", var text] || Count(text))
        {
            return;
        }

        string kind = Particulars().Replace(text, "");
        if (Harmless().IsMatch(kind))
        {
            return;
        }

        if (kinds.TryGetValue(kind, out var known))
        {
            kinds[kind] = (known.First, known.Count + 1);
        }
        else if (kinds.Count < MostKinds)
        {
            kinds[kind] = (text.Length > LongestQuote ? text[..LongestQuote] + "..." : text.TrimEnd(), 1);
        }
        else
        {
            untold++;
        }
    }

    private bool Count(string text)
    {
        bool Says(string words) => text.Contains(words, StringComparison.Ordinal);
        bool Starts(string words) => text.StartsWith(words, StringComparison.Ordinal);

        if (Says("performs emergency braking"))
        {
            EmergencyBrakings++;
        }
        else if (Starts("Teleporting vehicle '"))
        {
            Teleports++;
            JamTeleports += Says("waited too long") ? 1 : 0;
        }
        else if (Starts("Removing collision participants"))
        {
            Removals += 2;
        }
        else if (Starts("Removing vehicle '") || Says("teleports beyond arrival edge"))
        {
            Removals++;
        }
        else
        {
            // These go with a count that we have.
            return Says("ends teleporting") || Says("collision with vehicle");
        }

        return true;
    }

    // What concerns files, outputs, drawing, our own questions, or a signal's plan as it was written.
    [GeneratedRegex(
        @"SUMO_HOME|[Dd]eprecated|[Ss]chema|validation|Answered with error|[Ss]hape|[Gg]eo-?(reference|projection)|[Ee]mission|[Dd]etector"
            + @"|SSM|[Ll]ocale|Missing (yellow|green) phase|Unused states|Unsafe green|No edge data|[Ii]nterrupt|[Pp]olygon|\bPO[Ii]\b"
            + "|Starting TraCI without using internal lanes"
    )]
    private static partial Regex Harmless();

    [GeneratedRegex(@"'[^']*'|-?[0-9]+(\.[0-9]+)?")]
    private static partial Regex Particulars();
}
