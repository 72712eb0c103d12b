using ArzCoSim.Control;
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

/// <summary>The short way round the loop: the PDE hands its fields to the same laws, through a constant delay.</summary>
internal sealed class PdeLoop
{
    private readonly PdeSettings settings;
    private readonly ControllerSettings law;
    private readonly Queue<(long DueMs, double[] Gaps)> inFlight = new();
    private readonly double freeSpeed;

    public PdeLoop(PdeSettings settings, ControllerSettings law)
    {
        (this.settings, this.law) = (settings, law);
        (Grid grid, MixedTraffic traffic) = (settings.Grid, settings.Traffic);
        Plant = new ArzPlant(grid, traffic);
        double steady = traffic.Linearise().Density;
        for (int i = 0; i < grid.Count; i++)
        {
            Plant.Field.Density[i] = steady + (settings.Amplitude * Math.Cos(2 * Math.PI * settings.Waves * grid.PositionOf(i) / grid.Length));
            Plant.Field.Speed[i] = traffic.Inflow / Plant.Field.Density[i];
        }

        AppliedGap = grid.Sample(_ => traffic.AccGap);
        Controller = new FieldController([Plant.Field], grid.Length, law, Clock.Seconds(settings.DelayMs));
        freeSpeed = ((1 / settings.LowestDensity) - traffic.VehicleLength) / Math.Min(law.MinGap, traffic.ManualGap);
    }

    public ArzPlant Plant { get; }

    public FieldController Controller { get; }

    public long TimeMs { get; private set; }

    public double Horizon => law.Horizon ?? Clock.Seconds(settings.DelayMs);

    /// <summary>The ACC gap that acts at each node now, s.</summary>
    public double[] AppliedGap { get; private set; }

    public int ProfilesApplied { get; private set; }

    /// <summary>Computes this control step's profile and sends it.</summary>
    public void Act()
    {
        Controller.Observe(settings.Traffic.AccShare);
        if (TimeMs >= law.StartMs && law.DecidesGaps)
        {
            Controller.Decide(TimeMs, Horizon);
            GapProfile profile = Controller.Lanes[0].Profile;
            inFlight.Enqueue((TimeMs + settings.DelayMs, profile.Grid.Sample(x => profile.GapFor(x, settings.Traffic.AccGap) ?? settings.Traffic.AccGap)));
            Controller.Trim(ProfilesApplied > 0 ? AppliedGap.Average() - law.TimeGap : 0, Clock.Seconds(settings.DelayMs));
        }
    }

    /// <summary>Goes on to the next control step.</summary>
    public void Advance()
    {
        for (long endMs = TimeMs + law.PeriodMs; TimeMs < endMs; TimeMs += settings.StepMs)
        {
            while (inFlight.TryPeek(out var next) && next.DueMs <= TimeMs)
            {
                AppliedGap = inFlight.Dequeue().Gaps;
                ProfilesApplied++;
            }

            Plant.Step(Clock.Seconds(TimeMs), Clock.Seconds(settings.StepMs), AppliedGap, new Boundary(settings.Traffic.Inflow));
            Plant.RequireFeasible(Clock.Seconds(TimeMs + settings.StepMs), settings.LowestDensity, freeSpeed);
        }
    }
}
