using ArzCoSim.Input.Tables;
using MathNet.Numerics.Statistics;

namespace ArzCoSim.Input;

/// <summary>Where a drive's car was, by its odometer or its latitude and longitude: a second opinion on its speeds.</summary>
/// <param name="Label">The columns, for people.</param>
/// <param name="Places">By the row's line, m.</param>
internal sealed record DriveTrack(string Label, Dictionary<int, (double X, double Y)> Places)
{
    private const double MetresInDegree = 111_195;

    // Long and fast enough that neither rounding nor the noise of GPS counts.
    private const double Leg = 200, // m
        Moving = 3; // m/s

    /// <summary>Null if the table has no such columns.</summary>
    public static DriveTrack? Of(TableFile table)
    {
        int[] Named(params string[] words) => table.Columns(name => name.Words.Split(' ').Intersect(words).Any());
        if (Named("lat", "latitude") is [var north] && Named("lon", "lng", "long", "longitude") is [var east])
        {
            return new DriveTrack(
                $"{table.Label(north)} and {table.Label(east)}",
                Read(table, north, east)
                    .ToDictionary(row => row.Line, row => (MetresInDegree * row.Second, MetresInDegree * row.First))
            )
            {
                IsOnGlobe = true,
            };
        }

        foreach (int column in Named("odometer", "distance", "position", "x"))
        {
            // The distance to the car ahead would fall too.
            if (
                table.Name(column).UnitOf(Quantity.Length) is { } unit
                && Named("y") is []
                && Read(table, column, column) is var rows
                && rows.Zip(rows.Skip(1)).All(pair => pair.First.First <= pair.Second.First)
            )
            {
                double size = Quantity.Length.SizeOf(unit)!.Value;
                return new DriveTrack(
                    table.Label(column),
                    rows.ToDictionary(row => row.Line, row => (size * row.First, 0.0))
                );
            }
        }

        return null;
    }

    private bool IsOnGlobe { get; init; }

    /// <summary>The median, over legs of the drive, of the distance covered over that which the speeds give; NaN if it has too few.</summary>
    public double DistanceOverSpeeds(List<DriveFile.Sample> samples)
    {
        List<double> ratios = [];
        DriveFile.Sample[] placed = [.. samples.Where(sample => Places.ContainsKey(sample.Line))];
        double driven = 0;
        for (int start = 0, i = 1; i < placed.Length; i++)
        {
            driven += (placed[i].Time - placed[i - 1].Time) * (placed[i].Speed + placed[i - 1].Speed) / 2;
            if (driven >= Leg || placed[i].Speed < Moving)
            {
                ratios.AddRange(
                    driven >= Leg ? [Distance(Places[placed[start].Line], Places[placed[i].Line]) / driven] : []
                );
                (start, driven) = (i, 0);
            }
        }

        return ratios.Count > 2 ? ratios.Median() : double.NaN;
    }

    // These columns are not asked for, so nothing in them is an error.
    private static List<(int Line, double First, double Second)> Read(TableFile table, int first, int second)
    {
        try
        {
            return
            [
                .. table
                    .Rows()
                    .Select(row => (row.Line, row.Number(first), row.Number(second)))
                    .Where(row => !double.IsNaN(row.Item2 + row.Item3)),
            ];
        }
        catch (InputException)
        {
            return [];
        }
    }

    private double Distance((double X, double Y) from, (double X, double Y) to) =>
        double.Hypot((to.X - from.X) * (IsOnGlobe ? double.CosPi(from.Y / MetresInDegree / 180) : 1), to.Y - from.Y);
}
