using ArzCoSim.Control;
using ArzCoSim.Estimation;
using ArzCoSim.Model;

namespace ArzCoSim.Identification;

/// <summary>Plays one lane of a recording to the controller, which so knows the past and nothing else.</summary>
internal sealed class Hindcast
{
    /// <summary>veh/m. Where the density is not known, it only says that there is traffic.</summary>
    public const double SomeTraffic = 0.05;

    /// <summary>s. The density acts on the speed through the relaxation alone, so this turns an unknown one off.</summary>
    public const double NoRelaxation = 1e9;

    // m/s. Traffic whose mean speed is 80 km/h or more flows freely, however dense it is.
    private const double FreeFlow = 22.2;

    private readonly RecordedLane lane;
    private readonly LaneField field;
    private readonly LaneController controller;

    public Hindcast(Recording recording, RecordedLane lane, ControllerSettings settings)
    {
        this.lane = lane;
        field = new LaneField(lane.Grid);
        controller = new LaneController(
            field,
            settings with
            {
                PeriodMs = Math.Max(1, Clock.Milliseconds(recording.Period)),
                Model = recording.HasDensity ? settings.Model : settings.Model with { FittedRelaxation = NoRelaxation },
            }
        );
    }

    /// <summary>The controller's model of the lane as a whole, as of the last frame.</summary>
    public LinearModel Model => controller.View.Point.Model;

    /// <summary>Shows the controller a frame, with its holes bridged. False if nothing is known of that instant.</summary>
    public bool Observe(int frame)
    {
        if (lane.Frames[frame] is not { } known || !Bridge(known.Speed, field.Speed))
        {
            return false;
        }

        field.DensityTrust = known.Density is not null && Bridge(known.Density, field.Density) ? 1 : 0;
        if (field.DensityTrust == 0)
        {
            Array.Fill(field.Density, SomeTraffic);
        }

        controller.Observe(accShare: 0);
        return true;
    }

    /// <summary>Whether the last frame was congested about a node. No constant of the model has a part in that.</summary>
    public bool IsCongested(int node) =>
        (field.DensityTrust == 0 || controller.View.Congestion[node] > 0)
        && controller.View.Point.SpeedAt(lane.Grid.PositionOf(node)) < FreeFlow;

    /// <summary>The speed (m/s) a horizon (s) after the last frame. It is valid until the next call.</summary>
    public double[] Forecast(double horizon) => controller.View.Predict(horizon, null).Speed;

    private static bool Bridge(float[] values, double[] bridged)
    {
        int last = -1;
        for (int i = 0; i < values.Length; i++)
        {
            if (float.IsFinite(values[i]))
            {
                for (int hole = last + 1; hole < i; hole++)
                {
                    bridged[hole] =
                        last < 0 ? values[i] : double.Lerp(values[last], values[i], (double)(hole - last) / (i - last));
                }

                bridged[last = i] = values[i];
            }
        }

        if (last >= 0)
        {
            bridged.AsSpan(last).Fill(values[last]);
        }

        return last >= 0;
    }
}
