namespace ArzCoSim;

/// <summary>What a law knows of one controlled car: as last reported at the roadside, and as it is now on board.</summary>
public readonly struct CarView
{
    /// <summary>The simulator's name for it.</summary>
    public string Id { get; internal init; }

    /// <summary>Its lane of the stretch.</summary>
    public int Lane { get; internal init; }

    /// <summary>Its front bumper, m from the start of the stretch.</summary>
    public double X { get; internal init; }

    /// <summary>m/s.</summary>
    public double Speed { get; internal init; }

    /// <summary>To its leader, bumper to bumper, m; infinity with nothing in the radar's range.</summary>
    public double Spacing { get; internal init; }

    /// <summary>m/s; its own speed with nothing in range.</summary>
    public double LeaderSpeed { get; internal init; }

    /// <summary>The time gap in use, s.</summary>
    public double Gap { get; internal init; }

    /// <summary>The time gap that it falls back to, s.</summary>
    public double OwnGap { get; internal init; }

    /// <summary>How old all this is, s.</summary>
    public double Age { get; internal init; }
}
