using System.Runtime.CompilerServices;
using ArzCoSim.Estimation;
using ArzCoSim.Model;

namespace ArzCoSim.Prediction;

/// <summary>The paper's one operating point for a whole lane: the running mean of its congested part.</summary>
internal sealed class UniformPoint(LaneField field, OperatingPointSettings settings) : IOperatingPoint
{
    private static readonly PredictorTuning Tuning = PredictorTuning.Default;

    private readonly double kept = Math.Exp(-settings.Period / settings.Model.FilterTime);
    private RunningMean meanDensity,
        meanSpeed,
        queueLength;
    private LocalModel? everywhere;

    public LinearModel Model { get; private set; } = settings.Model.Fixed ?? default;

    public double[] Congestion { get; } = new double[field.Grid.Count];

    public double CongestedNodes { get; private set; }

    public double SpeedAt(double position) => Model.Speed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MeanOf(ReadOnlySpan<double> profile, ReadOnlySpan<double> engagement)
    {
        double sum = 0;
        for (int i = 0; i < profile.Length; i++)
        {
            sum += engagement[i] * profile[i];
        }

        return CongestedNodes > 0 ? sum / CongestedNodes : 0;
    }

    public LocalModel Linearise(LocalPlant plant)
    {
        for (int i = 0; i < Congestion.Length; i++)
        {
            // Free flow is outside the model, so it counts as no error.
            bool counts = CongestedNodes > 0;
            plant.V[i] = counts ? Congestion[i] * (field.Speed[i] - Model.Speed) : 0;
            plant.Y[i] = counts ? Congestion[i] * Model.W(field.Density[i], field.Speed[i]) / Model.Coupling : 0;
        }

        return (everywhere ??= new LocalModel(Congestion.Length)).Fill(Model);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(double accShare)
    {
        ReadOnlySpan<double> density = field.Density,
            speed = field.Speed;
        Span<double> congestion = Congestion;
        var fade = new DensityFade(settings.CriticalDensity);
        double nodes = 0,
            mass = 0,
            momentum = 0;
        for (int i = 0; i < density.Length; i++)
        {
            double weight = congestion[i] = fade.At(density[i]);
            nodes += weight;
            mass += weight * density[i];
            momentum += weight * density[i] * speed[i];
        }

        double strength = settings.CriticalDensity > 0 ? QueueStrength(nodes) : 1;
        for (int i = 0; i < congestion.Length && strength < 1; i++)
        {
            congestion[i] *= strength;
        }

        CongestedNodes = mass > 0 ? strength * nodes : 0;
        meanDensity.Add(mass / nodes, CongestedNodes, kept);
        meanSpeed.Add(momentum / mass, CongestedNodes, kept);
        if (CongestedNodes > 0 && settings.Model.Fixed is null)
        {
            Model = settings.Model.About(meanDensity.Value, meanSpeed.Value, accShare, settings.TimeGap);
            field.WaveSpeed = Model.WaveSpeed;
        }
    }

    private double QueueStrength(double denseNodes)
    {
        queueLength.Add(denseNodes * field.Grid.Spacing, 1, Math.Exp(-settings.Period / Tuning.QueueTime));
        return Math.Clamp((queueLength.Value / Math.Min(Tuning.ShortestQueue, field.Grid.Length / 3)) - 1, 0, 1);
    }
}
