using ArzCoSim.Link;
using ArzCoSim.Roads;

namespace ArzCoSim.Loop;

/// <summary>All that the loop remembers about one vehicle.</summary>
internal sealed class TrackedVehicle
{
    private readonly LoopSettings settings;

    public TrackedVehicle(in VehicleState state, LoopSettings settings)
    {
        this.settings = settings;
        Id = state.Id;
        Gap = Target = OwnGap = state.OwnGap;
        IsControlled = state.IsConnected && SeededRandom.Uniform(KeyFor(RandomStream.Compliance)) < settings.Compliance;
        Reports = IsControlled || SeededRandom.Uniform(KeyFor(RandomStream.Reporting)) < settings.Link.ReportingShare;
    }

    public string Id { get; }

    public double OwnGap { get; }

    public bool IsControlled { get; }

    public bool Reports { get; }

    public bool IsSpeedSet => SetSpeed is not null;

    public Channel Uplink => field ??= new Channel(settings.Link.Uplink, KeyFor(RandomStream.Uplink));

    public Channel Downlink => field ??= new Channel(settings.Link.Downlink, KeyFor(RandomStream.Downlink));

    // The truth, as last observed.
    internal VehicleState State;
    internal long SeenMs = -1;
    internal bool IsOnStretch;

    // On board.
    internal double Gap,
        Target;
    internal long GapChangedMs = long.MinValue / 2;
    internal bool HasNewCommand;
    internal Acknowledgement LastCommand = Acknowledgement.None;
    internal Control.ISpeedLaw? SpeedLaw;
    internal (double Distance, double LeaderSpeed) Ahead;
    internal double? SetSpeed,
        TargetSpeed;
    internal long SpeedChangedMs = long.MinValue / 2;

    // At the controller.
    internal Report Report = new(-1, -1, 0, 0, 0, Acknowledgement.None);
    internal long ReportArrivedMs;
    internal bool IsKnown;

    // For the metrics.
    internal Motion Motion;

    private ulong KeyFor(RandomStream stream) => SeededRandom.Key(SeededRandom.Key(settings.Seed, stream), Id);
}
