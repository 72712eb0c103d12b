namespace ArzCoSim.Input.Tables;

/// <summary>A column of some quantity, read in SI.</summary>
/// <remarks>Its unit is the one that the user, the header or its cells state. Only then is a usual one assumed.</remarks>
internal sealed class NumberColumn
{
    private readonly TableFile table;
    private readonly Quantity quantity;
    private readonly double size;

    /// <param name="table">The table.</param>
    /// <param name="index">The column, from 0.</param>
    /// <param name="quantity">What it holds.</param>
    /// <param name="unit">The user's word on its unit.</param>
    /// <param name="usualUnit">The unit that a column of this name has in a known form of table.</param>
    public NumberColumn(TableFile table, int index, Quantity quantity, Setting unit, string? usualUnit = null)
    {
        (this.table, this.quantity, Index) = (table, quantity, index);
        string first = table.Cells(index).FirstOrDefault() ?? throw table.EmptyColumn(index);
        CellText.WithoutUnit(first, out string? inCell);
        string? stated = table.StatedUnit(index, quantity, unit) ?? (SizeOf(inCell) is null ? null : inCell);
        Unit = stated ?? usualUnit ?? throw NoUnit(unit);
        (size, IsAssumed) = (SizeOf(Unit)!.Value, stated is null);
    }

    public int Index { get; }

    public string Unit { get; }

    /// <summary>Whether nothing states the unit.</summary>
    public bool IsAssumed { get; }

    /// <summary>For people: which column, and in what unit.</summary>
    public override string ToString() =>
        $"{table.Label(Index)}, in {Unit}{(IsAssumed ? " (assumed from its name)" : "")}";

    /// <summary>The present row's value; NaN if it is a hole.</summary>
    public double Read(RowReader row) => Read(row, out double cellSize) * cellSize;

    /// <summary>The present row's number as it is written, and the size of its unit.</summary>
    public double Read(RowReader row, out double cellSize)
    {
        ReadOnlySpan<char> cell = row[Index],
            number = CellText.WithoutUnit(cell, out string? own);
        double? ownSize = SizeOf(own);
        cellSize = ownSize ?? size;
        return row.Number(Index, ownSize is null ? cell : number);
    }

    /// <summary>A value in the column's unit, for people.</summary>
    public string Show(double si) => $"{si / size:0.#} {Unit}";

    private double? SizeOf(string? unit) => unit is null ? null : quantity.SizeOf(unit);

    private InputException NoUnit(Setting unit)
    {
        const int RowsRead = 100_000;
        double highest = table
            .Rows()
            .Take(RowsRead)
            .Where(row => CellText.IsNumber(row[Index]))
            .Select(row => row.Number(Index))
            .DefaultIfEmpty()
            .Max();
        return table.Error(
            $"no header gives the unit of {table.Label(Index)}, whose values reach {highest:0.###}. {unit.Advice(unit.Choices ?? $"one of {quantity.UsualUnits}")}"
        );
    }
}
