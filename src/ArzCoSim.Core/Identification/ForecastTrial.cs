using ArzCoSim.Model;
using ArzCoSim.Prediction;

namespace ArzCoSim.Identification;

/// <summary>Puts the predictor's speed forecast to the test on tapes, in the congested places of the controlled time.</summary>
internal sealed class ForecastTrial
{
    /// <summary>The fastest wave that a model may have, m/s. Places that such a wave reaches from an open end are not scored.</summary>
    public const double FastestWave = 12;

    private const double TimeBetweenForecasts = 2,
        DistanceBetweenPlaces = 15; // s, m

    private readonly List<(FieldHistory History, int Frame, int[] Nodes)> forecasts = [];
    private readonly double horizon;

    /// <param name="tapes">The record.</param>
    /// <param name="horizon">How far ahead, s. It is rounded to whole control periods.</param>
    /// <param name="trafficSpeed">The mean speed, m/s, which says how far the inlet's influence reaches.</param>
    public ForecastTrial(IEnumerable<FieldHistory> tapes, double horizon, double trafficSpeed)
    {
        this.horizon = horizon;
        foreach (
            FieldHistory history in tapes.Where(history =>
                (trafficSpeed + FastestWave) * (horizon + history.Period) < history.Grid.Length
            )
        )
        {
            (double from, double to) = history.Grid.IsRing
                ? (0, history.Grid.Length)
                : (trafficSpeed * horizon, history.Grid.Length - (FastestWave * horizon));
            int stride = Math.Max(1, (int)(DistanceBetweenPlaces / history.Grid.Spacing)),
                ahead = StepsAhead(history);
            int[] places =
            [
                .. Enumerable
                    .Range(0, history.Grid.Count)
                    .Where(i => i % stride == 0 && i * history.Grid.Spacing >= from && i * history.Grid.Spacing <= to),
            ];
            for (
                int frame = history.Start;
                frame + ahead < history.Frames.Count;
                frame += Math.Max(1, (int)(TimeBetweenForecasts / history.Period))
            )
            {
                forecasts.Add(
                    (
                        history,
                        frame,
                        Array.FindAll(places, node =>
                            history.IsCongested(frame, node) && history.IsCongested(frame + ahead, node)
                        )
                    )
                );
            }
        }

        Outcomes =
        [
            .. forecasts.SelectMany(each =>
                each.Nodes.Select(node => each.History.Frames[each.Frame + StepsAhead(each.History)].Speed[node])
            ),
        ];
        Unchanged =
        [
            .. forecasts.SelectMany(each => each.Nodes.Select(node => each.History.Frames[each.Frame].Speed[node])),
        ];
    }

    /// <summary>
    /// Whether the forecast is given the commands that are issued after it begins. A probe's are planned. A law's are
    /// decided from the very traffic that is to be forecast, so the last one issued is taken to stay in force.
    /// </summary>
    public bool KnowsLaterCommands { get; init; }

    /// <summary>The speeds that came, in the order of history, time and place.</summary>
    public double[] Outcomes { get; }

    /// <summary>The forecast "nothing changes".</summary>
    public double[] Unchanged { get; }

    public double[] Forecast(LinearModel model)
    {
        double[] speeds = new double[Outcomes.Length];
        int next = 0;
        foreach (var ofTape in forecasts.GroupBy(each => each.History))
        {
            FieldHistory history = ofTape.Key;
            var kernel = new PredictorKernel(history.Grid, history.Period);
            kernel.Build(new PlantResponse(model, Feedback.SpeedOnly), StepsAhead(history) * history.Period);
            var inFlight = new CommandHistory(history.Grid.Count);
            inFlight.Keep(kernel.Periods);
            double[] predicted = new double[history.Grid.Count];
            foreach ((_, int frame, int[] nodes) in ofTape)
            {
                for (int step = 0; step < kernel.Periods; step++)
                {
                    history
                        .Applied(frame + (KnowsLaterCommands ? step : Math.Min(step, history.Lag)))
                        .CopyTo(inFlight.Push());
                }

                (double[] w, double[] v) = history.Errors(frame, model);
                kernel.Apply(w, v, inFlight, predicted);
                foreach (int node in nodes)
                {
                    speeds[next++] = model.Speed + predicted[node];
                }
            }
        }

        return speeds;
    }

    public double RmsError(double[] forecast) =>
        Math.Sqrt(forecast.Zip(Outcomes, (a, b) => (a - b) * (a - b)).Average());

    /// <summary>1 - MSE / MSE of "nothing changes": 1 is perfect, and below 0 is worse than no model. Null with no data.</summary>
    public double? Skill(LinearModel model) =>
        Outcomes.Length > 0 && RmsError(Unchanged) is > 0 and var baseline
            ? 1 - Math.Pow(RmsError(Forecast(model)) / baseline, 2)
            : null;

    private int StepsAhead(FieldHistory history) => Math.Max(1, (int)Math.Round(horizon / history.Period));
}
