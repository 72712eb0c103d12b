using ArzCoSim.Model;

namespace ArzCoSim.Prediction;

/// <summary>The linear model's coefficients at each node of a lane.</summary>
internal sealed class LocalModel(int nodes)
{
    /// <summary>ρ̄, veh/m.</summary>
    public double[] Density { get; } = new double[nodes];

    /// <summary>c1 = v̄, m/s.</summary>
    public double[] Speed { get; } = new double[nodes];

    /// <summary>c4, m/s.</summary>
    public double[] WaveSpeed { get; } = new double[nodes];

    /// <summary>c6, m/s³.</summary>
    public double[] Authority { get; } = new double[nodes];

    /// <summary>τ_mix, s.</summary>
    public double Relaxation { get; set; }

    /// <summary>The first node that is worth marching: those before it are far from all traffic.</summary>
    public int First { get; set; }

    /// <summary>One past the last such node.</summary>
    public int End { get; set; } = nodes;

    /// <summary>Gives every node the same coefficients.</summary>
    public LocalModel Fill(LinearModel model)
    {
        Array.Fill(Density, model.Density);
        Array.Fill(Speed, model.Speed);
        Array.Fill(WaveSpeed, model.WaveSpeed);
        Array.Fill(Authority, model.Authority);
        Relaxation = model.Relaxation;
        return this;
    }
}
