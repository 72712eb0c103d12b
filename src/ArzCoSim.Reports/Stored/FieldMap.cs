using ArzCoSim.Studies.Runs;
using MathNet.Numerics.Statistics;

namespace ArzCoSim.Reports.Stored;

/// <summary>One quantity by position (rows) and time (columns). NaN is where it has no value.</summary>
internal sealed record FieldMap(double[] Times, double[] Positions, double[,] Values)
{
    public IEnumerable<double> Known => Values.Cast<double>().Where(double.IsFinite);

    public static FieldMap Of(IReadOnlyCollection<(double Time, double Position, double Value)> points)
    {
        double[] times = [.. points.Select(point => point.Time).Distinct().Order()],
            positions = [.. points.Select(point => point.Position).Distinct().Order()];
        double[,] values = new double[positions.Length, times.Length];
        System.Runtime.InteropServices.MemoryMarshal.CreateSpan(ref values[0, 0], values.Length).Fill(double.NaN);
        foreach ((double time, double position, double value) in points)
        {
            values[Array.BinarySearch(positions, position), Array.BinarySearch(times, time)] = value;
        }

        return new FieldMap(times, positions, values);
    }

    /// <summary>A quantile over several maps, so that a few outliers do not set a colour scale.</summary>
    public static double Quantile(IEnumerable<FieldMap> maps, double share) =>
        maps.SelectMany(map => map.Known).DefaultIfEmpty().Quantile(share);
}

/// <summary>One lane of fields.csv.</summary>
internal sealed record LaneMaps(int Lane, FieldMap Density, FieldMap Speed, FieldMap Gap)
{
    public static List<LaneMaps> Load(string folder) =>
        [
            .. StoredTable
                .Read(Path.Combine(folder, RunFolder.Fields), row =>
                    (
                        Time: row.Number("time_s"),
                        Lane: (int)row.Number("lane"),
                        X: row.Number("x_m"),
                        Density: row.Number("density_vpkm"),
                        Speed: row.Number("speed_mps"),
                        Gap: row.Number("gap_s")
                    )
                )
                .GroupBy(row => row.Lane)
                .OrderBy(lane => lane.Key)
                .Select(lane => new LaneMaps(
                    lane.Key,
                    FieldMap.Of([.. lane.Select(row => (row.Time, row.X, row.Density))]),
                    FieldMap.Of([.. lane.Select(row => (row.Time, row.X, row.Speed))]),
                    FieldMap.Of([.. lane.Select(row => (row.Time, row.X, row.Gap))])
                )),
        ];

    /// <summary>Density (veh/km) and flow (veh/h) wherever there is traffic, from a time on.</summary>
    public IEnumerable<(double Density, double Flow)> States(double since, double until = double.PositiveInfinity) =>
        from time in Enumerable.Range(0, Speed.Times.Length)
        where Speed.Times[time] >= since && Speed.Times[time] < until
        from place in Enumerable.Range(0, Speed.Positions.Length)
        where double.IsFinite(Speed.Values[place, time])
        select (Density.Values[place, time], 3.6 * Density.Values[place, time] * Speed.Values[place, time]);
}
