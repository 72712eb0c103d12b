using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Model;
using ArzCoSim.Prediction;

namespace ArzCoSim.Studies.UserLaws;

/// <summary>What a law in another process is shown, and its answer. The twin of src/python/arzcosim/_state.py.</summary>
/// <remarks>
/// States and commands are bare doubles in this machine's byte order, which numpy reads without a copy. Among the
/// commands, NaN sends nothing.
/// </remarks>
/// <param name="road">The law's view.</param>
/// <param name="lanes">Those of its lanes that are shown.</param>
internal sealed class LawFrames(RoadView road, IReadOnlyList<LaneView> lanes)
{
    // The observed delay can grow, and then older commands turn out to be in flight still.
    private const int SpareHistory = 8;

    private readonly ArrayBufferWriter<byte> state = new();
    private readonly List<double[][]> issuedNewestFirst = [];
    private readonly List<string> toldIds = [];
    private readonly bool isPerCar = road.Settings.Law.SeesCars;
    private double[][]? lastSpeeds;
    private int mostInFlight;

    /// <summary>How many values answer the present state.</summary>
    public int CommandCount => isPerCar ? road.Cars.Views.Length : lanes.Sum(lane => lane.Output.Length);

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
            ["per_car"] = isPerCar,
            ["lanes"] = new JsonArray([
                .. lanes.Select(lane => new JsonObject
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
        if (isPerCar)
        {
            return;
        }

        issuedNewestFirst.Insert(0, lastSpeeds ?? [.. lanes.Select(lane => lane.Issued.Gap.ToArray())]);
        if (issuedNewestFirst.Count > (2 * mostInFlight) + SpareHistory)
        {
            issuedNewestFirst.RemoveAt(issuedNewestFirst.Count - 1);
        }
    }

    /// <summary>A head, each lane's model and rows, the cars, and their ids if those have changed. Valid until the next call.</summary>
    public ReadOnlySpan<byte> State(double time, double horizon)
    {
        int inFlight = (int)Math.Ceiling((horizon / road.Settings.Period) - 1e-6);
        mostInFlight = Math.Max(mostInFlight, inFlight);
        inFlight = Math.Min(inFlight, issuedNewestFirst.Count);
        byte[] ids = NewIds();
        state.ResetWrittenCount();
        Write([time, horizon, inFlight, road.Cars.Views.Length, ids.Length]);
        for (int i = 0; i < lanes.Count; i++)
        {
            Write(lanes[i].Model);
            Write(lanes[i].Density);
            Write(lanes[i].Speed);
            if (!isPerCar)
            {
                Forecast forecast = lanes[i].Predict(horizon, lanes[i].InFlight);
                Write(forecast.Density);
                Write(forecast.Speed);
            }

            for (int age = 0; age < inFlight; age++)
            {
                Write(issuedNewestFirst[age][i]);
            }
        }

        foreach (ref readonly CarView car in road.Cars.Views)
        {
            Write([car.Lane, car.X, car.Speed, car.Spacing, car.LeaderSpeed, car.Gap, car.OwnGap, car.Age]);
        }

        state.Write(ids);
        return state.WrittenSpan;
    }

    /// <summary>Takes a value for each car, or else a gap (s) or a speed (m/s) for each node, lane after lane.</summary>
    public void ApplyCommands(ReadOnlySpan<double> values)
    {
        if (isPerCar)
        {
            for (int car = 0; car < values.Length; car++)
            {
                road.Cars.Output[car] = double.IsNaN(values[car]) ? null : values[car];
            }

            return;
        }

        double centre = road.Settings.Law.GivesGaps ? road.Settings.TimeGap : 0;
        int next = 0;
        foreach (LaneView lane in lanes)
        {
            for (int node = 0; node < lane.Output.Length; node++, next++)
            {
                if (double.IsNaN(values[next]))
                {
                    lane.SendNothing(node..(node + 1));
                }
                else
                {
                    lane.Output[node] = values[next] - centre;
                }
            }
        }

        lastSpeeds = road.Settings.Law.GivesSpeeds
            ?
            [
                .. lanes.Select(lane =>
                    Array.ConvertAll(lane.Output, speed => Math.Clamp(speed, 0, SpeedActuator.Fastest))
                ),
            ]
            : null;
    }

    private byte[] NewIds()
    {
        ReadOnlySpan<CarView> cars = road.Cars.Views;
        bool areSame = cars.Length == toldIds.Count;
        for (int i = 0; areSame && i < cars.Length; i++)
        {
            areSame = cars[i].Id == toldIds[i];
        }

        if (areSame)
        {
            return [];
        }

        toldIds.Clear();
        toldIds.AddRange(cars.ToArray().Select(car => car.Id));
        return Encoding.UTF8.GetBytes(new JsonArray([.. toldIds.Select(id => (JsonNode)id)]).ToJsonString());
    }

    private void Write(LinearModel model)
    {
        Write([model.Density, model.Speed, model.MixedGap, model.Relaxation, model.Coupling]);
        Write([model.Speed, model.C2, model.C3, model.WaveSpeed, model.C5, model.Authority, model.C7]);
    }

    private void Write(ReadOnlySpan<double> values) => state.Write(MemoryMarshal.AsBytes(values));
}
