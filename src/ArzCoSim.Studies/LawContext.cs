using System.Globalization;
using ArzCoSim.Control;
using ArzCoSim.Studies.UserLaws;

namespace ArzCoSim;

/// <summary>What a law of your own is made with for one run.</summary>
public sealed class LawContext
{
    private readonly RoadView road;
    private readonly LawRun run;

    internal LawContext(RoadView road, LawRun run) => (this.road, this.run) = (road, run);

    /// <summary>The run's seed, for any random numbers of the law's own.</summary>
    public int Seed => run.Seed;

    /// <summary>Between control steps, s.</summary>
    public double Period => road.Settings.Period;

    /// <summary>The set gap, s.</summary>
    public double TimeGap => road.Settings.TimeGap;

    /// <summary>What the roadside knows of each lane, renewed for each control step. A law on board sees none.</summary>
    public IReadOnlyList<LaneView> Lanes => road.Settings.Law.RunsOnBoard ? [] : road.Lanes;

    /// <summary>This run's value of one of <see cref="UserLaw.Parameters"/>, in SI units.</summary>
    /// <exception cref="KeyNotFoundException">The law does not declare it.</exception>
    public double this[string name] =>
        double.Parse(
            run.Arguments.GetValueOrDefault(name)?.Text
                ?? road.Settings.Law.Parameters.FirstOrDefault(each => each.Name == name)?.Default
                ?? throw new KeyNotFoundException($"'{name}' is not among the law's Parameters."),
            CultureInfo.InvariantCulture
        );
}
