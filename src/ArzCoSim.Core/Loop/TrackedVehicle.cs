using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Link;
using ArzCoSim.Roads;

namespace ArzCoSim.Loop;

/// <summary>All that the loop remembers about one vehicle.</summary>
internal sealed class TrackedVehicle : DrivenCar
{
    private readonly LoopSettings settings;

    public TrackedVehicle(in VehicleState state, LoopSettings settings)
        : base(state)
    {
        this.settings = settings;
        IsControlled = state.IsConnected && SeededRandom.Uniform(KeyFor(RandomStream.Compliance)) < settings.Compliance;
        Reports = IsControlled || SeededRandom.Uniform(KeyFor(RandomStream.Reporting)) < settings.Link.ReportingShare;
    }

    public bool IsControlled { get; }

    public bool Reports { get; }

    public LawMemory LawMemory => field ??= new LawMemory();

    public Channel Uplink => field ??= new Channel(settings.Link.Uplink, KeyFor(RandomStream.Uplink));

    public Channel Downlink => field ??= new Channel(settings.Link.Downlink, KeyFor(RandomStream.Downlink));

    // On the road.
    internal int SnapshotIndex;
    internal double Braking;
    internal Acknowledgement LastCommand = Acknowledgement.None;

    // At the controller.
    internal Report Report = new(-1, -1, 0, 0, 0, Acknowledgement.None);
    internal long ReportArrivedMs;
    internal bool IsKnown,
        WasEngaged;
    internal double Engagement;

    // For the metrics.
    internal Motion Motion;
    internal bool WasOverruled;
    internal double? LastLevel;

    private ulong KeyFor(RandomStream stream) => SeededRandom.Key(SeededRandom.Key(settings.Seed, stream), Id);
}
