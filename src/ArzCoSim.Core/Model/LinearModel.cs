namespace ArzCoSim.Model;

/// <summary>The traffic model linearised about a uniform congested flow.</summary>
/// <remarks>
/// w_t = -c1 w_x - c1 c2 w - c3 u,  v_t = c4 v_x - c5 w - c6 u,  w(0) = -c7 v(0),  with w = ρ̃ + h ρ̄² ṽ.
/// w is the paper's z without exp(c2 x), which overflows on a long road.
/// </remarks>
/// <param name="Density">ρ̄, veh/m.</param>
/// <param name="Speed">c1 = v̄, m/s: density errors travel downstream with the vehicles.</param>
/// <param name="WaveSpeed">c4, m/s: speed errors travel upstream.</param>
/// <param name="Relaxation">τ_mix, s.</param>
/// <param name="Authority">c6, m/s³: how hard traffic slows for each second added to the ACC gap.</param>
internal readonly record struct LinearModel(
    double Density,
    double Speed,
    double WaveSpeed,
    double Relaxation,
    double Authority
)
{
    /// <summary>h̄_mix, s, from 1/ρ̄ = l + h v̄ and c4 = l / h.</summary>
    public double MixedGap => 1 / (Density * (Speed + WaveSpeed));

    /// <summary>l, m: a vehicle's length with its standstill distance.</summary>
    public double VehicleLength => WaveSpeed * MixedGap;

    /// <summary>h̄_mix ρ̄², the weight of ṽ in w.</summary>
    public double Coupling => Density / (Speed + WaveSpeed);

    public double C2 => 1 / (Relaxation * Speed);

    public double C3 => Coupling * Authority;

    public double C5 => 1 / (Coupling * Relaxation);

    public double C7 => Coupling * WaveSpeed / Speed;

    /// <summary>w at a place with this density (veh/m) and speed (m/s).</summary>
    public double W(double density, double speed) => density - Density + (Coupling * (speed - Speed));

    /// <summary>The delay (s) at which (c1 + c4) D reaches L, the limit of the paper's Assumption 1.</summary>
    public double DelayLimit(double length) => length / (Speed + WaveSpeed);

    /// <summary>Refuses a delay that breaks Assumption 1, saying what would fit.</summary>
    public void RequireFit(double delay, double length)
    {
        if (delay >= DelayLimit(length))
        {
            throw new InputException(
                $"the predictor needs (c1 + c4) D < L, but ({Speed:0.0} + {WaveSpeed:0.0}) m/s × {delay:0.###} s is "
                    + $"not below {length:0} m. A delay of up to {Math.Floor(DelayLimit(length) * 10 - 1e-6) / 10:0.0} s would fit, "
                    + $"or a stretch of {Math.Floor((Speed + WaveSpeed) * delay) + 1:0} m or more."
            );
        }
    }
}
