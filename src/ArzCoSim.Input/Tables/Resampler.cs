namespace ArzCoSim.Input.Tables;

/// <summary>Joins values by straight lines, and reads them anywhere. NaN is a hole, and no line leads to it.</summary>
/// <param name="knots">Two or more rising times or places.</param>
/// <param name="values">One for each knot.</param>
internal sealed class Resampler(double[] knots, double[] values)
{
    // This close to a knot is on it, since the last digits of times since 1970 are rounded.
    private const double Slack = 1e-4;

    /// <summary>Knots that are farther apart have a hole between them. If it is set, the first and last line end at their knots.</summary>
    public double LongestBridge { get; init; } = double.PositiveInfinity;

    /// <summary>Lines that lead past the holes, from each value to the next.</summary>
    public static Resampler Bridging(double[] knots, double[] values, double longest = double.PositiveInfinity)
    {
        int[] known = [.. Enumerable.Range(0, knots.Length).Where(i => !double.IsNaN(knots[i] + values[i]))];
        return new Resampler([.. known.Select(i => knots[i])], [.. known.Select(i => values[i])])
        {
            LongestBridge = longest,
        };
    }

    /// <summary>How many even steps, the first included, lie within a span.</summary>
    public static int StepsIn(double span, double step) => (int)((span + Slack) / step) + 1;

    public double[] Evenly(double start, double step, int count) =>
        [.. Enumerable.Range(0, count).Select(i => At(start + (i * step)))];

    public double At(double x)
    {
        if (knots.Length < 2)
        {
            return double.NaN;
        }

        int found = Array.BinarySearch(knots, x),
            right = Math.Clamp(found < 0 ? ~found : found, 1, knots.Length - 1),
            left = right - 1;
        double span = knots[right] - knots[left],
            share = (x - knots[left]) / span;
        bool isBeyond = share is < 0 or > 1,
            isJoined = span > 0 && span <= LongestBridge && !double.IsNaN(values[left] + values[right]);
        int nearest = share < 0.5 ? left : right;
        if ((isBeyond || !isJoined) && Math.Abs(x - knots[nearest]) <= Slack)
        {
            return values[nearest];
        }

        return isJoined && !(isBeyond && double.IsFinite(LongestBridge))
            ? double.Lerp(values[left], values[right], share)
            : double.NaN;
    }
}
