using ArzCoSim.Roads;
using MathNet.Numerics.Statistics;

namespace ArzCoSim.Identification;

/// <summary>Finds where another car cuts in or the leader leaves: there the spacing jumps by more than the speeds explain.</summary>
internal static class LeaderChanges
{
    // A slow log spreads a jump over the time between two of its rows.
    private const int Window = 10; // steps
    private const double LeastJump = 3; // m

    // In a noisy log a jump must also be this many times the median of what is unexplained, which is six standard deviations.
    private const double OverNoise = 9;

    /// <summary>For each step, whether it is at such a jump.</summary>
    public static bool[] Find(LoggedCar leader, LoggedCar car)
    {
        double Unexplained(int from)
        {
            double change = car.Spacing[from + Window] - car.Spacing[from];
            for (int step = from + 1; step <= from + Window; step++)
            {
                change -= Drive.Step * (leader.Speed[step] - car.Speed[step]);
            }

            return Math.Abs(change);
        }

        double[] unexplained = [.. Enumerable.Range(0, Math.Max(car.Speed.Length - Window, 0)).Select(Unexplained)];
        double least = Math.Max(LeastJump, OverNoise * unexplained.Where(double.IsFinite).DefaultIfEmpty().Median());
        bool[] jumps = new bool[car.Speed.Length];
        for (int from = 0; from < unexplained.Length; from++)
        {
            if (unexplained[from] > least)
            {
                Array.Fill(jumps, true, from, Window + 1);
            }
        }

        return jumps;
    }
}
