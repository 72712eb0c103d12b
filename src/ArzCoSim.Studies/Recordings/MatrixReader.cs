using ArzCoSim.Identification;
using ArzCoSim.Input.Tables;
using ArzCoSim.Roads;
using ArzCoSim.Studies.Experiments;

namespace ArzCoSim.Studies.Recordings;

/// <summary>Reads matrices of speed and density with a row for each place and a column for each instant.</summary>
internal static class MatrixReader
{
    private static RecordedKeys Recorded => Keys.Recorded;

    public static RecordedSource Read(Experiment experiment, string path, Warnings warnings)
    {
        RecordedKeys.Refuse(
            experiment,
            [Recorded.Network, .. Recorded.OfTables],
            "it applies to tables, not to matrices"
        );
        float[][] speed = Matrix(path, warnings);
        double speedUnit = Recorded.SpeedUnit.SizeIn(experiment, path);
        double spacing = experiment.Get(Recorded.Spacing)
            ?? throw experiment.Error(Recorded.Spacing, "a matrix needs the distance between its rows, as in '20 ft'");
        double interval = experiment.Get(Recorded.Interval)
            ?? throw experiment.Error(Recorded.Interval, "a matrix needs the time between its columns, as in '5 s'");
        (float[][]? density, double densityUnit) = (null, 0);
        if (experiment.Get(Recorded.Density) is { } densityPath)
        {
            densityUnit = Recorded.DensityUnit.SizeIn(experiment, densityPath) / experiment.Get(Recorded.Lanes);
            density = Matrix(densityPath, warnings);
            RequireSameShape(path, speed, densityPath, density);
        }

        bool isReversed = experiment.Get(Recorded.IsReversed);
        RecordedFrame?[] frames =
        [
            .. Enumerable
                .Range(0, speed[0].Length)
                .Select(time => new RecordedFrame(
                    ColumnOf(speed, time, speedUnit),
                    density is null ? null : ColumnOf(density, time, densityUnit)
                )),
        ];
        var lane = new RecordedLane("all", new Grid(0, spacing, speed.Length, IsRing: false), frames);
        return new RecordedSource(
            new Recording(interval, [lane]),
            path,
            "a matrix",
            $"{speed.Length} rows as places and {frames.Length} columns as instants; speeds in {experiment.Get(Recorded.SpeedUnit.Key)}"
                + (density is null ? "" : $", densities in {experiment.Get(Recorded.DensityUnit.Key)}")
        );

        float[] ColumnOf(float[][] matrix, int time, double unit) =>
            [.. (isReversed ? Enumerable.Reverse(matrix) : matrix).Select(row => (float)(row[time] * unit))];
    }

    private static float[][] Matrix(string path, Warnings warnings)
    {
        var table = new TableFile(new TableSource(path, warnings));
        if (ColumnFinder.NamesATidyTable(table))
        {
            throw new InputException(
                $"{path}: this is a table with named columns, not a matrix. Give it as {Recorded.Fields.Name}, or as {Recorded.Trajectories.Name} if its rows are vehicles."
            );
        }

        float[][] matrix = MatrixFile.Read(table, Recording.MostCells);
        return matrix is [{ Length: > 2 }, _, _, ..]
            ? matrix
            : throw new InputException(
                $"{path}: it has {Shape(matrix)}. A matrix needs a row for each place and a column for each instant, and three or more of both."
            );
    }

    private static void RequireSameShape(string speedPath, float[][] speed, string densityPath, float[][] density)
    {
        if (Shape(speed) != Shape(density))
        {
            bool isTransposed = speed.Length == density[0].Length && speed[0].Length == density.Length;
            throw new InputException(
                $"{densityPath}: it has {Shape(density)}, but {speedPath} has {Shape(speed)}. The two matrices must have the same shape"
                    + (isTransposed ? ": one of them is transposed. Each needs a row for each place." : ".")
            );
        }
    }

    private static string Shape(float[][] matrix) =>
        $"{matrix.Length} rows of {matrix.FirstOrDefault()?.Length ?? 0} values";
}
