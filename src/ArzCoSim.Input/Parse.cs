using System.Globalization;
using System.Text.Json;

namespace ArzCoSim.Input;

/// <summary>Small readers from a node to a value, which the keys are put together from.</summary>
internal static class Parse
{
    public const double LongestTime = 30 * 86400;

    public static Func<Node, double> In(Quantity quantity, double min, double max) =>
        node => quantity.Parse(node, min, max);

    public static Func<Node, double> Time(double min = 0, double max = LongestTime) => In(Quantity.Time, min, max);

    public static Func<Node, double> Share(double min = 0) => In(Quantity.Share, min, 1);

    public static Func<Node, int> Integer(int min, int max) =>
        node =>
            int.TryParse(node.Text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value)
            && value >= min
            && value <= max
                ? value
                : throw node.Error($"{Spelling.Quote(node.Text)} is not a whole number from {min} to {max}");

    public static bool Switch(Node node) =>
        node.Text.ToLowerInvariant() switch
        {
            "true" or "yes" or "on" => true,
            "false" or "no" or "off" => false,
            _ => throw node.Error($"{Spelling.Quote(node.Text)} is neither true nor false"),
        };

    /// <summary>An enum member as users write it: FollowerStopper is follower-stopper.</summary>
    public static string NameOf<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static T Choice<T>(Node node)
        where T : struct, Enum => Enum.GetValues<T>()[IndexAmong(node, [.. Enum.GetValues<T>().Select(NameOf)])];

    public static Func<Node, string> OneOf(params string[] words) => node => words[IndexAmong(node, words)];

    public static Func<Node, string?> OptionalOneOf(params string[] words) =>
        node => IsUnset(node) ? null : OneOf(words)(node);

    public static bool IsUnset(Node node) => node is Scalar { Value: "auto" or "none" or "null" or "~" };

    /// <summary>Lets a value also be left to us or left out, as <c>auto</c> or <c>none</c>.</summary>
    public static Func<Node, T?> Optional<T>(Func<Node, T> parse)
        where T : struct => node => IsUnset(node) ? null : parse(node);

    public static string? OptionalText(Node node) => IsUnset(node) ? null : node.Text;

    public static Func<Node, IReadOnlyList<T>> ListOf<T>(Func<Node, T> parse) =>
        node => IsUnset(node) ? [] : [.. node.Items.Select(parse)];

    private static int IndexAmong(Node node, string[] words) =>
        Array.FindIndex(words, word => word.Equals(node.Text, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
            ? index
            : throw node.Error(
                $"{Spelling.Quote(node.Text)} is not one of {string.Join(", ", words)}.{Spelling.Suggest(node.Text, words)}"
            );
}
