using ArzCoSim.Control;
using ArzCoSim.Prediction;

namespace ArzCoSim.Laws;

/// <summary>u = (k v - θ c5 w) / c6, on w and v predicted one delay ahead (Qi, Mo and Krstic).</summary>
internal static class Predictor
{
    /// <summary>k, 1/s.</summary>
    public static readonly LawKey Gain = new("gain", 0.15, "/s", 0, 10);

    /// <summary>θ: the share of the coupling term c5 w that the law cancels.</summary>
    public static readonly LawKey Cancellation = new("cancellation", 0.3, "%", 0, 1);

    /// <summary>κ, 1/s. Only the law about a local operating point has this term.</summary>
    public static readonly LawKey Anticipation = new("anticipation", 0.15, "/s", 0, 10);

    public static readonly Law Law = Declare("predictor", predicts: true);

    /// <summary>The same feedback on the present state.</summary>
    public static readonly Law Uncompensated = Declare("uncompensated", predicts: false);

    private static Law Declare(string name, bool predicts) =>
        new(name, LawOutput.Gaps)
        {
            Keys = [Gain, Cancellation, Anticipation],
            UsesModel = true,
            Predicts = predicts,
            AtRoadside = road => new LaneByLane(road, lane => Create(lane, road.Settings)),
        };

    // The paper's explicit kernels need constant coefficients.
    private static IGapLaw Create(LaneView lane, ControllerSettings settings) =>
        lane.Point is LocalPoint local
            ? new LocalLaw(
                lane.Field.Grid,
                local,
                settings,
                new(settings[Gain], settings[Cancellation], settings[Anticipation])
            )
            : new BacksteppingLaw(lane.Field.Grid, settings, settings[Gain], settings[Cancellation]);
}
