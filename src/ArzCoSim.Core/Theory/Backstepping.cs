using ArzCoSim.Model;
using ArzCoSim.Prediction;
using ArzCoSim.Roads;

namespace ArzCoSim.Theory;

/// <summary>The backstepping transformation ψ ↦ β (equation trans-beta), its inverse, and the Lyapunov functionals.</summary>
/// <remarks>Entry j of ψ or β is the profile at s = j periods: the command that starts to act j periods from now.</remarks>
internal sealed class Backstepping
{
    private readonly Grid grid;
    private readonly double period;
    private readonly PredictorKernel[] forward,
        inverse;

    public Backstepping(Grid grid, LinearModel model, double gain, double period, int periods)
    {
        (this.grid, this.period) = (grid, period);
        forward = Kernels(new PlantResponse(model, Feedback.Law(model, gain, cancellation: 1)));
        inverse = Kernels(new TargetResponse(model, gain));

        PredictorKernel[] Kernels<T>(T response)
            where T : struct, IFreeResponse =>
            [
                .. Enumerable
                    .Range(0, periods)
                    .Select(j =>
                    {
                        var kernel = new PredictorKernel(grid, period);
                        kernel.Build(response, j * period);
                        return kernel;
                    }),
            ];
    }

    /// <summary>β = ψ less the command that the law wants at s.</summary>
    public double[][] Transform(double[] w, double[] v, IReadOnlyList<double[]> psi) => Shift(forward, -1, w, v, psi);

    public double[][] Invert(double[] w, double[] v, IReadOnlyList<double[]> beta) => Shift(inverse, 1, w, v, beta);

    /// <summary>V1 for ψ and V2 for β (equations equ-V1 and equ-V2), with w for z, whose norm is equivalent.</summary>
    public double Lyapunov(double[] w, double[] v, IEnumerable<double[]> actuator) =>
        SquaredNorm(w)
        + SquaredNorm(v)
        + (v[^1] * v[^1])
        + (period * actuator.Sum(profile => SquaredNorm(profile) + (profile[^1] * profile[^1])));

    private double SquaredNorm(double[] field) => grid.Integrate([.. field.Select(value => value * value)]);

    private double[][] Shift(
        PredictorKernel[] kernels,
        int sign,
        double[] w,
        double[] v,
        IReadOnlyList<double[]> inputs
    )
    {
        var earlier = new CommandHistory(grid.Count);
        earlier.Keep(kernels.Length);
        double[][] shifted = new double[kernels.Length][];
        for (int j = 0; j < kernels.Length; j++)
        {
            double[] wanted = new double[grid.Count];
            kernels[j].Apply(w, v, earlier, wanted);
            shifted[j] = [.. inputs[j].Zip(wanted, (input, feedback) => input + (sign * feedback))];
            inputs[j].CopyTo(earlier.Push());
        }

        return shifted;
    }
}
