using System.Globalization;
using CsCheck;

namespace ArzCoSim.Studies.Tests;

public class ShortDecimalTests
{
    [Fact]
    public void TryFormat_AnyRoundedNumber_GivesTheFrameworksTextOrNothing() =>
        Gen.Select(Gen.Double[-1, 1], Gen.Int[-5, 11], Gen.Int[0, 6])
            .Holds(
                made =>
                {
                    double number = Math.Round(made.Item1 * Math.Pow(10, made.Item2), made.Item3) + 0.0;
                    string text = $"{ShortDecimal.TryFormat(number, new char[ShortDecimal.LongestText])}";
                    if (text != "" || (made.Item3 <= 4 && Math.Abs(number) < 1e9))
                    {
                        Assert.Equal(number.ToString(CultureInfo.InvariantCulture), text);
                    }
                },
                50_000
            );
}
