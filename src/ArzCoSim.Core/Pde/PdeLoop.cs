using ArzCoSim.Control;
using ArzCoSim.Loop;
using ArzCoSim.Model;
using ArzCoSim.Roads;

namespace ArzCoSim.Pde;

/// <summary>The <c>pde</c> keys of an experiment. The defaults are the paper's simulation.</summary>
internal sealed record PdeSettings
{
    public MixedTraffic Traffic { get; init; } = new();

    public Grid Grid { get; init; } = Grid.Over(1000, 5, isRing: false);

    public long StepMs { get; init; } = 500;

    public long DelayMs { get; init; } = 4000;

    /// <summary>Of the initial density wave, veh/m.</summary>
    public double Amplitude { get; init; } = 0.01;

    public int Waves { get; init; } = 4;

    /// <summary>ρ_min, veh/m: the feasible set's lower edge.</summary>
    public double LowestDensity { get; init; } = 0.037;
}

/// <summary>The paper's plant in closed loop, from the paper's initial wave.</summary>
internal sealed class PdeLoop
{
    private readonly PdeSettings settings;
    private readonly long periodMs;
    private readonly double freeSpeed;

    public PdeLoop(PdeSettings settings, ControllerSettings law)
    {
        (this.settings, periodMs) = (settings, law.PeriodMs);
        (Grid grid, MixedTraffic traffic) = (settings.Grid, settings.Traffic);
        Plant = new ArzPlant(grid, traffic);
        double steady = traffic.Linearise().Density;
        for (int i = 0; i < grid.Count; i++)
        {
            Plant.Field.Density[i] =
                steady
                + (settings.Amplitude * Math.Cos(2 * Math.PI * settings.Waves * grid.PositionOf(i) / grid.Length));
            Plant.Field.Speed[i] = traffic.Inflow / Plant.Field.Density[i];
        }

        Control = new ProfileLoop([Plant.Field], grid.Length, law, settings.DelayMs, traffic.AccGap, traffic.AccShare);
        freeSpeed = ((1 / settings.LowestDensity) - traffic.VehicleLength) / Math.Min(law.MinGap, traffic.ManualGap);
    }

    public ArzPlant Plant { get; }

    public ProfileLoop Control { get; }

    public long TimeMs { get; private set; }

    /// <summary>The ACC gap that acts at each node now, s.</summary>
    public double[] AppliedGap => Control.Applied[0];

    /// <summary>Goes on to the next control step.</summary>
    public void Advance()
    {
        for (long endMs = TimeMs + periodMs; TimeMs < endMs; TimeMs += settings.StepMs)
        {
            Control.Deliver(TimeMs);
            Plant.Step(
                Clock.Seconds(TimeMs),
                Clock.Seconds(settings.StepMs),
                AppliedGap,
                new Boundary(settings.Traffic.Inflow)
            );
            Plant.RequireFeasible(Clock.Seconds(TimeMs + settings.StepMs), settings.LowestDensity, freeSpeed);
        }
    }
}
