using ArzCoSim.Control;
using ArzCoSim.Link;
using ArzCoSim.Loop;
using ArzCoSim.Metrics;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Plants;
using ArzCoSim.Sumo.Network;

namespace ArzCoSim.Studies.Runs;

/// <summary>The road and the loop of a simulation of single vehicles.</summary>
internal sealed record VehicleLoop(Stretch Stretch, ControlLoop Loop);

/// <summary>A plant with its loop, as a run drives it. Making one checks the input; nothing is written before Start.</summary>
internal interface ISimulation : IDisposable
{
    Schedule Schedule { get; }

    ControllerSettings Controller { get; }

    LinkSettings Link { get; }

    /// <summary>What has been borrowed so far; null for nothing.</summary>
    RecoveryFacts? Loan { get; }

    RoadFacts Road { get; }

    /// <summary>Null if the plant has no single vehicles.</summary>
    VehicleLoop? Vehicles => null;

    /// <summary>The files that the result depends on.</summary>
    IEnumerable<string> InputFiles => [];

    /// <summary>What the result depends on that neither the keys nor the files show, such as a variable's value.</summary>
    string Circumstances => "";

    /// <summary>The outside program that the result depends on: its path, and how to ask for its version.</summary>
    (string Path, Func<string> Describe)? Simulator => null;

    string? SumoVersion { get; }

    long TimeMs { get; }

    bool IsDone { get; }

    /// <summary>What <c>check</c> says of this plant. It may add warnings.</summary>
    IEnumerable<Fact> Explain();

    void Start(RunFolder folder);

    void Step(ExternalAction? action);

    /// <summary>Records the last state and lets the plant go. After a fault it does what it still can, quickly.</summary>
    void Close(bool afterFault);

    MetricSet Metrics();
}
