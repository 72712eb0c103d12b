namespace ArzCoSim.Input.Tables;

/// <summary>Reads a matrix of numbers. NaN stands where a cell has no value.</summary>
internal static class MatrixFile
{
    /// <param name="table">The file.</param>
    /// <param name="mostCells">Its largest size.</param>
    public static float[][] Read(TableFile table, long mostCells)
    {
        List<float[]> matrix = [];
        int emptyRows = 0,
            width = table.Layout.FirstRow.Length;

        // Tabs alone are a row of holes.
        foreach (RowReader row in table.Rows(keepsEmptyRows: true).Where(row => row.Text.ContainsAnyExcept(' ')))
        {
            emptyRows += row.IsEmpty ? 1 : 0;
            if (row.Count != width && !row.IsEmpty)
            {
                throw row.Error(
                    $"the row has {row.Count} values, where the first has {width}. A hole needs a cell of its own, such as NaN."
                );
            }

            if ((matrix.Count + 1L) * width > mostCells)
            {
                throw row.Error($"the matrix has more than the limit of {mostCells} values.");
            }

            // The corner between a row and a column of labels may name them.
            bool hasCorner = matrix.Count == 0 && CellText.IsWord(row[0]);
            float[] values = new float[width];
            for (int i = 0; i < width; i++)
            {
                values[i] = i == 0 && hasCorner && IsRuler(row) ? float.NaN : (float)row.Number(i);
            }

            matrix.Add(values);
        }

        if (emptyRows > 0)
        {
            table.Warn(
                $"{emptyRows} row(s) of nothing but separators are taken as places that have no data. If they are no places, remove them."
            );
        }

        return WithoutLabels([.. matrix], table);
    }

    // pandas and spreadsheets put the times above the numbers and the places beside them.
    private static float[][] WithoutLabels(float[][] matrix, TableFile table)
    {
        int top = Array.FindIndex(matrix, row => !row.All(float.IsNaN));
        if (top >= 0 && IsRuler([.. matrix[top].Skip(1).Where(float.IsFinite)]))
        {
            matrix = matrix[(top + 1)..];
            table.Warn("its first row rises in equal steps, so it is taken for labels and left out.");
        }

        if (
            matrix.Length > 0
            && matrix[0].Length > 0
            && IsRuler([.. matrix.Select(row => row[0]).Where(float.IsFinite)])
        )
        {
            matrix = [.. matrix.Select(row => row[1..])];
            table.Warn("its first column runs in equal steps, so it is taken for labels and left out.");
        }

        return matrix;
    }

    private static bool IsRuler(RowReader row) =>
        IsRuler([.. Enumerable.Range(1, row.Count - 1).Select(i => (float)row.Number(i)).Where(float.IsFinite)]);

    private static bool IsRuler(float[] values)
    {
        double step = values.Length > 3 ? (values[^1] - values[0]) / (values.Length - 1.0) : 0;
        return step != 0
            && values
                .Zip(values.Skip(1))
                .All(pair => Math.Abs(pair.Second - pair.First - step) < 0.02 * Math.Abs(step));
    }
}
