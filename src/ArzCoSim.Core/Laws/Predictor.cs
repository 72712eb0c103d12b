using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Prediction;

namespace ArzCoSim.Laws;

/// <summary>u = (k v - θ c5 w) / c6, on w and v predicted one delay ahead (Qi, Mo and Krstic).</summary>
internal static class Predictor
{
    /// <summary>k, 1/s.</summary>
    public static readonly LawKey Gain = new("gain", null, "/s", 0, 10);

    /// <summary>θ: the share of the coupling term c5 w that the law cancels.</summary>
    public static readonly LawKey Cancellation = new("cancellation", null, "%", 0, 1);

    /// <summary>κ, 1/s. Only the law about a local operating point has this term.</summary>
    public static readonly LawKey Anticipation = new("anticipation", null, "/s", 0, 10);

    public static readonly Law Law = Declare("predictor", predicts: true);

    /// <summary>The same feedback on the present state.</summary>
    public static readonly Law Uncompensated = Declare("uncompensated", predicts: false);

    /// <summary>The gains as set, and what is <c>auto</c> as it suits the fleet.</summary>
    /// <remarks>
    /// A slow car answers the present errors late, so k and θ fall with its quickness; their powers were found by trial.
    /// κ falls as c6 does, so that the same traffic ahead asks for the same gap.
    /// </remarks>
    public static LocalGains GainsOf(ControllerSettings settings)
    {
        (FleetResponse fleet, PredictorTuning tuning) = (settings.Model.Fleet, PredictorTuning.Default);
        double quickness = fleet.Quickness(settings.TimeGap);
        return new(
            settings.Optional(Gain) ?? (tuning.QuickGain * quickness * quickness),
            settings.Optional(Cancellation) ?? (tuning.QuickCancellation * quickness),
            settings.Optional(Anticipation) ?? (tuning.QuickAnticipation / fleet.RelaxationFactor(settings.TimeGap))
        );
    }

    private static Law Declare(string name, bool predicts) =>
        new(name, CommandKind.Gap)
        {
            Keys = [Gain, Cancellation, Anticipation],
            UsesModel = true,
            Predicts = predicts,
            Create = road => new LaneByLane(road, lane => Create(lane, road.Settings)),
        };

    // The paper's explicit kernels need constant coefficients.
    private static IGapLaw Create(LaneView lane, ControllerSettings settings)
    {
        LocalGains gains = GainsOf(settings);
        return lane.Point is LocalPoint local
            ? new LocalLaw(lane.Field.Grid, local, settings, gains)
            : new BacksteppingLaw(lane.Field.Grid, settings, gains.Speed, gains.Cancellation);
    }
}
