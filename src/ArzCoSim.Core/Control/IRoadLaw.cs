namespace ArzCoSim.Control;

/// <summary>A law for one run. It was made with the <see cref="RoadView"/> that it reads and fills.</summary>
internal interface IRoadLaw
{
    /// <summary>Lets a law on cars keep their history. Called once a control period, also before control starts.</summary>
    void Observe() { }

    /// <summary>Fills each lane's output, or that of the cars. Called once a control period from the start of control.</summary>
    void Compute();
}

/// <summary>What the controller knows of the whole road. The views are the same objects throughout a run.</summary>
internal sealed record RoadView(IReadOnlyList<LaneView> Lanes, ControllerSettings Settings)
{
    /// <summary>Empty unless the law sees cars.</summary>
    public CarBatch Cars { get; } = new();

    /// <summary>The lane that a car is on, or the one field that pools all lanes.</summary>
    public LaneView LaneOf(in CarView car) => Lanes[Lanes.Count > 1 ? car.Lane : 0];
}

/// <summary>Runs a gap law of its own in each lane that has something to control.</summary>
internal sealed class LaneByLane(RoadView road, Func<LaneView, IGapLaw> create) : IRoadLaw
{
    private readonly (LaneView Lane, IGapLaw Law)[] lanes = [.. road.Lanes.Select(lane => (lane, create(lane)))];

    public void Compute()
    {
        foreach ((LaneView lane, IGapLaw law) in lanes)
        {
            if (lane.IsActive)
            {
                law.Compute(lane, lane.Output);
            }
        }
    }
}
