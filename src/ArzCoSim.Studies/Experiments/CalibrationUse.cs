using ArzCoSim.Input;
using ArzCoSim.Model;
using ArzCoSim.Prediction;

namespace ArzCoSim.Studies.Experiments;

/// <summary>The share of the vehicles that take commands, and the mean gap that they hold, s.</summary>
internal readonly record struct AccFleet(double Share, double Gap)
{
    public bool HasShareOf(AccFleet other) => Math.Abs(Share - other.Share) < 0.005;

    public bool IsLike(AccFleet other) => HasShareOf(other) && Math.Abs(Gap - other.Gap) < 0.025;

    public override string ToString() => $"{100 * Share:0.#}% ACC and a gap of {Gap:0.##} s";
}

/// <summary>Carries a calibration over to a run, which may have another ACC share or gap than it was fitted at.</summary>
/// <param name="Share">The run's ACC share; null if only the run itself will show it.</param>
/// <param name="Gap">The run's mean gap, s.</param>
/// <param name="Scales">Whether the authority is scaled to the share. Otherwise there is only a warning.</param>
internal sealed record CalibrationUse(double? Share, double Gap, bool Scales)
{
    public ModelSettings Apply(Node calibration, ModelSettings measured, Warnings warnings)
    {
        LinearModel model = ModelFile.Read(calibration);
        ModelSettings given = ModelFile.Constants(model, measured);
        if (double.IsNaN(model.Authority))
        {
            warnings.Add(
                "The calibration has no authority, as one of recorded traffic cannot have, so the law derives that from this run's ACC share and gap."
            );
            return given;
        }

        if (ModelFile.FleetOf(calibration) is not { } fitted)
        {
            warnings.Add(
                "The calibration does not say at which ACC share and gap it was fitted, and it holds for those only. Calibrate again to record them."
            );
            return given;
        }

        var fleet = new AccFleet(Share ?? fitted.Share, Gap);
        given = given with { ShareToCheck = Share is null ? fitted.Share : null };
        if (fleet.IsLike(fitted))
        {
            return given;
        }

        string difference =
            $"The calibration was fitted at {fitted}, and this run has {(Share is null ? $"a gap of {Gap:0.##} s" : fleet)}.";
        if (!Scales || fleet.HasShareOf(fitted))
        {
            warnings.Add($"{difference} It is used as it is: calibrate again.");
            return given;
        }

        // c6 ∝ α. The other constants are mostly those of the drivers, and hardly change.
        double stronger =
            Math.Max(fleet.Share, ModelSettings.SmallestShare) / Math.Max(fitted.Share, ModelSettings.SmallestShare);
        warnings.Add(
            $"{difference} Its authority is scaled by {stronger:0.00}, which is an estimate: a new calibration is surer."
        );
        return given with { Authority = stronger * model.Authority };
    }
}
