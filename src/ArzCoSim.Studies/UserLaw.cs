using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Studies.UserLaws;

namespace ArzCoSim;

/// <summary>A control law that sees every lane at once. Each run gets its own instance.</summary>
public interface IWholeRoadLaw
{
    /// <summary>Called once a control period from the start of control.</summary>
    /// <param name="lanes">What the controller knows of each lane.</param>
    /// <param name="commands">To fill, for each lane and node: the change from the set time gap (s), or the speed (m/s).</param>
    void Compute(IReadOnlyList<LaneView> lanes, IReadOnlyList<double[]> commands);
}

/// <summary>A law of your own, with its name. <see cref="Experiment.WithLaw(UserLaw)"/> puts it among the built-in ones.</summary>
public sealed class UserLaw
{
    private readonly string name;
    private readonly Delegate factory;
    private readonly Func<RoadView, IRoadLaw> create;

    /// <summary>A time-gap law with an instance for each lane and run.</summary>
    public UserLaw(string name, Func<IGapLaw> create)
    {
        (this.name, factory) = (name, create);
        this.create = road => new LaneByLane(road, _ => create());
    }

    /// <summary>A law for the whole road, with an instance for each run.</summary>
    public UserLaw(string name, Func<IWholeRoadLaw> create, bool givesSpeeds = false)
    {
        (this.name, factory, GivesSpeeds) = (name, create, givesSpeeds);
        this.create = road => new WholeRoad(road.Lanes, create());
    }

    /// <summary>Whether its gaps are moved so that their applied mean stays at the setting, as the predictor's are.</summary>
    public bool IsTrimmed { get; init; } = true;

    /// <summary>Whether it fades out where there is nothing to gain, as the predictor does.</summary>
    public bool IsFaded { get; init; } = true;

    /// <summary>Text that changes with the law's parameters, such as <c>gain 0.5</c>.</summary>
    /// <remarks>
    /// A study reuses a finished run while this and the law's assembly are unchanged. Without it nothing is reused,
    /// since we cannot see what the law was given.
    /// </remarks>
    public string? Version { get; init; }

    private bool GivesSpeeds { get; }

    internal Law Declare() =>
        new(LawName.Check(name), GivesSpeeds ? CommandKind.Speed : CommandKind.Gap)
        {
            Create = road => new Guarded(name, () => create(road)),
            IsTrimmed = IsTrimmed && !GivesSpeeds,
            IsFaded = IsFaded,
            Fingerprint = Version is null
                ? $"{Guid.NewGuid()}"
                : $"{factory.Method.Module.ModuleVersionId} {GivesSpeeds} {IsTrimmed} {IsFaded} {Version}",
        };

    private sealed class WholeRoad(IReadOnlyList<LaneView> lanes, IWholeRoadLaw law) : IRoadLaw
    {
        private readonly double[][] commands = [.. lanes.Select(lane => lane.Output)];

        public void Compute() => law.Compute(lanes, commands);
    }

    /// <summary>Makes the law when control starts. Whatever it throws fails its run, and no other.</summary>
    private sealed class Guarded(string name, Func<IRoadLaw> create) : IRoadLaw
    {
        private IRoadLaw? law;

        public void Compute()
        {
            try
            {
                (law ??= create()).Compute();
            }
            catch (Exception error)
            {
                throw new RunFailedException($"the law '{name}' failed:\n{error}".ReplaceLineEndings("\n  "), error);
            }
        }
    }
}
