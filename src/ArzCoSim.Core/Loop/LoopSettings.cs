using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Estimation;
using ArzCoSim.Link;

namespace ArzCoSim.Loop;

/// <summary>Everything that decides the loop's commands, given the vehicles.</summary>
internal sealed record LoopSettings
{
    public int Seed { get; init; } = 1;

    /// <summary>The simulator's step. The control period is a multiple of it.</summary>
    public long StepMs { get; init; } = 100;

    public EstimatorSettings Estimator { get; init; } = new();

    public required ControllerSettings Controller { get; init; }

    public LinkSettings Link { get; init; } = new();

    /// <summary>The share of connected vehicles whose drivers accept commands.</summary>
    public double Compliance { get; init; } = 1;

    public ActuatorSettings ForActuators() =>
        new(Controller.PeriodMs, [])
        {
            TimeoutMs = Math.Max(Link.CommandTimeoutMs, Controller.PeriodMs),
            GapRamp = Controller.Ramp,
            GapLevels = Controller.GapLevels,
            EasesSpeeds = Controller.Law is { SeesCars: false, AwaitsClient: false },
            AdaptSpeed = Controller.Law.AdaptSpeed,
        };
}
