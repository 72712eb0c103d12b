using System.Globalization;
using ArzCoSim.Prediction;

namespace ArzCoSim.Sumo.Scenarios;

/// <summary>Translates between a = k1 (s - η - τ v) + k2 (v_leader - v) and the attributes of a vType.</summary>
internal static class CarFollowing
{
    // How far a car may exceed SUMO's safe speed, m/s. At 0 that limit damps the waves, and from 1 the cars collide in a
    // jam. This much they can shed in one step without an emergency braking. Inside its own gap, a car with a decel of
    // 3.5 m/s² still brakes by 0.5 m/s² at least, at steps of 0.1 s.
    private const double Override = 0.3;

    // IDM is linearised about steady following at this speed, m/s.
    private const double TypicalSpeed = 15;

    private static readonly string[] Modes = ["gapControl", "gapClosingControl", "collisionAvoidance"];

    /// <summary>What makes SUMO's ACC model follow the equation: the same gains in each of its modes.</summary>
    public static Dictionary<string, string> AccAttributes(double spacingGain, double speedGain)
    {
        var attributes = new Dictionary<string, string> { ["collisionAvoidanceOverride"] = SumoXml.Format(Override) };
        foreach (string mode in Modes)
        {
            attributes[$"{mode}GainSpace"] = SumoXml.Format(spacingGain);
            attributes[$"{mode}GainSpeed"] = SumoXml.Format(speedGain);
        }

        return attributes;
    }

    public static bool IsGain(string attribute) =>
        Modes.Any(mode => attribute.StartsWith($"{mode}Gain", StringComparison.Ordinal));

    /// <summary>The gains with which a vType follows, or the nearest to its model.</summary>
    /// <param name="model">Its carFollowModel.</param>
    /// <param name="gap">Its tau, s.</param>
    /// <param name="attributes">The others. What is missing has SUMO's default.</param>
    public static FleetResponse ResponseOf(string model, double gap, IReadOnlyDictionary<string, string> attributes)
    {
        double Number(string name, double fallback) =>
            double.TryParse(attributes.GetValueOrDefault(name), CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            && value > 0
                ? value
                : fallback;

        double standstill = Number("minGap", FleetResponse.QuickAcc.Standstill);
        if (model == "ACC")
        {
            // In waves a car is too close or too far nearly all the time, so its third mode hardly counts.
            (double Space, double Speed) close =
                    (Number("collisionAvoidanceGainSpace", 0.8), Number("collisionAvoidanceGainSpeed", 0.23)),
                far = (Number("gapClosingControlGainSpace", 0.04), Number("gapClosingControlGainSpeed", 0.8));
            return new((close.Space + far.Space) / 2, (close.Speed + far.Speed) / 2, standstill, close == far)
            {
                IsQuickAcc = !attributes.Keys.Any(IsGain),
            };
        }

        if (model is "IDM" or "IDMM" or "EIDM")
        {
            double accel = Number("accel", 2.6),
                spacing = standstill + (gap * TypicalSpeed);
            return new(
                2 * accel / spacing,
                Math.Sqrt(accel / Number("decel", 4.5)) * TypicalSpeed / spacing,
                standstill,
                IsFitted: false
            );
        }

        // Krauss and its kin take their safe speed at once, so no gains describe them better than the quickest.
        return FleetResponse.QuickAcc with
        {
            Standstill = standstill,
        };
    }
}
