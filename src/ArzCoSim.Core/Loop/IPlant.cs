using ArzCoSim.Actuation;
using ArzCoSim.Roads;

namespace ArzCoSim.Loop;

/// <summary>A simulator of single vehicles.</summary>
internal interface IPlant
{
    /// <summary>Whether the last observation found the scenario over.</summary>
    bool HasEnded { get; }

    /// <summary>The watched vehicles now. They stay valid until the next observation.</summary>
    ReadOnlyMemory<VehicleState> Observe();

    /// <summary>Applies the changes and starts toward a time. It may return before the plant is there.</summary>
    void Advance(List<VehicleCommand> changes, long untilMs);
}
