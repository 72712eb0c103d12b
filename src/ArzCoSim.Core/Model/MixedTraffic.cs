namespace ArzCoSim.Model;

/// <summary>The equilibrium relation and relaxation of an ARZ model whose input is the ACC time gap.</summary>
internal interface IArzModel
{
    /// <summary>l, m.</summary>
    double VehicleLength { get; }

    /// <summary>τ_mix, s.</summary>
    double Relaxation { get; }

    /// <summary>h_mix for an ACC gap, s.</summary>
    double MixedGap(double accGap);

    /// <summary>V, m/s, for a density (veh/m) and an ACC gap (s): the paper's equation v_mix.</summary>
    double EquilibriumSpeed(double density, double accGap) => ((1 / density) - VehicleLength) / MixedGap(accGap);
}

/// <summary>The paper's mixture of ACC and manual traffic. The defaults are its Table I.</summary>
internal sealed record MixedTraffic : IArzModel
{
    /// <summary>α. Table I leaves it out; 0.15 gives all seven printed constants.</summary>
    public double AccShare { get; init; } = 0.15;

    public double VehicleLength { get; init; } = 5;

    /// <summary>q_in, veh/s.</summary>
    public double Inflow { get; init; } = 1200 / 3600.0;

    /// <summary>τ_acc, s.</summary>
    public double AccRelaxation { get; init; } = 2;

    /// <summary>τ_m, s.</summary>
    public double ManualRelaxation { get; init; } = 60;

    /// <summary>h_m, s.</summary>
    public double ManualGap { get; init; } = 1;

    /// <summary>The steady h̄_acc, s.</summary>
    public double AccGap { get; init; } = 1.5;

    public double Relaxation => 1 / ((AccShare / AccRelaxation) + ((1 - AccShare) / ManualRelaxation));

    /// <summary>The paper's equation hmix.</summary>
    public double MixedGap(double accGap)
    {
        double manual = (1 - AccShare) * AccRelaxation / ManualRelaxation;
        return (AccShare + manual) / (AccShare + (manual * accGap / ManualGap)) * accGap;
    }

    /// <summary>The model about the steady state that the inflow sets (equation steady-state).</summary>
    public LinearModel Linearise()
    {
        double gap = MixedGap(AccGap);
        if (Inflow * gap >= 1)
        {
            throw new InputException(
                $"an inflow of {Inflow * 3600:0} veh/h has no congested steady state at a mixed gap of {gap:0.00} s. "
                    + $"It must be below {3600 / gap:0} veh/h."
            );
        }

        double speed = VehicleLength / ((1 / Inflow) - gap);
        return new LinearModel(
            Density: 1 / (VehicleLength + (gap * speed)),
            Speed: speed,
            WaveSpeed: VehicleLength / gap,
            Relaxation: Relaxation,
            Authority: AccShare * gap * speed / (AccRelaxation * AccGap * AccGap)
        );
    }
}

/// <summary>A nonlinear model that has a given linearisation.</summary>
/// <remarks>The gap shifts V and leaves h_mix alone, since a fit says nothing of how the gap changes the wave speed.</remarks>
internal sealed class FittedTraffic(LinearModel model, double steadyGap) : IArzModel
{
    public double VehicleLength => model.VehicleLength;

    public double Relaxation => model.Relaxation;

    public double MixedGap(double accGap) => model.MixedGap;

    public double EquilibriumSpeed(double density, double accGap) =>
        (((1 / density) - VehicleLength) / model.MixedGap)
        - (model.Authority * model.Relaxation * (accGap - steadyGap));
}
