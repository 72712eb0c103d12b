using ArzCoSim.Control;
using ArzCoSim.Loop;
using ArzCoSim.Metrics;
using ArzCoSim.Studies.Experiments;

namespace ArzCoSim.Studies.Runs;

/// <summary>A plant with its loop, as a run drives it. Making one checks the input; nothing is written before Start.</summary>
internal interface ISimulation : IDisposable
{
    Schedule Schedule { get; }

    ControllerSettings Controller { get; }

    RoadFacts Road { get; }

    string? SumoVersion { get; }

    long TimeMs { get; }

    bool IsDone { get; }

    void Start(RunFolder folder);

    void Step(ExternalAction? action);

    /// <summary>Records the last state and lets the plant go. After a fault it does what it still can, quickly.</summary>
    void Close(bool afterFault);

    MetricSet Metrics();
}
