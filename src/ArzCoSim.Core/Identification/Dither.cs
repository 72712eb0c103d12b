namespace ArzCoSim.Identification;

/// <summary>A law that only probes: a seeded sum of travelling waves on the gap, whatever the traffic does.</summary>
/// <remarks>The waves are long beside the estimator's kernel and slow beside the ramp, so both pass them.</remarks>
internal sealed class Dither(int seed, double rms) : IGapLaw
{
    private const int Waves = 8;
    private const double ShortestWave = 200,
        LongestWave = 1000,
        ShortestPeriod = 15,
        LongestPeriod = 60; // m, m, s, s

    public void Compute(LaneView lane, Span<double> gapChange)
    {
        var random = new SeededRandom(SeededRandom.Key(seed, RandomStream.Dither));
        double length = lane.Field.Grid.Length;
        for (int wave = 0; wave < Waves; wave++)
        {
            // A whole number of waves, so that they close on a ring.
            double waves = Math.Max(1, Math.Round(length / Between(ShortestWave, LongestWave)));
            double turns =
                ((wave % 2 == 0 ? 1 : -1) * lane.Time / Between(ShortestPeriod, LongestPeriod)) + random.NextDouble();
            for (int i = 0; i < gapChange.Length; i++)
            {
                gapChange[i] +=
                    rms
                    * Math.Sqrt(2.0 / Waves)
                    * Math.Sin(2 * Math.PI * ((waves * i * lane.Spacing / length) + turns));
            }
        }

        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
    }
}
