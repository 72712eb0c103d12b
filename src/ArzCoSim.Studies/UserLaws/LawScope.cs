using ArzCoSim.Control;
using ArzCoSim.Studies.Experiments;

namespace ArzCoSim.Studies.UserLaws;

/// <summary>Ties a run's law connections to that run: they get its seed and its patience, and end with it.</summary>
internal sealed class LawScope : IDisposable
{
    private readonly List<LawConnection> connections = [];

    public Experiment Adopt(Experiment experiment, CancellationToken cancellation)
    {
        Law law = experiment.Law;
        if (!experiment.OwnLaws.Contains(law) || law.Create is not { } create)
        {
            return experiment;
        }

        return experiment.WithLaw(law with { Create = Create });

        IRoadLaw Create(RoadView road)
        {
            IRoadLaw made = create(road);
            if (made is LawConnection connection)
            {
                connection.Bind(experiment.Get(Keys.Seed), experiment.Get(Keys.LawTimeout), cancellation);
                connections.Add(connection);
            }

            return made;
        }
    }

    public void Dispose() => connections.ForEach(connection => connection.Dispose());
}
