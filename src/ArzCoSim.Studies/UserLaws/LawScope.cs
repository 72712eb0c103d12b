using ArzCoSim.Control;
using ArzCoSim.Studies.Experiments;

namespace ArzCoSim.Studies.UserLaws;

/// <summary>What a user's law needs of its run.</summary>
/// <param name="Seed">The run's.</param>
/// <param name="Timeout">For one control step, s.</param>
/// <param name="Arguments">Those of its parameters that differ from their defaults.</param>
/// <param name="Warnings">The run's.</param>
/// <param name="Cancellation">The run's.</param>
internal sealed record LawRun(
    int Seed,
    double Timeout,
    IReadOnlyDictionary<string, LawArgument> Arguments,
    Warnings Warnings,
    CancellationToken Cancellation
);

/// <summary>A user's law for one run. It starts nothing before its first step.</summary>
internal interface IUsersLaw : IRoadLaw
{
    void Bind(LawRun run);
}

/// <summary>Ties a user's law to its run: it gets the seed, the parameters and the patience, and ends with the run.</summary>
internal sealed class LawScope : IDisposable
{
    private readonly List<IDisposable> open = [];

    public Experiment Adopt(Experiment experiment, Warnings warnings, CancellationToken cancellation)
    {
        Law law = experiment.Law;
        if (!experiment.OwnLaws.Contains(law) || law.Create is not { } create)
        {
            return experiment;
        }

        var run = new LawRun(
            experiment.Get(Keys.Seed),
            experiment.Get(Keys.LawTimeout),
            LawParameters.Read(experiment),
            warnings,
            cancellation
        );
        return experiment.WithLaw(law with { Create = Create });

        IRoadLaw Create(RoadView road)
        {
            IRoadLaw made = create(road);
            (made as IUsersLaw)?.Bind(run);
            if (made is IDisposable disposable)
            {
                open.Add(disposable);
            }

            return made;
        }
    }

    public void Dispose() => open.ForEach(law => law.Dispose());
}
