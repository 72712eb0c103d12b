using ArzCoSim.Loop;
using ArzCoSim.Prediction;
using ArzCoSim.Studies.Plants;
using ArzCoSim.Sumo;
using ArzCoSim.Sumo.Network;
using ArzCoSim.Sumo.Processes;
using ArzCoSim.Sumo.Scenarios;

namespace ArzCoSim.Studies.Experiments;

/// <summary>An experiment on SUMO, read and checked as far as it can be without running it.</summary>
internal sealed class SumoSetup : IDisposable
{
    private readonly ScratchFolder? madeIn;
    private readonly ScenarioSource source;
    private readonly double ownGap;
    private readonly FleetResponse? fleet;

    public SumoSetup(Experiment experiment, Warnings warnings)
    {
        Experiment = experiment;
        Files = experiment.NewFileGate();
        Sumo = new SumoInstallation(experiment.Get(Keys.SumoBinary));
        try
        {
            if (experiment.Get(Keys.Sumocfg) is { } sumocfg)
            {
                source = ScenarioSource.Read(experiment, sumocfg, Files, Sumo, warnings);
            }
            else
            {
                madeIn = new ScratchFolder();
                source = ScenarioSource.Make(experiment, madeIn.Path, Files, Sumo, warnings);
            }

            Stretch = StretchReading.Build(experiment, Scenario.Network, Scenario) with
            {
                LeadVehicle = source.LeadVehicle,
            };
            var traffic = new Lazy<IReadOnlyDictionary<string, double>>(() => source.TrafficOn(Stretch));
            ownGap = Math.Round(Equipment.MeanGap(() => traffic.Value) ?? experiment.Get(Keys.AccGap), 3);
            fleet = Equipment.MeanResponse(() => traffic.Value);
            Loop = FitLoop(Clock.Milliseconds(Scenario.Config.StepLength), warnings);
            Keys.Sensors.Check(experiment, Loop.Link.Detectors, Stretch.Road);
            ScenarioChecks.CheckOptions(Scenario.Config, warnings);
            ScenarioChecks.CheckTypes(Scenario, Equipment, warnings);
            ControlChecks.CheckVehicles(Scenario, Equipment, Loop.Controller, warnings);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Experiment Experiment { get; }

    /// <summary>The user's files that the scenario loads.</summary>
    public InputFiles Files { get; }

    public SumoInstallation Sumo { get; }

    public Scenario Scenario => source.Scenario;

    public Schedule Schedule => source.Schedule;

    public Equipment Equipment => source.Equipment;

    public IReadOnlyList<Fact> Facts => source.Facts;

    public Stretch Stretch { get; }

    public LoopSettings Loop { get; }

    public bool IsBuiltIn => madeIn is not null;

    public LoopSettings FitLoop(long stepMs, Warnings warnings) =>
        LoopReader.Read(
            Experiment,
            new PlantTraits(stepMs, ownGap, Schedule.StartMs, source.AccShare, fleet),
            warnings
        );

    /// <summary>Adds the warnings that depend on SUMO's version, given the line in which it names itself.</summary>
    public void CheckVersion(string description, Warnings warnings) =>
        ControlChecks.CheckModels(
            Scenario,
            Equipment,
            Loop.Controller,
            SumoInstallation.ParseVersion(description),
            warnings
        );

    /// <summary>Writes what SUMO is to run into a folder.</summary>
    public ScenarioStage Stage(string folder, bool forGui)
    {
        var stage = new ScenarioStage(Scenario, Equipment, folder, copiesAll: IsBuiltIn);
        stage.Write(
            Experiment.Get(Keys.Seed),
            IsBuiltIn ? Scenario.Begin + Clock.Seconds(Schedule.DurationMs) : null,
            forGui
        );
        return stage;
    }

    /// <summary>Removes a built-in scenario's source files, of which <see cref="Stage"/> makes copies.</summary>
    public void Dispose() => madeIn?.Dispose();
}
