using ArzCoSim.Estimation;

namespace ArzCoSim.Prediction;

/// <summary>One lane's fields as the linear model expects them to be some time ahead.</summary>
internal sealed class Forecast(LaneField lane, IOperatingPoint point, double period)
{
    private readonly LocalPlant plant = new(lane.Grid, period);

    /// <summary>m/s.</summary>
    public double[] Speed { get; } = new double[lane.Grid.Count];

    /// <summary>veh/m.</summary>
    public double[] Density { get; } = new double[lane.Grid.Count];

    /// <summary>Forecasts from the fields as last observed. All that is no error about the operating point stays as it is.</summary>
    /// <param name="horizon">s.</param>
    /// <param name="inFlight">The commands that will act until then, or null for none.</param>
    public Forecast Make(double horizon, CommandHistory? inFlight)
    {
        lane.Speed.CopyTo(Speed, 0);
        lane.Density.CopyTo(Density, 0);
        LocalModel model = point.Linearise(plant);
        if (model.Relaxation > 0)
        {
            AddErrors(model, -1);
            plant.March(model, horizon, inFlight);
            AddErrors(model, 1);
        }

        for (int i = 0; i < Speed.Length; i++)
        {
            (Speed[i], Density[i]) = (Math.Max(Speed[i], 0), Math.Max(Density[i], 0));
        }

        return this;
    }

    private void AddErrors(LocalModel model, int sign)
    {
        for (int i = model.First; i < model.End; i++)
        {
            Speed[i] += sign * plant.V[i];
            Density[i] += sign * (plant.Y[i] - plant.V[i]) * model.Density[i] / (model.Speed[i] + model.WaveSpeed[i]);
        }
    }
}
