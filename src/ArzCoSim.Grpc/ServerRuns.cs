using ArzCoSim.Control;
using ArzCoSim.Grpc.V1;
using ArzCoSim.Studies;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Sumo;

namespace ArzCoSim.Grpc;

/// <summary>Loads clients' experiments and opens their runs, all inside the server's root.</summary>
internal sealed class ServerRuns(ServerOptions server)
{
    private readonly string root = server.Root;

    public Experiment Load(ExperimentChoice? choice)
    {
        if (choice?.Experiment is not { Length: > 0 } name)
        {
            throw CallLimiter.Invalid("no experiment is named");
        }

        Experiment experiment = Wire.Configure(Experiment.Load(name, root), choice.Settings, server);
        if (choice.OnBoard && !experiment.Law.AwaitsClient)
        {
            throw CallLimiter.Invalid("on_board is for your own law: add the setting controller.law = external");
        }

        return choice.OnBoard ? experiment.WithLaw(experiment.Law with { Site = LawSite.OnBoard }) : experiment;
    }

    /// <summary>Opens a run in the client's folder, or in a new one if that is empty.</summary>
    public RunSession Open(Experiment experiment, string folder, RunOptions options)
    {
        // A built-in road is as large as the client says; any other is as large as the files under the root.
        Wire.RequireFewCells(
            Roads.Road.OneLane(experiment.Get(Keys.Length) ?? 0, isRing: true),
            LoopReader.ReadEstimator(experiment)
        );
        var limiter = new InputFiles(root);
        return ResultFolder.Use(
            folder.Length > 0 ? limiter.Locate(folder, root, "folder") : null,
            () => limiter.Locate(ResultFolder.DefaultParent, root, "folder"),
            experiment.RunName,
            path => RunSession.Open(experiment, options with { Folder = path })
        );
    }

    public Summary Describe(StoredRun run) =>
        new()
        {
            Status = run.Summary.Status,
            Folder = Path.GetRelativePath(root, run.Folder),
            Metrics = { Wire.Write(run.Summary.Metrics) },
            Warnings = { run.Summary.Warnings },
        };
}
