using System.Runtime.CompilerServices;

namespace ArzCoSim.Planning;

/// <param name="Spacing">s, bumper to bumper, m.</param>
/// <param name="Speed">v, m/s.</param>
/// <param name="Gap">τ, the time gap in use, s.</param>
internal readonly record struct CarState(double Spacing, double Speed, double Gap);

/// <summary>An ACC car: a = k1 (s - η - τ v) + k2 (v_leader - v), within its limits.</summary>
/// <param name="SpacingGain">k1, 1/s².</param>
/// <param name="SpeedGain">k2, 1/s.</param>
/// <param name="Standstill">η, m.</param>
internal readonly record struct CarModel(double SpacingGain, double SpeedGain, double Standstill)
{
    private const double HardestBraking = 3.5,
        HardestAcceleration = 2; // m/s²
    private const double LeastSpacing = 1; // m

    /// <summary>The mean acceleration (m/s²) that its equation asks for over a step (s), by the implicit midpoint rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Demand(in CarState car, double gap, double leaderSpeed, double step) =>
        Damping(gap, step)
        * (
            (SpacingGain * (car.Spacing - Standstill - (gap * car.Speed)))
            + ((SpeedGain + (SpacingGain * step / 2)) * (leaderSpeed - car.Speed))
        );

    /// <summary>The share of the demand at a step's start that is left at its middle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Damping(double gap, double step) =>
        1 / (1 + (step / 2 * ((SpacingGain * (gap + (step / 4))) + SpeedGain)));

    /// <summary>The car a step (s) later, with a gap (s) and behind a leader at a mean speed (m/s).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CarState Drive(in CarState car, double gap, double leaderSpeed, double step)
    {
        double acceleration = Bounds.Clamp(Demand(car, gap, leaderSpeed, step), -HardestBraking, HardestAcceleration);
        double speed = double.MaxNative(car.Speed + (step * acceleration), 0);
        double spacing = car.Spacing + (step * (leaderSpeed - ((car.Speed + speed) / 2)));
        return new CarState(double.MaxNative(spacing, LeastSpacing), speed, gap);
    }
}
