using System.Globalization;
using System.Text.RegularExpressions;

namespace ArzCoSim.Input.Tables;

/// <summary>What one cell holds: a number, a time, a hole or a word.</summary>
internal static partial class CellText
{
    /// <summary>Stands for the mark in a number such as 1.234, which could separate decimals or thousands.</summary>
    public const char EitherMark = '?';

    private const int LongestNumber = 64;

    /// <summary>Whether a cell is empty, or says that it has no value.</summary>
    public static bool IsHole(ReadOnlySpan<char> cell) => cell.IsEmpty || Hole().IsMatch(cell) || IsFailedFormula(cell);

    public static bool IsFailedFormula(ReadOnlySpan<char> cell) => cell is ['#', ..] && FailedFormula().IsMatch(cell);

    public static bool IsNumber(ReadOnlySpan<char> cell) => TryParse(cell, MarkOf(cell) == ',' ? ',' : '.', out _);

    /// <summary>Whether a cell is a number, with or without a unit, or a time.</summary>
    public static bool IsValue(ReadOnlySpan<char> cell) => IsNumber(WithoutUnit(cell, out _)) || TimeStamp.IsTime(cell);

    public static bool IsWord(ReadOnlySpan<char> cell) => !IsValue(cell) && !IsHole(cell);

    /// <summary>The number in a cell such as <c>20 ms</c>; any other cell as it is.</summary>
    public static ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> cell, out string? unit)
    {
        int end = cell is [>= '0' and <= '9' or '-', .., > '9'] ? cell.LastIndexOfAnyInRange('0', '9') + 1 : 0;
        unit = end > 0 ? ColumnName.UnitSpelled($"{cell[end..]}") : null;
        return unit is null ? cell : cell[..end];
    }

    /// <summary>The decimal mark that a number shows or implies: a point, a comma, <see cref="EitherMark"/>, or null.</summary>
    public static char? MarkOf(ReadOnlySpan<char> cell)
    {
        int last = cell.LastIndexOfAny('.', ',');
        if (last < 0)
        {
            return null;
        }

        if (cell[..last].Contains(cell[last]))
        {
            return cell[last] == '.' ? ',' : '.';
        }

        return cell.Length == last + 4 && OneGroup().IsMatch(cell) ? EitherMark : cell[last];
    }

    /// <summary>Reads a finite number. The other of point and comma, a space or an apostrophe may group its thousands.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, char decimalMark, out double value)
    {
        if (decimalMark == '.' && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return double.IsFinite(value);
        }

        value = double.NaN;
        if (cell.Length > LongestNumber)
        {
            return false;
        }

        Span<char> plain = stackalloc char[LongestNumber];
        int length = 0;
        for (int i = 0; i < cell.Length; i++)
        {
            if (
                cell[i] == decimalMark
                || cell[i] is not ('.' or ',' or ' ' or '\'' or '\u2019' or '\u00A0' or '\u202F')
            )
            {
                plain[length++] =
                    cell[i] == decimalMark ? '.'
                    : cell[i] == '\u2212' ? '-'
                    : cell[i];
            }
            else if (
                !StartsWithThousands(cell[(i + 1)..])
                || plain[..length] is [] or ['0']
                || plain[..length].Contains('.')
            )
            {
                return false;
            }
        }

        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }

    private static bool StartsWithThousands(ReadOnlySpan<char> text) =>
        text.IndexOfAnyExceptInRange('0', '9') is var digits && (digits < 0 ? text.Length : digits) == 3;

    [GeneratedRegex(@"^[+\-\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex OneGroup();

    [GeneratedRegex(
        @"^(#?n/?a|<na>|#nv|-?nan|nat|null|nil|none|missing|lost|loss|drop(ped)?|fail(ed)?|(request )?timed?[ _-]?out\.?|no (reply|answer|response)|unreachable|[+-]?inf(inity)?|\.|[-–—*?x∞]+)\z",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Hole();

    [GeneratedRegex(@"^#[A-Z/0]+[!?]\z")]
    private static partial Regex FailedFormula();
}
