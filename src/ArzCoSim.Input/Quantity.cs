using System.Globalization;
using System.Text.RegularExpressions;

namespace ArzCoSim.Input;

/// <summary>A kind of physical value and the units in which a person may write it. A bare number is SI.</summary>
internal sealed partial class Quantity(string name, params (string Unit, decimal Times, decimal Over)[] units)
{
    public static readonly Quantity Time = new(
        "time",
        ("s", 1, 1),
        ("ms", 1, 1000),
        ("min", 60, 1),
        ("h", 3600, 1),
        ("sec", 1, 1),
        ("us", 1, 1_000_000),
        ("µs", 1, 1_000_000),
        ("ns", 1, 1_000_000_000)
    );
    public static readonly Quantity Length = new(
        "length",
        ("m", 1, 1),
        ("km", 1000, 1),
        ("ft", 0.3048m, 1),
        ("mi", 1609.344m, 1)
    );
    public static readonly Quantity Speed = new(
        "speed",
        ("m/s", 1, 1),
        ("km/h", 1000, 3600),
        ("mph", 1609.344m, 3600),
        ("ft/s", 0.3048m, 1)
    );
    public static readonly Quantity Flow = new("flow", ("veh/h", 1, 3600), ("veh/s", 1, 1), ("veh/min", 1, 60));
    public static readonly Quantity Density = new(
        "density",
        ("veh/km", 1, 1000),
        ("veh/m", 1, 1),
        ("veh/mi", 1, 1609.344m),
        ("veh/ft", 1, 0.3048m)
    );
    public static readonly Quantity Share = new("share", ("%", 1, 100));
    public static readonly Quantity Rate = new("rate", ("/s", 1, 1));
    public static readonly Quantity GapRate = new("rate of change", ("s/s", 1, 1));
    public static readonly Quantity Authority = new("authority", ("m/s^3", 1, 1));
    public static readonly Quantity Number = new("number");

    /// <summary>For people.</summary>
    public string UsualUnits => string.Join(", ", units.Take(4).Select(each => each.Unit));

    /// <summary>A value in the first unit, for people.</summary>
    public string Show(double si) =>
        units is [var first, ..]
            ? string.Create(
                CultureInfo.InvariantCulture,
                $"{si * (double)(first.Over / first.Times):0.######}{(first.Unit == "%" ? "" : " ")}{first.Unit}"
            )
            : si.ToString("0.######", CultureInfo.InvariantCulture);

    /// <summary>What one of a unit is in SI; null if this quantity has no such unit.</summary>
    public double? SizeOf(string unit) => Find(unit) is { } found ? (double)(found.Times / found.Over) : null;

    public double Parse(Node node, double min, double max)
    {
        string text = node.Text.Trim().Replace('\u2212', '-');
        Match match = text.Length > 100 ? Match.Empty : Pattern().Match(text);
        string unit = match.Groups["unit"].Value;
        if (unit is [',', >= '0' and <= '9', ..])
        {
            throw node.Error(
                $"{Spelling.Quote(text)} has a comma, which could mark decimals or thousands. Use a point for decimals and nothing for thousands"
            );
        }

        // Decimal arithmetic makes 4000 ms and 4 s the very same double.
        if (
            !match.Success
            || !decimal.TryParse(
                match.Groups["number"].ValueSpan,
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out decimal number
            )
            || Math.Abs(number) > 1e15m
            || (unit.Length == 0 ? ("", 1, 1) : Find(unit)) is not { } scale
        )
        {
            string known = units.Length > 0 ? $" Write a number with one of the units {UsualUnits}" : "";
            throw node.Error($"{Spelling.Quote(text)} is not {(name[0] == 'a' ? "an" : "a")} {name}.{known}");
        }

        double value =
            double.Parse(
                (number * scale.Times / scale.Over).ToString(CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            ) + 0.0;
        return value >= min && value <= max
            ? value
            : throw node.Error(
                $"{Spelling.Quote(text)} is out of range: it must be from {Show(min)} to {Show(max)}"
                    + (
                        unit.Length == 0 && units is [{ Over: > 1 } usual, ..]
                            ? $". A bare number is SI; did you mean '{text} {usual.Unit}'?"
                            : ""
                    )
            );
    }

    [GeneratedRegex(@"^(?<number>[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?)\s*(1(?=/s))?(?<unit>.*)\z")]
    private static partial Regex Pattern();

    private (string Unit, decimal Times, decimal Over)? Find(string unit) =>
        Array.FindIndex(units, each => each.Unit.Equals(unit, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
            ? units[index]
            : null;
}
