using ArzCoSim.Control;
using ArzCoSim.Metrics;
using ArzCoSim.Prediction;

namespace ArzCoSim.Identification;

/// <summary>The congested traffic of a recording, and the uniform state that it varies about.</summary>
/// <param name="Waves">The fields. All that was not congested is a hole.</param>
/// <param name="Density">ρ̄, veh/m; NaN if it was not measured.</param>
/// <param name="Speed">v̄, m/s.</param>
/// <param name="Share">The share of the known road and time that was congested.</param>
internal sealed record CongestedPart(Recording Waves, double Density, double Speed, double Share)
{
    public static CongestedPart Of(Recording recording, ControllerSettings controller)
    {
        Recording waves = recording.Select((_, frame) => new RecordedFrame([.. frame.Speed], frame.Density?.ToArray()));
        Moments density = default,
            speed = default,
            congested = default;
        foreach (RecordedLane lane in waves.Lanes)
        {
            var hindcast = new Hindcast(recording, lane, controller);
            foreach (int frame in Enumerable.Range(0, lane.Frames.Length).Where(hindcast.Observe))
            {
                (float[] v, float[]? rho) = lane.Frames[frame]!;
                for (int i = 0; i < v.Length; i++)
                {
                    congested.Add(hindcast.IsCongested(i) ? 1 : 0, float.IsFinite(v[i]) ? 1 : 0);
                    if (!hindcast.IsCongested(i) || float.IsNaN(v[i]))
                    {
                        v[i] = float.NaN;
                        rho?[i] = float.NaN;
                        continue;
                    }

                    speed.Add(v[i], rho?[i] ?? 1);
                    density.Add(rho?[i] ?? 0, rho?[i] >= 0 ? 1 : 0);
                }
            }
        }

        return new CongestedPart(
            waves,
            density.Mean ?? double.NaN,
            Math.Max(speed.Mean ?? 0, ModelSettings.SlowestSpeed),
            congested.Mean ?? 0
        );
    }
}
