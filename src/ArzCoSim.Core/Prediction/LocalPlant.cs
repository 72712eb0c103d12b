using System.Runtime.CompilerServices;
using ArzCoSim.Roads;

namespace ArzCoSim.Prediction;

/// <summary>The linear plant with coefficients that vary along the road, marched along its characteristics.</summary>
/// <remarks>
/// y_t + v̄ y_x = v_t - c4 v_x = -y / τ - c6 u,  y(0) = -(c4 / v̄) v(0),  where y = w / (h ρ̄²) is w in units of speed: how
/// much faster the traffic drives than its density allows. With constant coefficients the paper's kernels solve the same.
/// </remarks>
internal sealed class LocalPlant(Grid grid, double period)
{
    private static readonly PredictorTuning Tuning = PredictorTuning.Default;

    private readonly double[] carriedY = new double[grid.Count + 1],
        carriedV = new double[grid.Count + 1],
        noCommand = new double[grid.Count];
    private readonly Foot[] yFeet = new Foot[grid.Count],
        vFeet = new Foot[grid.Count];

    /// <summary>ṽ at each node, m/s. The caller sets it, and <see cref="March"/> moves it on.</summary>
    public double[] V { get; } = new double[grid.Count];

    /// <summary>y at each node, m/s.</summary>
    public double[] Y { get; } = new double[grid.Count];

    /// <summary>Moves the state ahead by a horizon (s), under the commands in flight if there are any.</summary>
    public void March(LocalModel model, double horizon, CommandHistory? inFlight)
    {
        int periods = (int)Math.Ceiling((horizon / period) - 1e-9);
        inFlight?.Keep(periods);
        double tracedStep = 0;
        for (int age = periods - 1; age >= 0; age--)
        {
            double time = Math.Min(horizon - (age * period), period);
            int steps = (int)Math.Ceiling((time / Tuning.LongestMarchStep) - 1e-9);
            if (time / steps != tracedStep)
            {
                Trace(model, tracedStep = time / steps);
            }

            for (int i = 0; i < steps; i++)
            {
                Step(model, tracedStep, inFlight is null ? noCommand : inFlight[age]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Trace(LocalModel model, double step)
    {
        double nodesPerSpeed = step / grid.Spacing;
        for (int i = model.First; i < model.End; i++)
        {
            yFeet[i] = FootAt(i - (model.Speed[i] * nodesPerSpeed), model);
            vFeet[i] = FootAt(i + (model.WaveSpeed[i] * nodesPerSpeed), model);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Foot FootAt(double index, LocalModel model)
    {
        if (index < model.First || index > model.End - 1)
        {
            index = grid.IsRing
                ? index - (Math.Floor(index / grid.Count) * grid.Count)
                : Math.Clamp(index, model.First, model.End - 1);
        }

        int left = Math.Min(double.ConvertToIntegerNative<int>(index), model.End - 1);
        return new Foot(left, index - left);
    }

    // The trapezoid rule along each characteristic: half of the source at its foot, and half at its head.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(LocalModel model, double step, ReadOnlySpan<double> command)
    {
        double half = step / 2,
            relaxed = half / model.Relaxation,
            kept = 1 / (1 + relaxed);
        (int first, int end) = (model.First, model.End);
        double[] y = Y,
            v = V,
            authority = model.Authority,
            fromY = carriedY,
            fromV = carriedV;
        for (int i = first; i < end; i++)
        {
            double source = (relaxed * y[i]) + (half * authority[i] * command[i]);
            (fromY[i], fromV[i]) = (y[i] - source, v[i] - source);
        }

        double inletBefore = y[0];
        (fromY[end], fromV[end]) = (fromY[first], fromV[first]);
        for (int i = first; i < end; i++)
        {
            double push = half * authority[i] * command[i];
            y[i] = (yFeet[i].Read(fromY) - push) * kept;
            v[i] = vFeet[i].Read(fromV) - push - (relaxed * y[i]);
        }

        if (!grid.IsRing && first == 0 && end > 0)
        {
            Admit(model, step, inletBefore, command);
        }
    }

    // What has entered during the step starts from the inlet's value at its own moment, and has been driven only since.
    private void Admit(LocalModel model, double step, double inletBefore, ReadOnlySpan<double> command)
    {
        double inlet = -model.WaveSpeed[0] / model.Speed[0] * V[0],
            nodes = model.Speed[0] * step / grid.Spacing;
        for (int i = 0; i < Math.Min(nodes, model.End); i++)
        {
            double entered = double.Lerp(inlet, inletBefore, i / nodes);
            Y[i] = entered - (step * i / nodes * ((entered / model.Relaxation) + (model.Authority[i] * command[i])));
        }
    }

    /// <summary>Where the characteristic through a node was one step earlier.</summary>
    private readonly record struct Foot(int Left, double Share)
    {
        public double Read(double[] field) => field[Left] + (Share * (field[Left + 1] - field[Left]));
    }
}
