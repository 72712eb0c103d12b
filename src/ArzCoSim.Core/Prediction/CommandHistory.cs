namespace ArzCoSim.Prediction;

/// <summary>The last profiles u(x) that were issued, one for each control period. Before the first they are zero.</summary>
internal sealed class CommandHistory(int nodes)
{
    private readonly List<double[]> newestFirst = [];

    /// <summary>The command whose ages run from <paramref name="periodsAgo"/> periods to one period more.</summary>
    public ReadOnlySpan<double> this[int periodsAgo] => newestFirst[periodsAgo];

    public void Keep(int periods)
    {
        while (newestFirst.Count < periods)
        {
            newestFirst.Add(new double[nodes]);
        }
    }

    /// <summary>Ages every command by a period and returns the buffer for the new one.</summary>
    public Span<double> Push()
    {
        Keep(1);
        double[] oldest = newestFirst[^1];
        newestFirst.RemoveAt(newestFirst.Count - 1);
        newestFirst.Insert(0, oldest);
        return oldest;
    }
}
