using ArzCoSim.Actuation;

namespace ArzCoSim.Control;

/// <summary>What the controller wants along one lane.</summary>
internal interface IProfile
{
    /// <summary>Whether it has a command for any place.</summary>
    bool IsEngaged { get; }

    /// <summary>The command for a vehicle at a position, or null where it is left alone.</summary>
    Command? CommandFor(double position, double ownGap);

    /// <summary>What a vehicle makes of a broadcast that has no command for its place.</summary>
    Command Idle(double ownGap);

    IProfile Copy();
}
