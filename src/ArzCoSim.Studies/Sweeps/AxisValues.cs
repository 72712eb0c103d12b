using System.Globalization;
using ArzCoSim.Input;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.UserLaws;

namespace ArzCoSim.Studies.Sweeps;

/// <summary>Reads an axis's values, which are stored as they were typed, back as the quantities of its key.</summary>
internal static class AxisValues
{
    private static readonly (string Symbol, string Suffix)[] SiUnits =
    [
        ("s", "s"),
        ("m", "m"),
        ("m/s", "mps"),
        ("/s", "per_s"),
        ("veh/s", "veh_per_s"),
        ("veh/m", "veh_per_m"),
    ];

    /// <summary>The value in SI; null if it is not a number.</summary>
    public static double? Number(this AxisFacts axis, string text)
    {
        var value = new Scalar(text, new Origin("", ""));
        try
        {
            double? read = Keys.Find(axis.Key) switch
            {
                Key<double> number => number.Read(value),
                Key<double?> optional => optional.Read(value),
                Key<int> whole => whole.Read(value),
                null when LawParameters.IsKey(axis.Key) => LawParameters.NumberOf(text),
                _ => null,
            };
            return text.Any(char.IsAsciiDigit) ? read : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>The SI unit in which the key takes one of its own values back, and that unit's form in a column's name.</summary>
    public static (string Symbol, string Suffix) Unit(this AxisFacts axis, double sample) =>
        SiUnits.FirstOrDefault(
            unit =>
                !LawParameters.IsKey(axis.Key)
                && axis.Number(string.Create(CultureInfo.InvariantCulture, $"{sample} {unit.Symbol}")) is not null,
            (Symbol: "", Suffix: "value")
        );

    /// <summary>A value for a sentence, such as "link.delay 4 s". A law's name needs no key.</summary>
    public static string Describe(this AxisFacts axis, string text)
    {
        if (axis.Key == Keys.Law.Name)
        {
            return text;
        }

        bool isBare = double.TryParse(text, CultureInfo.InvariantCulture, out _);
        string unit = isBare && axis.Number(text) is { } number ? axis.Unit(number).Symbol : "";
        return $"{axis.Key} {text} {unit}".TrimEnd();
    }
}
