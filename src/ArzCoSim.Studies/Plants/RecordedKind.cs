using ArzCoSim.Identification;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Recordings;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.Validation;

namespace ArzCoSim.Studies.Plants;

/// <summary>Measured traffic. It can be forecast, but it answers no command.</summary>
internal sealed class RecordedKind : IPlantKind
{
    public string Name => "recorded";

    public ISimulation Prepare(Experiment experiment, RunOptions options, Warnings warnings) =>
        throw experiment.Error(
            Keys.Plant,
            "recorded traffic cannot answer a controller, so it serves 'calibrate', 'validate' and 'check' only. To control traffic like it, give its calibration to a SUMO experiment as controller.model"
        );

    public IReadOnlyList<Fact> Explain(Experiment experiment, Warnings warnings)
    {
        (Recording recording, string path, string form, string reading) = RecordingReader.Read(experiment, warnings);
        RecordedLane longest = recording.Lanes.MaxBy(lane => lane.Grid.Length)!;
        (double speed, double? density) = Plausibility.Medians(recording);
        return
        [
            new("Recording", $"{path}: {form}"),
            new("Read as", reading),
            new(
                "Stretch",
                $"{longest.Grid.Length:0} m, {(longest.Grid.IsRing ? "a ring" : "open")}, {recording.Lanes.Count} field(s) with a place every {longest.Grid.Spacing:0.##} m"
            ),
            new(
                "Time",
                $"{recording.Duration:0.#} s in steps of {recording.Period:0.###} s; fitted until {recording.Middle * recording.Period:0.#} s, and scored from there"
            ),
            new(
                "Traffic",
                $"a median of {speed:0.0} m/s and {(density is null ? "no density" : $"{1000 * density:0.0} veh/km in each lane")}; {100 * recording.HoleShare:0.#}% is holes"
            ),
        ];
    }

    public ModelFit Calibrate(Experiment experiment, StudyOptions options) =>
        RecordedStudy.Calibrate(experiment, options);

    public void Validate(Experiment experiment, StudyOptions options) => RecordedStudy.Validate(experiment, options);
}
