// Plugs a law of your own into the loop. Usage: OwnLaw FOLDER
using ArzCoSim;

Experiment ring = Experiment.Load("ring").With("link.delay", "2 s");
RunResult result = ring.Run(args is [var folder] ? folder : "runs/own-law", () => new SpeedAhead());
Console.WriteLine($"speed_std_mps {result.Metrics["speed_std_mps"]:0.0000}");

/// <summary>Opens the gap by the speed error that the wave will have brought here when the command arrives.</summary>
internal sealed class SpeedAhead : IGapLaw
{
    private const double WaveSpeed = 7; // m/s
    private const double Gain = 1; // s of gap for each m/s

    public void Compute(LaneView lane, Span<double> gapChange)
    {
        int ahead = (int)Math.Round(WaveSpeed * lane.Horizon / lane.Spacing);
        for (int i = 0; i < gapChange.Length; i++)
        {
            int source = lane.IsRing ? (i + ahead) % gapChange.Length : Math.Min(i + ahead, gapChange.Length - 1);
            gapChange[i] = Gain * (lane.Speed[source] - lane.MeanSpeed);
        }
    }
}
