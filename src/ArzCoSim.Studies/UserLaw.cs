using System.Collections.ObjectModel;
using System.Globalization;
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

/// <summary>What a law commands.</summary>
public enum LawOutput
{
    /// <summary>The ACC's time gap, s.</summary>
    Gaps,

    /// <summary>A cap on the speed, m/s.</summary>
    Speeds,

    /// <summary>An acceleration in place of the ACC's, m/s². For single cars only.</summary>
    Accelerations,
}

/// <summary>A law of your own, with its name. <see cref="Experiment.WithLaw(UserLaw)"/> puts it among the built-in ones.</summary>
/// <remarks>
/// One that is made from a <see cref="LawContext"/> has the defaults of a Python law: it is neither trimmed nor faded,
/// and must answer within <c>controller.law_timeout</c>.
/// </remarks>
public sealed class UserLaw
{
    private readonly string name;
    private readonly Delegate factory;
    private readonly LawOutput gives;
    private readonly Func<RoadView, LawContext, IRoadLaw> create;
    private readonly bool seesCars,
        hasTimeout = true;

    /// <summary>A time-gap law with an instance for each lane and run. It is trimmed and faded by default.</summary>
    public UserLaw(string name, Func<IGapLaw> create)
        : this(name, _ => create()) => (factory, IsTrimmed, IsFaded, hasTimeout) = (create, true, true, false);

#pragma warning disable RS0027 // No call can be ambiguous: the later overloads' factories take an argument.
    /// <summary>A law for the whole road, with an instance for each run. It is trimmed and faded by default.</summary>
    public UserLaw(string name, Func<IWholeRoadLaw> create, bool givesSpeeds = false)
        : this(name, _ => create(), givesSpeeds ? LawOutput.Speeds : LawOutput.Gaps) =>
        (factory, IsTrimmed, IsFaded, hasTimeout) = (create, true, true, false);
#pragma warning restore RS0027

    /// <summary>A time-gap law with an instance for each lane and run.</summary>
    public UserLaw(string name, Func<LawContext, IGapLaw> create)
        : this(name, create, LawOutput.Gaps, (road, context) => new LaneByLane(road, _ => create(context))) { }

    /// <summary>A law for the whole road, with an instance for each run.</summary>
    public UserLaw(string name, Func<LawContext, IWholeRoadLaw> create, LawOutput gives)
        : this(name, create, gives, (road, context) => new WholeRoad(road.Lanes, create(context))) { }

    /// <summary>A law for single cars, with an instance for each run.</summary>
    public UserLaw(string name, Func<LawContext, ICarLaw> create, LawOutput gives)
        : this(name, create, gives, (road, context) => new SingleCars(road.Cars, create(context))) => seesCars = true;

    private UserLaw(string name, Delegate factory, LawOutput gives, Func<RoadView, LawContext, IRoadLaw> create) =>
        (this.name, this.factory, this.gives, this.create) = (name, factory, gives, create);

    /// <summary>Whether its gaps are moved so that their applied mean stays at the setting, as the predictor's are.</summary>
    public bool IsTrimmed { get; init; }

    /// <summary>Whether it fades out where there is nothing to gain, as the predictor does.</summary>
    public bool IsFaded { get; init; }

    /// <summary>Whether a law for single cars runs in each car, on its radar now and with no link.</summary>
    public bool IsOnBoard { get; init; }

    /// <summary>Its parameters with their defaults. Each is a key, <c>law.NAME</c>, that the law reads from its context.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Text that changes with whatever the law is given beside its <see cref="Parameters"/>.</summary>
    /// <remarks>
    /// A study reuses a finished run while this and the law's assembly are unchanged. Without it nothing is reused,
    /// since we cannot see what the law was given.
    /// </remarks>
    public string? Version { get; init; }

    internal static CommandKind KindOf(LawOutput output) =>
        output switch
        {
            LawOutput.Gaps => CommandKind.Gap,
            LawOutput.Speeds => CommandKind.Speed,
            LawOutput.Accelerations => CommandKind.Acceleration,
            _ => throw new InputException("a law gives gaps, speeds or accelerations."),
        };

    internal Law Declare()
    {
        if (!seesCars && (IsOnBoard || gives == LawOutput.Accelerations))
        {
            throw new InputException($"the law '{name}' must be an ICarLaw to run on board or to give accelerations.");
        }

        return new Law(LawName.Check(name), KindOf(gives))
        {
            IsUsers = true,
            Site = IsOnBoard ? LawSite.OnBoard : LawSite.Roadside,
            Sees = seesCars ? LawInput.Cars : LawInput.Fields,
            Create = road => new GuardedLaw(name, run => create(road, new LawContext(road, run)), hasTimeout),
            IsTrimmed = IsTrimmed,
            IsFaded = IsFaded,
            Parameters =
            [
                .. Parameters
                    .OrderBy(each => each.Key, StringComparer.Ordinal)
                    .Select(each => new LawParameter(
                        LawName.CheckParameter(each.Key),
                        ParameterKind.Number,
                        each.Value.ToString(CultureInfo.InvariantCulture)
                    )),
            ],
            Fingerprint = Version is null
                ? $"{Guid.NewGuid()}"
                : $"{factory.Method.Module.ModuleVersionId} {gives} {IsOnBoard} {IsTrimmed} {IsFaded} {Version}",
        };
    }

    private sealed class WholeRoad(IReadOnlyList<LaneView> lanes, IWholeRoadLaw law) : IRoadLaw
    {
        private readonly double[][] commands = [.. lanes.Select(lane => lane.Output)];

        public void Compute() => law.Compute(lanes, commands);
    }

    private sealed class SingleCars(CarBatch cars, ICarLaw law) : IRoadLaw
    {
        public void Compute() => law.Compute(cars.Time, cars.Views, cars.Output);
    }
}
