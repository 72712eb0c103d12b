using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Prediction;

namespace ArzCoSim.Studies.UserLaws;

/// <summary>What a law in another process is shown, and its answer. The twin of src/python/arzcosim/_state.py.</summary>
/// <remarks>States and commands are bare doubles in this machine's byte order, which numpy reads without a copy.</remarks>
internal sealed class LawFrames(RoadView road)
{
    // The observed delay can grow, and then older commands turn out to be in flight still.
    private const int SpareHistory = 8;

    private readonly ArrayBufferWriter<double> state = new();
    private readonly List<double[][]> issuedNewestFirst = [];
    private double[][]? lastSpeeds;
    private int mostInFlight;

    public int CommandBytes { get; } = sizeof(double) * road.Lanes.Sum(lane => lane.Output.Length);

    /// <summary>All that stays the same throughout a run.</summary>
    public JsonObject Layout(int seed) =>
        new()
        {
            ["seed"] = seed,
            ["period"] = road.Settings.Period,
            ["time_gap"] = road.Settings.TimeGap,
            ["min_gap"] = road.Settings.MinGap,
            ["max_gap"] = road.Settings.MaxGap,
            ["is_ring"] = road.Lanes.Any(lane => lane.IsRing),
            ["lanes"] = new JsonArray([
                .. road.Lanes.Select(lane => new JsonObject
                {
                    ["start"] = lane.Field.Grid.Start,
                    ["spacing"] = lane.Spacing,
                    ["nodes"] = lane.Field.Grid.Count,
                }),
            ]),
        };

    /// <summary>Notes the profiles that the loop made of the last commands. Call it once for each control step.</summary>
    public void RememberIssued()
    {
        issuedNewestFirst.Insert(0, lastSpeeds ?? [.. road.Lanes.Select(lane => lane.Issued.Gap.ToArray())]);
        if (issuedNewestFirst.Count > (2 * mostInFlight) + SpareHistory)
        {
            issuedNewestFirst.RemoveAt(issuedNewestFirst.Count - 1);
        }
    }

    /// <summary>The time, the horizon and the number of profiles in flight; then each lane's rows. Valid until the next call.</summary>
    public ReadOnlySpan<byte> State(double time, double horizon)
    {
        int inFlight = (int)Math.Ceiling((horizon / road.Settings.Period) - 1e-6);
        mostInFlight = Math.Max(mostInFlight, inFlight);
        inFlight = Math.Min(inFlight, issuedNewestFirst.Count);
        state.ResetWrittenCount();
        state.Write([time, horizon, inFlight]);
        for (int i = 0; i < road.Lanes.Count; i++)
        {
            LaneView lane = road.Lanes[i];
            Forecast forecast = lane.Predict(horizon, lane.InFlight);
            state.Write(lane.Density);
            state.Write(lane.Speed);
            state.Write(forecast.Density);
            state.Write(forecast.Speed);
            for (int age = 0; age < inFlight; age++)
            {
                state.Write(issuedNewestFirst[age][i]);
            }
        }

        return MemoryMarshal.AsBytes(state.WrittenSpan);
    }

    /// <summary>Takes a gap (s) or a speed (m/s) for each node, lane after lane.</summary>
    public void Obey(ReadOnlySpan<byte> commands)
    {
        ReadOnlySpan<double> values = MemoryMarshal.Cast<byte, double>(commands);
        double centre = road.Settings.Law.GivesGaps ? road.Settings.TimeGap : 0;
        int next = 0;
        foreach (LaneView lane in road.Lanes)
        {
            for (int node = 0; node < lane.Output.Length; node++)
            {
                lane.Output[node] = values[next++] - centre;
            }
        }

        lastSpeeds = road.Settings.Law.GivesSpeeds
            ?
            [
                .. road.Lanes.Select(lane =>
                    Array.ConvertAll(lane.Output, speed => Math.Clamp(speed, 0, SpeedActuator.Fastest))
                ),
            ]
            : null;
    }
}
