using ArzCoSim.Actuation;
using ArzCoSim.Roads;

namespace ArzCoSim.Control;

/// <summary>The time gap that the controller wants along one lane.</summary>
internal sealed class GapProfile(Grid grid) : IProfile
{
    public Grid Grid { get; } = grid;

    /// <summary>s, inside the gap limits.</summary>
    public double[] Gap { get; } = new double[grid.Count];

    /// <summary>From 0, where a vehicle keeps its own gap, to 1, where it takes the profile's.</summary>
    public double[] Engagement { get; } = new double[grid.Count];

    public bool IsEngaged => Engagement.AsSpan().ContainsAnyExcept(0);

    public static double Blend(double ownGap, double gap, double engagement) =>
        engagement >= 1 ? gap : ownGap + (engagement * (gap - ownGap));

    /// <summary>The gap for a vehicle at a position, or null where it is left alone.</summary>
    public double? GapFor(double position, double ownGap)
    {
        double engagement = Grid.Interpolate(Engagement, position);
        if (engagement <= 0)
        {
            return null;
        }

        return Blend(ownGap, Grid.Interpolate(Gap, position), engagement);
    }

    public Command? CommandFor(double position, double ownGap) =>
        GapFor(position, ownGap) is { } gap ? new Command(CommandKind.Gap, gap) : null;

    public Command Idle(double ownGap) => new(CommandKind.Gap, ownGap);

    public IProfile Copy()
    {
        var copy = new GapProfile(Grid);
        Gap.CopyTo(copy.Gap, 0);
        Engagement.CopyTo(copy.Engagement, 0);
        return copy;
    }
}
