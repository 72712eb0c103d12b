using System.Globalization;
using ArzCoSim.Control;
using ArzCoSim.Input;

namespace ArzCoSim.Studies.UserLaws;

/// <summary>A parameter's value, spelt so that any language reads it: in SI units, and with a path in full.</summary>
/// <param name="Kind">It stays <see cref="ParameterKind.Any"/> only for "none".</param>
/// <param name="Text">The value.</param>
internal sealed record LawArgument(ParameterKind Kind, string Text);

/// <summary>The keys <c>law.NAME</c>. The twin of src/python/arzcosim/_parameters.py.</summary>
/// <remarks>A file may set them before any law is known, so they are checked when a run is prepared.</remarks>
internal static class LawParameters
{
    public const string Section = "law",
        Prefix = Section + ".";

    private const double Largest = 1e15;

    private static readonly Quantity[] Quantities =
    [
        Quantity.Time,
        Quantity.Length,
        Quantity.Speed,
        Quantity.Flow,
        Quantity.Density,
        Quantity.Share,
        Quantity.Rate,
    ];

    public static bool IsKey(string key) => key.StartsWith(Prefix, StringComparison.Ordinal);

    public static bool Has(Law law, string key) => law.Parameters.Any(each => Prefix + each.Name == key);

    /// <summary>The values of the experiment's law that differ from their defaults.</summary>
    /// <exception cref="InputException">None of the user's laws has a key that is set, or a value does not fit.</exception>
    public static Dictionary<string, LawArgument> Read(Experiment experiment)
    {
        string[] known = [.. experiment.OwnLaws.SelectMany(law => law.Parameters).Select(each => Prefix + each.Name)];
        foreach ((string key, Node value) in experiment.LawSettings.Where(each => !known.Contains(each.Key)))
        {
            string advice =
                known.Length > 0 ? Spelling.Suggest(key, known)
                : experiment.OwnLaws.Count > 0
                    ? " Your law declares no parameter. In Python, each keyword with a default is one"
                : " The keys under 'law' are for a law of your own. Those of the built-in laws are under 'controller'";
            throw value.Error($"unknown key {Spelling.Quote(key)}.{advice}");
        }

        return (
            from parameter in experiment.Law.Parameters
            let value = experiment.LawSettings.GetValueOrDefault(Prefix + parameter.Name)
            where value is not null
            let argument = Read(parameter, value, experiment)
            where argument is not null
            select (parameter.Name, argument)
        ).ToDictionary();
    }

    /// <summary>Each of the law's parameters with its value, as lines of an experiment file.</summary>
    public static IEnumerable<string> ToYaml(Experiment experiment)
    {
        Dictionary<string, LawArgument> given = experiment.Law.Parameters.Count > 0 ? Read(experiment) : [];
        return experiment.Law.Parameters.Select(parameter =>
        {
            string text = given.GetValueOrDefault(parameter.Name)?.Text ?? parameter.Default;
            return $"{Yaml.Quote(parameter.Name)}: {(parameter.Kind == ParameterKind.Numbers ? text : Yaml.Quote(text))}";
        });
    }

    /// <summary>The files that the law's parameters name, whose content decides its runs too.</summary>
    public static IEnumerable<string> Files(Experiment experiment)
    {
        Dictionary<string, LawArgument> given = Read(experiment);
        return experiment
            .Law.Parameters.Where(each => each.Kind is ParameterKind.Path or ParameterKind.Text or ParameterKind.Any)
            .Select(each => given.GetValueOrDefault(each.Name)?.Text ?? each.Default)
            .Where(File.Exists);
    }

    /// <summary>A value in SI units; null if it is no number.</summary>
    public static double? NumberOf(string text)
    {
        try
        {
            return ReadNumber(new Scalar(text, new Origin("", "")));
        }
        catch (InputException)
        {
            return null;
        }
    }

    // A value that equals the default leaves the law its own, of whatever type that is.
    private static LawArgument? Read(LawParameter parameter, Node value, Experiment experiment)
    {
        if (value is Scalar scalar && scalar.Value == parameter.Default)
        {
            return null;
        }

        ParameterKind kind = parameter.Kind == ParameterKind.Any ? KindOf(value.Text) : parameter.Kind;
        string text = kind switch
        {
            ParameterKind.Number => SpellNumber(value),
            ParameterKind.Numbers => $"[{string.Join(", ", value.Items.Select(SpellNumber))}]",
            ParameterKind.Switch => Parse.Switch(value) ? "true" : "false",
            ParameterKind.Path => experiment.NewFileGate().Locate(value.Text, value.Origin.Folder, value.Origin.Place),
            ParameterKind.Text => value.Text,
            _ => "none",
        };
        return text == parameter.Default ? null : new LawArgument(kind, text);
    }

    private static ParameterKind KindOf(string text) =>
        text is "none" or "null" or "~" ? ParameterKind.Any
        : text is "true" or "false" ? ParameterKind.Switch
        : NumberOf(text) is null ? ParameterKind.Text
        : ParameterKind.Number;

    // A whole number may have more digits than a double holds.
    private static string SpellNumber(Node value) =>
        Int128.TryParse(value.Text, CultureInfo.InvariantCulture, out Int128 whole)
            ? whole.ToString(CultureInfo.InvariantCulture)
            : ReadNumber(value).ToString(CultureInfo.InvariantCulture);

    private static double ReadNumber(Node value)
    {
        string text = value.Text.EndsWith("inf", StringComparison.Ordinal) ? value.Text + "inity" : value.Text;
        if (
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double bare)
            && !double.IsNaN(bare)
        )
        {
            return bare;
        }

        string unit = text.TrimStart([.. "+-−.0123456789eE "]);
        return Quantities
            .FirstOrDefault(kind => kind.SizeOf(unit) is not null, Quantity.Number)
            .Parse(value, -Largest, Largest);
    }
}
