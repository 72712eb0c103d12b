using ArzCoSim.Estimation;
using ArzCoSim.Model;
using ArzCoSim.Roads;

namespace ArzCoSim.Pde;

/// <summary>What enters an open road. A ring has no use for it.</summary>
/// <param name="Inflow">q_in, veh/s.</param>
/// <param name="OutletSpeed">An imposed v(L), m/s; null leaves the outlet to the paper's own dynamics.</param>
internal readonly record struct Boundary(double Inflow, double? OutletSpeed = null);

/// <summary>The paper's nonlinear mixed ARZ model (equations traffic_1 to traffic_4), by Rusanov's first-order scheme.</summary>
/// <remarks>
/// ρ_t + (ρ v)_x = 0,  v_t + (v - 1/(ρ h_mix)) v_x = (V - v) / τ,  ρ(0) = q_in / v(0),  v_t(L) = (V - v) / τ.
/// On an open road node 0 carries the boundary values and each other node is a cell, so vehicles are conserved exactly.
/// </remarks>
internal sealed class ArzPlant(Grid grid, IArzModel model)
{
    private readonly double[] mixedGap = new double[grid.Count],
        fastest = new double[grid.Count];
    private readonly double[] flux = new double[grid.Count],
        speedRate = new double[grid.Count];

    public LaneField Field { get; } = new(grid);

    public double Vehicles => grid.Spacing * Field.Density.Skip(grid.IsRing ? 0 : 1).Sum();

    /// <summary>The vehicles that have left at the outlet.</summary>
    public double Departed { get; private set; }

    /// <summary>The longest step (s) that the CFL condition allows now, and the position that sets it.</summary>
    public (double Step, double Position) StableStep(ReadOnlySpan<double> accGap)
    {
        int worst = 0;
        for (int i = 0; i < grid.Count; i++)
        {
            mixedGap[i] = model.MixedGap(accGap[i]);
            fastest[i] = Math.Max(Math.Abs(Field.Speed[i]), Math.Abs(Characteristic(i)));
            worst = fastest[i] > fastest[worst] ? i : worst;
        }

        return (grid.Spacing / fastest[worst], grid.PositionOf(worst));
    }

    /// <summary>One explicit step from <paramref name="time"/> (s) under the ACC gaps (s) at the nodes.</summary>
    public void Step(double time, double step, ReadOnlySpan<double> accGap, Boundary boundary)
    {
        (double stable, double where) = StableStep(accGap);
        if (!(step <= stable))
        {
            throw new RunFailedException(
                $"the PDE's step of {step} s breaks the CFL condition at {time:0.0} s, x = {where:0} m, where {stable:0.000} s is the most allowed. Shorten pde.step."
            );
        }

        double[] density = Field.Density,
            speed = Field.Speed;
        int last = grid.Count - 1;
        for (int i = 0; i <= last; i++)
        {
            int left = i > 0 ? i - 1 : last,
                right = i < last ? i + 1 : 0;
            double relaxation = (model.EquilibriumSpeed(density[i], accGap[i]) - speed[i]) / model.Relaxation;
            double behind = speed[i] - speed[left],
                ahead = speed[right] - speed[i];
            double viscosityBehind = Math.Max(fastest[left], fastest[i]),
                viscosityAhead = Math.Max(fastest[i], fastest[right]);
            flux[i] =
                (
                    (density[i] * speed[i])
                    + (density[right] * speed[right])
                    - (viscosityAhead * (density[right] - density[i]))
                ) / 2;
            double transport =
                grid.IsRing || (i > 0 && i < last)
                    ? ((viscosityAhead * ahead) - (viscosityBehind * behind) - (Characteristic(i) * (ahead + behind)))
                        / 2
                : i == 0 ? -Math.Min(Characteristic(i), 0) * ahead
                : 0;
            speedRate[i] = relaxation + (transport / grid.Spacing);
        }

        if (!grid.IsRing)
        {
            (flux[0], flux[last]) = (boundary.Inflow, density[last] * speed[last]);
            Departed += step * flux[last];
        }

        for (int i = 0; i <= last; i++)
        {
            density[i] -= step * (flux[i] - flux[i > 0 ? i - 1 : last]) / grid.Spacing;
            speed[i] += step * speedRate[i];
        }

        if (!grid.IsRing)
        {
            density[0] = boundary.Inflow / speed[0];
            speed[last] = boundary.OutletSpeed ?? speed[last];
        }
    }

    /// <summary>Ends the run where the state is outside the paper's feasible set Φ.</summary>
    public void RequireFeasible(double time, double lowestDensity, double freeSpeed)
    {
        for (int i = 0; i < grid.Count; i++)
        {
            (double density, double speed) = (Field.Density[i], Field.Speed[i]);
            string? breach =
                !(speed >= 0) ? "the speed fell below zero"
                : speed > freeSpeed ? $"the speed rose above the free-flow speed of {freeSpeed:0.0} m/s"
                : !(density >= lowestDensity)
                    ? $"the density fell below {1000 * lowestDensity:0} veh/km, out of congestion"
                : density > 1 / model.VehicleLength
                    ? $"the density rose above the jam density of {1000 / model.VehicleLength:0} veh/km"
                : null;
            if (breach is not null)
            {
                throw new RunFailedException(
                    $"the PDE left its feasible set at {time:0.0} s, x = {grid.PositionOf(i):0} m: {breach}."
                );
            }
        }
    }

    // The second characteristic speed, v + ρ ∂V/∂ρ.
    private double Characteristic(int i) => Field.Speed[i] - (1 / (Field.Density[i] * mixedGap[i]));
}
