using ArzCoSim.Identification;
using ArzCoSim.Input;

namespace ArzCoSim.Studies.Tests;

/// <summary>Logs of six steady cars, in which car n drives at 10 + n / 100 m/s, and 20 + n m behind the car ahead.</summary>
public sealed class PlatoonFileTests : IDisposable
{
    private const string Facts = "Date,1,2,2020\nVehicle_order,A,B,C,D,E,F,\nNumber_of_vehicles,6\nACC,1\n";

    private readonly Sandbox sandbox = new();
    private readonly Warnings warnings = [];

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("Speed1,Speed2,Speed4,Speed5,Speed6,IVS1,IVS4,IVS5", "", "BEF", "it has no column Speed3")]
    [InlineData("Speed1,Speed2,Speed3,Speed4,Speed5,IVS1,IVS2,IVS3,IVS4", "Speed3", "BE", "'Speed3' has no numbers")]
    [InlineData("Speed1,Speed2,Speed3,Speed4,IVS1,IVS2,IVS3", "IVS2", "BD", "'IVS2' has no numbers")]
    [InlineData("Speed1,Speed2,Speed3,Speed4,IVS1,IVS3", "", "BD", "it has no column IVS2")]
    [InlineData("Speed2,Speed3,Speed4,IVS2,IVS3", "", "CD", null)]
    [InlineData("Speed4,Speed5,Speed6,Spacing5,Spacing6", "", "EF", null)]
    public void Read_WithCarsMissing_KeepsTheOthersUnderTheirNames(
        string columns,
        string empty,
        string followers,
        string said
    )
    {
        PlatoonLog log = Read(columns, (name, _) => name == empty ? "" : null);
        int[] places = [.. Enumerable.Range(1, log.Cars.Count - 1).Where(place => log.Segments(place, ..).Any())];
        Assert.Equal(followers, string.Concat(places.Select(place => log.Cars[place].Name)));
        Assert.All(places, place =>
        {
            int number = log.Cars[place].Name[0] - 'A' + 1;
            FollowingSegment segment = Assert.Single(log.Segments(place, ..));
            Assert.Equal(10 + ((number - 1) / 100.0), segment.LeaderSpeed[0], 1e-9);
            Assert.Equal(10 + (number / 100.0), segment.Speed[0], 1e-9);
            Assert.Equal(20 + number, segment.Spacing[0], 1e-9);
        });
        Assert.Equal(said is null ? 0 : 1, warnings.Count());
        Assert.All(warnings, warning => Assert.Contains(said, warning));
    }

    [Theory]
    [InlineData("IVS1", "-1.2", 1, 1)]
    [InlineData("IVS1", "-40", 5, 2)]
    [InlineData("IVS1", "9999", 5, 2)]
    [InlineData("Speed2", "-99", 5, 2)]
    public void Read_WithAFewValuesThatCannotBe_TakesThemAsHoles(string column, string value, int seconds, int segments)
    {
        PlatoonLog log = Read("Speed1,Speed2,IVS1", (name, time) =>
            name == column && time >= 15 && time < 15 + seconds ? value : null
        );
        Assert.Equal(segments, log.Segments(1, ..).Count());
        Assert.All(log.Segments(1, ..).SelectMany(segment => segment.Spacing), spacing =>
            Assert.Equal(22, spacing, 1e-9)
        );
        Assert.Matches(
            $"in line 81, {value} m(/s)? in column '{column}' .* {5 * seconds} such cell",
            Assert.Single(warnings)
        );
    }

    [Theory]
    [InlineData("IVS1", "", "column 'IVS1' has no numbers")]
    [InlineData("Speed1", "NaN", "column 'Speed1' has no numbers")]
    [InlineData("Speed2", "100", "log.csv:6: 100 m/s in column 'Speed2' is not from 0 to 60 m/s, nor are most")]
    public void Read_WithNoPairOfCarsLeft_NamesTheColumn(string column, string value, string said) =>
        Assert.Contains(
            said,
            Assert
                .Throws<InputException>(() => Read("Speed1,Speed2,IVS1", (name, _) => name == column ? value : null))
                .Message
        );

    private PlatoonLog Read(string columns, Func<string, double, string> change)
    {
        string Cell(string name, double time) =>
            change(name, time)
            ?? (name[..^1], name[^1] - '0') switch
            {
                ("Speed", var car) => $"{10 + (car / 100.0)}",
                ("IVS", var car) => $"{21 + car}",
                (_, var car) => $"{20 + car}",
            };
        var rows =
            from step in Enumerable.Range(0, 200)
            select $"{step / 5.0},{string.Join(',', columns.Split(',').Select(name => Cell(name, step / 5.0)))}";
        return new PlatoonFile(
            sandbox.Write("log.csv", string.Join('\n', [$"{Facts}Time,{columns}", .. rows])),
            warnings
        ).Read();
    }
}
