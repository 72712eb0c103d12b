using ArzCoSim.Input.Tables;
using ArzCoSim.Studies.Experiments;

namespace ArzCoSim.Studies.Recordings;

/// <summary>Keeps the rows of one location or one direction, in a table that may hold several.</summary>
/// <param name="experiment">The keys.</param>
/// <param name="key">Chooses. If it is not set, the column must have one value only.</param>
/// <param name="table">The table.</param>
/// <param name="column">Tells the rows apart.</param>
internal sealed class RowChoice(Experiment experiment, Key<string?> key, TableFile table, int column)
{
    private const int MostKept = 100;

    private readonly string? wanted = experiment.Get(key);
    private readonly SortedSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
    private string? last;
    private bool wasFound;

    private string What => key.Name.Split('.')[^1];

    public bool Takes(RowReader row)
    {
        if (last is null || !row[column].SequenceEqual(last))
        {
            last = $"{row[column]}";
            if (seen.Count < MostKept)
            {
                seen.Add(last);
            }
        }

        if (wanted is null && seen.Count > 1)
        {
            throw row.Error(
                $"the table holds several {What}s, such as {TableFile.Listed(seen)}. Choose one with {key.Name}."
            );
        }

        bool isWanted = wanted?.Equals(last, StringComparison.OrdinalIgnoreCase) ?? true;
        wasFound |= isWanted;
        return isWanted;
    }

    public void RequireFound()
    {
        if (wanted is not null && !wasFound)
        {
            throw experiment.Error(key, $"{table.Path} has no such {What}. It has {TableFile.Listed(seen)}");
        }
    }
}
