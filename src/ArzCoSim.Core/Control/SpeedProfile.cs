using ArzCoSim.Actuation;
using ArzCoSim.Roads;

namespace ArzCoSim.Control;

/// <summary>The speed that the controller wants along one lane. A vehicle takes it as its ACC's set speed: a cap.</summary>
internal sealed class SpeedProfile(Grid grid) : IProfile
{
    // Where the law fades out, the cap lifts by up to this much before it ends.
    private const double Lift = 5; // m/s

    private readonly double[] speed = new double[grid.Count],
        engagement = new double[grid.Count];

    public bool IsEngaged => engagement.AsSpan().ContainsAnyExcept(0);

    /// <summary>Takes speeds (m/s), and how far each applies, from 0 to 1.</summary>
    public void Fill(ReadOnlySpan<double> speeds, ReadOnlySpan<double> shares)
    {
        speeds.CopyTo(speed);
        shares.CopyTo(engagement);
    }

    public Command? CommandFor(double position, double ownGap)
    {
        double share = grid.Interpolate(engagement, position);
        return share > 0
            ? new Command(
                CommandKind.Speed,
                Math.Clamp(grid.Interpolate(speed, position) + ((1 - share) * Lift), 0, SpeedActuator.Fastest)
            )
            : null;
    }

    public Command Idle(double ownGap) => new(CommandKind.Speed, null);

    public IProfile Copy()
    {
        var copy = new SpeedProfile(grid);
        copy.Fill(speed, engagement);
        return copy;
    }
}
