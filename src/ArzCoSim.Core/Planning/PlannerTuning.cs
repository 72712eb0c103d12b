namespace ArzCoSim.Planning;

/// <summary>The gap planner's weights and constants. They were found by trial, and serve every road.</summary>
internal sealed record PlannerTuning
{
    public static readonly PlannerTuning Default = new();

    // The plan. Its cost is in units of the squared acceleration, m²/s⁴.

    /// <summary>Its length, s.</summary>
    public int Horizon { get; init; } = 60;

    /// <summary>w_v, on the squared departure from the reference speed, at 10 m/s, 1/s².</summary>
    public double SpeedWeight { get; init; } = 0.9;

    /// <summary>w_v goes as 1 / (v + this), as the density does, m/s.</summary>
    public double SpeedWeightOffset { get; init; } = 5;

    /// <summary>w_τ, on the squared departure from the centre gap, m²/s⁶.</summary>
    public double GapWeight { get; init; } = 0.008;

    /// <summary>w_Δ, on the squared change of the gap in one second, m²/s⁶.</summary>
    public double ChangeWeight { get; init; } = 1;

    /// <summary>The time constant with which the leader's forecast is smoothed, both ways, into the reference speed, s.</summary>
    public double Smoothing { get; init; } = 7;

    /// <summary>The share of the reference speed that is the whole forecast's mean, for the sake of long waves.</summary>
    public double MeanShare { get; init; } = 0.25;

    /// <summary>How far the centre gap moves for each second of trim and each second of room above the setting, 1/s.</summary>
    public double TrimGain { get; init; } = 2.8;

    /// <summary>The overspent trim, times that room, at which the gain has doubled, s².</summary>
    public double TrimKnee { get; init; } = 1.8;

    /// <summary>The time in which gap that was overspent is paid back, s.</summary>
    public double RepayTime { get; init; } = 400;

    // Gap levels.

    /// <summary>The least time for which a level is kept, s.</summary>
    public int LevelHold { get; init; } = 5;

    /// <summary>What a change of level must save, m²/s⁴.</summary>
    public double SwitchCost { get; init; } = 0.7;

    // The forecast.

    /// <summary>c, how fast waves run upstream through standing traffic, m/s.</summary>
    public double JamWaveSpeed { get; init; } = 6.7;

    /// <summary>v_f, at which drivers no longer answer their spacing, m/s.</summary>
    public double FreeSpeed { get; init; } = 38;

    /// <summary>T, the time in which they close a speed deficit, s.</summary>
    public double Relaxation { get; init; } = 6;

    /// <summary>θ, the ARZ pressure's slope as a share of the fundamental diagram's. Below 1, long waves grow.</summary>
    public double Anticipation { get; init; } = 0.6;

    /// <summary>Their hardest acceleration, m/s².</summary>
    public double DriverAcceleration { get; init; } = 1.05;

    /// <summary>The wave speed of the forecast that has no PDE, m/s.</summary>
    public double FixedWaveSpeed { get; init; } = 6;

    /// <summary>The time over which a car's usual speed is averaged, s.</summary>
    public double UsualTime { get; init; } = 170;

    /// <summary>The time in which the forecast returns to that speed, beyond all that is known, s.</summary>
    public double Forgetting { get; init; } = 15;

    /// <summary>The time for which the farthest known vehicle is taken to keep its acceleration, s.</summary>
    public double TrendTime { get; init; } = 4;

    /// <summary>The time over which that acceleration is averaged, s.</summary>
    public double TrendFilter { get; init; } = 2;

    /// <summary>The time in which the forecast lets go of its miss against the radar, s.</summary>
    public double RadarMemory { get; init; } = 10;

    // Where it acts.

    /// <summary>How far ahead of a car waves wake it, m.</summary>
    public double WakeDistance { get; init; } = 1000;

    /// <summary>The time in which it then comes to full strength, s.</summary>
    public double WakeTime { get; init; } = 2;

    /// <summary>The time in which it lets go once they are gone, s. Calm that it has made itself must not end it.</summary>
    public double SleepTime { get; init; } = 180;

    /// <summary>How far before a lane's end it starts to let go, m. Smoothing the way out of a queue costs its capacity.</summary>
    public double OutletFade { get; init; } = 400;

    // Learning a car.

    /// <summary>The time constant of the low-pass filter on its reports, s.</summary>
    public double LearningFilter { get; init; } = 4;

    /// <summary>The time over which they are remembered, s.</summary>
    public double LearningMemory { get; init; } = 200;

    /// <summary>What the fleet's k1 counts for, as ∫ e² dt, m² s.</summary>
    public double SpacingGainPrior { get; init; } = 27;

    /// <summary>What its k2 counts for, as ∫ Δv² dt, m²/s.</summary>
    public double SpeedGainPrior { get; init; } = 3;

    /// <summary>What its η counts for, s.</summary>
    public double StandstillPrior { get; init; } = 10;
}
