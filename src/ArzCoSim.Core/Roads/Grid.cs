namespace ArzCoSim.Roads;

/// <summary>Evenly spaced nodes along a road. An open road has one at each end; a ring leaves out the last.</summary>
/// <param name="Start">Road coordinate of the first node, m.</param>
/// <param name="Spacing">Δx, m.</param>
/// <param name="Count">Number of nodes.</param>
/// <param name="IsRing">Whether the road closes on itself.</param>
internal readonly record struct Grid(double Start, double Spacing, int Count, bool IsRing)
{
    public const int MaxNodes = 1_000_000;

    public double Length => Spacing * (IsRing ? Count : Count - 1);

    public static Grid Over(double length, double spacing, bool isRing)
    {
        double cells = Math.Max(2, Math.Round(length / spacing));
        return cells < MaxNodes
            ? new Grid(0, length / cells, (int)cells + (isRing ? 0 : 1), isRing)
            : throw new InputException(
                $"a road of {length:0} m in cells of {spacing} m has more than {MaxNodes} cells. Use longer cells."
            );
    }

    public double PositionOf(int node) => Start + (node * Spacing);

    /// <summary>The road that a node stands for in a trapezoid sum, m.</summary>
    public double WidthOf(int node) => !IsRing && (node == 0 || node == Count - 1) ? Spacing / 2 : Spacing;

    /// <summary>The nodes on either side of a position, and its share of the way between them.</summary>
    public (int Left, int Right, double Share) Locate(double position)
    {
        double index = (position - Start) / Spacing;
        if (IsRing)
        {
            index -= Math.Floor(index / Count) * Count;
            int node = Math.Clamp((int)index, 0, Count - 1);
            return (node, node + 1 == Count ? 0 : node + 1, Math.Clamp(index - node, 0, 1));
        }

        index = Math.Clamp(index, 0, Count - 1);
        int left = Math.Min((int)index, Count - 2);
        return (left, left + 1, index - left);
    }

    public double Interpolate(ReadOnlySpan<double> field, double position)
    {
        (int left, int right, double share) = Locate(position);
        return field[left] + (share * (field[right] - field[left]));
    }

    public double Integrate(ReadOnlySpan<double> field)
    {
        double sum = 0;
        foreach (double value in field)
        {
            sum += value;
        }

        return Spacing * (IsRing ? sum : sum - ((field[0] + field[^1]) / 2));
    }

    /// <summary>The field's values at the nodes.</summary>
    public double[] Sample(Func<double, double> field)
    {
        double[] values = new double[Count];
        for (int i = 0; i < Count; i++)
        {
            values[i] = field(PositionOf(i));
        }

        return values;
    }
}
