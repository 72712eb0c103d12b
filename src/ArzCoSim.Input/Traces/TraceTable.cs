using ArzCoSim.Input.Tables;

namespace ArzCoSim.Input.Traces;

/// <summary>Finds the delays in a table, and puts them together with their times and losses.</summary>
internal sealed class TraceTable(TableFile table, TraceFile file, PacketLog log)
{
    private readonly TraceLosses losses = new(table, file);

    public void Read()
    {
        int column = FindDelayColumn();
        (int[] lines, double[] delays) = ReadDelays(column);
        double[]? times = file.Interval is null ? new TraceClock(table, file, log).Read(column) : null;
        double[] lostBefore = losses.UnlistedBefore(lines, hasClock: times is not null);
        for (int i = 0; i < delays.Length; i++)
        {
            log.AddLost(lines[i], lostBefore[i]);
            log.Packets.Add(new Packet(lines[i], times?[i] ?? double.NaN, delays[i]));
        }

        log.AddLost(lines[^1], lostBefore[^1]);
        log.HasSeveralVehicles = table.WarnOfSeveralVehicles("and their rows are played in turn as those of one");
    }

    private int FindDelayColumn()
    {
        if (file.Column is null && table.UsedColumns is [var only])
        {
            return only;
        }

        // A maximum, or one stage's share, will do only where nothing else could be the delay.
        bool isAlone = table.Columns(name => name.IsDelay() || (name.HasTimeUnit() && !name.IsClock)).Length == 1;
        var role = new ColumnRole("delay", name => name.IsDelay() && (isAlone || !name.IsPartial) ? 0 : null);
        return table.Require(role, new Setting($"{file.Keys}.trace_column", file.Column));
    }

    private (int[] Lines, double[] Delays) ReadDelays(int index)
    {
        if (table.IsEmpty(index))
        {
            throw table.Error($"{table.Label(index)} has no numbers, so no packet in it arrived.");
        }

        var unit = new Setting($"{file.Keys}.trace_unit", file.Unit) { Choices = "ms or s" };
        var column = new NumberColumn(table, index, Quantity.Time, unit);
        bool[] isLost = losses.Marked(index);
        List<(int Line, double Value, double Size)> cells = [];
        foreach (RowReader row in table.Rows())
        {
            // A formula that failed says nothing of the packet.
            if (CellText.IsFailedFormula(row[index]) && !isLost[cells.Count])
            {
                throw row.NoNumber(index);
            }

            double size = 1;
            cells.Add((row.Line, isLost[cells.Count] ? double.NaN : column.Read(row, out size), size));
        }

        double[] values = [.. cells.Select(cell => cell.Value)];
        losses.BlankPlaceholders(values);
        log.DelaySource = $"{column}";
        return ([.. cells.Select(cell => cell.Line)], [.. cells.Zip(values, (cell, value) => value * cell.Size)]);
    }
}
