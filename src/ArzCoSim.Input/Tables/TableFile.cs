using System.Globalization;

namespace ArzCoSim.Input.Tables;

/// <summary>A key with which the user can say how to read a table, and its value if it is set.</summary>
/// <param name="Key">Null where only the table's header can say.</param>
/// <param name="Value">Null leaves it to the table.</param>
internal readonly record struct Setting(string? Key, string? Value = null)
{
    /// <summary>The values that it takes, for people, if they are not all the usual ones.</summary>
    public string? Choices { get; init; }

    /// <summary>Whether a header that names another unit draws only a warning.</summary>
    public bool BeatsHeader { get; init; }

    /// <summary>A sentence that tells the user how to choose.</summary>
    public string Advice(string values) =>
        Key is null ? $"Write {values} in brackets after the column's name." : $"Set {Key} to {values}.";
}

/// <summary>How to know a column by its name.</summary>
/// <param name="What">For people: "speed".</param>
/// <param name="Rank">From 0 for the likeliest name; null for a name that is not this.</param>
internal sealed record ColumnRole(string What, Func<ColumnName, int?> Rank)
{
    /// <summary>The names that will do if none has a rank.</summary>
    public Func<ColumnName, bool> Fallback { get; init; } = _ => false;
}

/// <summary>A user's table, of any size and in any form that docs/tables.md lists.</summary>
internal sealed class TableFile
{
    private const int RowsSampled = 500,
        CellsSampled = 100_000,
        NamesListed = 30;

    public TableFile(TableSource source)
    {
        Source = source;
        Layout = new TableLayout(source);
        Marks = new DecimalMarks(this);
    }

    public TableSource Source { get; }

    public TableLayout Layout { get; }

    public DecimalMarks Marks { get; }

    public string Path => Source.Path;

    public int Width => Layout.Width;

    /// <summary>None if the table has no header. A known form's names may be set in their place.</summary>
    public ColumnName[] Names
    {
        get => field ??= [.. Layout.Header.Select(name => new ColumnName(name))];
        set;
    }

    public string[][] FirstRows =>
        field ??= [
            .. Rows()
                .Take(Math.Clamp(CellsSampled / Width, 3, RowsSampled))
                .Select(row => Layout.Tokenizer.Cells($"{row.Text}")),
        ];

    /// <summary>The columns with a name or a value. Margins and a separator at the end of each line make others.</summary>
    public int[] UsedColumns =>
        [
            .. Enumerable
                .Range(0, Width)
                .Where(column =>
                    Name(column).Text.Length > 0
                    || FirstRows.Any(row => row.ElementAtOrDefault(column) is { Length: > 0 })
                ),
        ];

    /// <summary>The columns, for a message.</summary>
    public string AllColumns =>
        Names.Length > 0
            ? Listed(Names.Select(name => name.Text).Where(text => text.Length > 0))
            : $"1 to {Width}, without names";

    public static string Listed(IEnumerable<string> words) =>
        string.Join(", ", words.Take(NamesListed).Select(Spelling.Quote));

    /// <summary>Reads the file from its start. Each item is the same reader, at the next row.</summary>
    public IEnumerable<RowReader> Rows(bool keepsEmptyRows = false)
    {
        using var rows = new RowReader(this, keepsEmptyRows);
        while (rows.MoveNext())
        {
            yield return rows;
        }
    }

    /// <summary>A column's cells that are no holes. The file is read only as far as they are asked for.</summary>
    public IEnumerable<string> Cells(int column) =>
        Rows().Where(row => !CellText.IsHole(row[column])).Select(row => $"{row[column]}");

    public bool IsEmpty(int column) => !Cells(column).Any();

    public ColumnName Name(int column) => Names.ElementAtOrDefault(column) ?? ColumnName.None;

    public int[] Columns(Func<ColumnName, bool> test) =>
        [.. Enumerable.Range(0, Names.Length).Where(i => test(Names[i]))];

    /// <summary>A column for people: by its name, or by its number.</summary>
    public string Label(int column) =>
        $"column {(Name(column).Text is { Length: > 0 } name ? Spelling.Quote(name) : column + 1)}";

    public InputException Error(string cause) => new($"{Path}: {cause}");

    public InputException Error(int line, string cause) => new($"{Path}:{line}: {cause}");

    public InputException EmptyColumn(int column) => Error($"{Label(column)} has no numbers, only holes.");

    public void Warn(string text) => Source.Warn(text);

    /// <summary>The column that the user set, or else the one with the likeliest name; null if there is none.</summary>
    public int? Find(ColumnRole role, Setting setting)
    {
        if (setting.Value is not null)
        {
            return Find(setting);
        }

        int[] candidates = Columns(name => role.Rank(name) is not null);
        candidates = candidates.Length > 0 ? candidates : Columns(role.Fallback);
        if (candidates.Length < 2)
        {
            return candidates.Cast<int?>().FirstOrDefault();
        }

        string Among(IEnumerable<int> columns) => Listed(columns.Select(column => Names[column].Text));
        if (candidates.GroupBy(column => role.Rank(Names[column])).MinBy(rank => rank.Key)!.ToArray() is not [var best])
        {
            throw Unclear(role, setting, Among(candidates));
        }

        Warn(
            $"the {role.What} is read from {Among([best])}, and not from {Among(candidates.Except([best]))}."
                + (setting.Key is null ? "" : $" Set {setting.Key} to choose.")
        );
        return best;
    }

    public int Require(ColumnRole role, Setting setting) =>
        Find(role, setting) ?? throw Unclear(role, setting, AllColumns);

    /// <summary>The column that a setting names: by its number from 1, or by its name with or without its unit.</summary>
    public int Find(Setting setting)
    {
        string wanted = setting.Value!;
        if (int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= Width)
        {
            return number - 1;
        }

        string words = new ColumnName(wanted).Words;
        int[] matches = Columns(name => wanted.Equals(name.Text, StringComparison.OrdinalIgnoreCase));
        return (matches.Length > 0 ? matches : Columns(name => words.Length > 0 && name.Is(words))) is [var only]
            ? only
            : throw Error(
                $"{setting.Key} is {Spelling.Quote(wanted)}, which is not exactly one of its columns: {AllColumns}."
            );
    }

    /// <summary>The unit that the user or the header states; null if neither does. If both do, they must agree.</summary>
    public string? StatedUnit(int column, Quantity quantity, Setting setting)
    {
        string? written = Name(column).UnitOf(quantity);
        if (written is not null && setting.Value is not null && written != setting.Value)
        {
            string conflict = $"{Label(column)} names its unit, {written}, and {setting.Key} says {setting.Value}.";
            Warn(setting.BeatsHeader ? $"{conflict} The key counts." : throw Error($"{conflict} Remove one."));
        }

        return setting.Value ?? written;
    }

    /// <summary>Warns if a column tells several vehicles apart, in a table that should be of one.</summary>
    public bool WarnOfSeveralVehicles(string effect)
    {
        foreach (int column in Columns(name => name.IsVehicle))
        {
            // Where each row has a value of its own, the column counts rows.
            string[] names = [.. Cells(column).Distinct().Take(RowsSampled)];
            if (
                names.Length > 1
                && Cells(column).Take(names.Length + 1).Count() > names.Length
                && names.Length < RowsSampled
            )
            {
                Warn(
                    $"{Label(column)} tells several vehicles apart ({Listed(names.Take(3))}), {effect}. Keep one vehicle in the file."
                );
                return true;
            }
        }

        return false;
    }

    private InputException Unclear(ColumnRole role, Setting setting, string choices) =>
        Error(
            $"it is not clear which column holds the {role.What}. "
                + (setting.Key is null ? $"It has {choices}." : setting.Advice($"one of {choices}"))
        );
}
