namespace ArzCoSim.Prediction;

/// <summary>Sets in at a critical density (veh/m), and is at full strength a quarter above it. Zero never fades.</summary>
internal readonly struct DensityFade(double critical)
{
    private readonly double slope = 1 / (0.25 * critical);

    public double At(double density) => critical > 0 ? Bounds.Clamp((density - critical) * slope, 0, 1) : 1;
}
