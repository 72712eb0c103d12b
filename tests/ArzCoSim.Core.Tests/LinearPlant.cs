using ArzCoSim.Model;
using ArzCoSim.Roads;

namespace ArzCoSim.Core.Tests;

/// <summary>The linear plant, marched along its characteristics. It shares no code with the kernels, so it is their oracle.</summary>
internal sealed class LinearPlant(LinearModel model, Grid grid, double[] w, double[] v)
{
    public double[] W { get; private set; } = w;

    public double[] V { get; private set; } = v;

    /// <summary>Goes on for a time under one held command, by Heun's method on each characteristic.</summary>
    public void March(double time, double[] u, double longestStep = 0.02)
    {
        int steps = (int)Math.Ceiling((time / longestStep) - 1e-9);
        for (int i = 0; i < steps; i++)
        {
            double step = time / steps;
            double[] force = Force(W, u);
            (double[] guess, _) = Advect(step, force, force);
            (W, V) = Advect(step, force, Force(guess, u));
        }
    }

    // v gains this along its characteristic, and w gains c3/c6 times as much along its own.
    private double[] Force(double[] state, double[] u) =>
        [.. state.Zip(u, (error, command) => (-model.C5 * error) - (model.Authority * command))];

    private (double[] W, double[] V) Advect(double step, double[] before, double[] after)
    {
        double[] Carry(double[] field, double shift, double gain) =>
            grid.Sample(x =>
                Cubic(field, x + shift) + (gain * step * (Cubic(before, x + shift) + Cubic(after, x)) / 2)
            );
        double[] newW = Carry(W, -model.Speed * step, model.C3 / model.Authority),
            newV = Carry(V, model.WaveSpeed * step, 1);
        if (!grid.IsRing)
        {
            newW[0] = -model.C7 * newV[0];
        }

        return (newW, newV);
    }

    private double Cubic(double[] field, double x)
    {
        (int i, _, double t) = grid.Locate(x);
        if (!grid.IsRing && (i == 0 || i == grid.Count - 2))
        {
            return grid.Interpolate(field, x);
        }

        double At(int offset) => field[(i + offset + grid.Count) % grid.Count];
        return (-At(-1) * t * (t - 1) * (t - 2) / 6)
            + (At(0) * (t + 1) * (t - 1) * (t - 2) / 2)
            - (At(1) * (t + 1) * t * (t - 2) / 2)
            + (At(2) * (t + 1) * t * (t - 1) / 6);
    }
}
