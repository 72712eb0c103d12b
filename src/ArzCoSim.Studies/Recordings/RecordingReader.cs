using ArzCoSim.Identification;
using ArzCoSim.Studies.Experiments;

namespace ArzCoSim.Studies.Recordings;

/// <summary>A recording, what it was read from, and how its columns and units were taken.</summary>
internal sealed record RecordedSource(Recording Recording, string Path, string Form, string Reading);

/// <summary>Reads what an experiment names under <c>recorded</c>, as the fields that the controller would have seen.</summary>
internal static class RecordingReader
{
    private const double MostlyHoles = 0.5;

    private static RecordedKeys Recorded => Keys.Recorded;

    public static RecordedSource Read(
        Experiment experiment,
        Warnings warnings,
        CancellationToken cancellation = default
    )
    {
        Key<string?>[] sources = [Recorded.Speed, Recorded.Fields, Recorded.Trajectories];
        if (Array.FindAll(sources, experiment.Has) is not [var key])
        {
            throw experiment.Error(
                Array.FindLast(sources, experiment.Has) ?? (Key)Keys.Plant,
                $"recorded traffic needs exactly one of {Recorded.Speed.Name} (a matrix), {Recorded.Fields.Name} (a table) and {Recorded.Trajectories.Name}"
            );
        }

        string path = experiment.Get(key)!;
        RecordedSource source =
            key == Recorded.Speed ? FromMatrix(MatrixReader.Read(experiment, path, warnings))
            : key == Recorded.Fields ? FromTable(new FieldTableReader(experiment, path, warnings, cancellation))
            : FromTrajectories(new TrajectoryReader(experiment, path, warnings, cancellation));
        Recording recording = Crop(experiment, WithoutShortLanes(source.Recording, path, warnings));
        if (recording.HoleShare > MostlyHoles)
        {
            warnings.Add(
                $"{path}: {100 * recording.HoleShare:0}% of its road and time has no data. If you expected less, look for a stray row, such as a total."
            );
        }

        return source with
        {
            Recording = recording,
        };

        RecordedSource FromMatrix(RecordedSource matrix) => matrix with { Recording = FromBins(matrix.Recording) };

        RecordedSource FromTable(FieldTableReader table) =>
            new(
                table.IsEstimated ? table.Read(warnings) : FromBins(table.Read(warnings)),
                path,
                "a table of fields",
                table.Reading
            );

        Recording FromBins(Recording bins)
        {
            if (bins.Lanes.Sum(BinnedFields.OpenHoles) is > 0 and var opened)
            {
                warnings.Add(
                    $"{path}: {opened} speed(s) that are negative, or zero with no sign of a standstill, are taken as holes."
                );
            }

            Recording smoothed = BinnedFields.Smooth(bins, experiment.Get(Keys.Bandwidth));
            Plausibility.RequireSpeeds(smoothed, path);
            return Plausibility.DoubtDensities(smoothed) is { } doubt
                ? throw new InputException(
                    $"{experiment.Get(Recorded.Density) ?? path}: {doubt}. Check {Recorded.DensityUnit.Key.Name}, {Recorded.SpeedUnit.Key.Name}, and {Recorded.Lanes.Name}: the number of lanes that the density counts together."
                )
                : smoothed;
        }

        RecordedSource FromTrajectories(TrajectoryReader reader)
        {
            Recording fields = reader.Read();
            Plausibility.RequireSpeeds(fields, path);
            if (Plausibility.DoubtDensities(fields) is { } doubt)
            {
                warnings.Add(
                    $"{path}: {doubt}, so only its speeds are used. It may hold only some of the vehicles, or several lanes as one: see {Recorded.Lanes.Name}."
                );
                fields = fields.Select((_, frame) => frame with { Density = null });
            }

            return new(fields, path, $"{reader.Points} points of trajectories", reader.Reading);
        }
    }

    // Ramps and other short lanes are left out, as they are from a run's tapes.
    private static Recording WithoutShortLanes(Recording recording, string path, Warnings warnings)
    {
        double longest = recording.Lanes.Select(lane => lane.Grid.Length).DefaultIfEmpty().Max();
        ILookup<bool, RecordedLane> isLong = recording.Lanes.ToLookup(lane => 2 * lane.Grid.Length >= longest);
        if (isLong[false].Any())
        {
            warnings.Add(
                $"{path}: lanes that cover under half of the road are left out: {string.Join(", ", isLong[false].Select(lane => Spelling.Quote(lane.Name)))}."
            );
        }

        return recording with
        {
            Lanes = [.. isLong[true]],
        };
    }

    private static Recording Crop(Experiment experiment, Recording recording)
    {
        double from = experiment.Get(Recorded.From),
            until = Math.Min(experiment.Get(Recorded.Until) ?? double.MaxValue, recording.Duration);
        if (from >= until && (experiment.Has(Recorded.From) || experiment.Has(Recorded.Until)))
        {
            throw experiment.Error(
                experiment.Has(Recorded.From) ? Recorded.From : Recorded.Until,
                $"nothing lies from {from} s until {until} s of the recording, which lasts {recording.Duration:0.#} s"
            );
        }

        recording = recording
            .Slice((int)Math.Ceiling((from / recording.Period) - 1e-6)..((int)((until / recording.Period) + 1e-6) + 1))
            .Select((_, frame) => frame.Speed.Any(float.IsFinite) ? frame : null);

        // A separator at the end of each line makes an instant that never was.
        return recording.Slice(
            ..Math.Max(1, 1 + recording.Lanes.Max(lane => Array.FindLastIndex(lane.Frames, frame => frame is not null)))
        );
    }
}
