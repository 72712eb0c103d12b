using ArzCoSim.Sumo.Traci;
using CsCheck;

namespace ArzCoSim.Sumo.Tests;

public class TraciTests
{
    // A status and then the speed 2.5 of vehicle "v", as the protocol's description has them.
    private static readonly byte[] SpeedReply = Convert.FromHexString(
        "07a40000000000" + "11b440" + "0000000176" + "0b4004000000000000"
    );

    [Fact]
    public void Reader_AWellFormedReply_GivesItsValue()
    {
        var reader = new TraciReader(SpeedReply);
        Assert.Equal(2.5, reader.GetDouble(TraciCommand.GetVehicle, TraciVariable.Speed));
        Assert.True(reader.IsAtEnd);
    }

    [Fact]
    public void Reader_AnyDamage_GivesAValueOrOurOwnError()
    {
        byte[] listReply = Convert.FromHexString(
            "07a30000000000" + "16a312" + "000000016c" + "0e00000002" + "0000000161" + "00000000"
        );
        Gen.Select(Gen.Bool, Gen.Select(Gen.Int[0, 23], Gen.Byte).Array[0, 3], Gen.Int[0, 40])
            .Holds(
                damage =>
                    Property.EndsWell<TraciException>(() =>
                    {
                        (bool isList, (int At, byte To)[] changes, int length) = damage;
                        byte[] bytes = [.. isList ? listReply : SpeedReply];
                        Array.ForEach(changes, change => bytes[change.At] = change.To);
                        var reader = new TraciReader(bytes.AsSpan(0, Math.Min(length, bytes.Length)));
                        for (
                            int left = isList ? reader.GetList(TraciCommand.GetLane, TraciVariable.LaneVehicles) : 0;
                            left > 0;
                            left--
                        )
                        {
                            reader.Utf8();
                        }

                        Assert.True(
                            isList || double.IsFinite(reader.GetDouble(TraciCommand.GetVehicle, TraciVariable.Speed))
                        );
                    }),
                count: 20_000
            );
    }

    [Fact]
    public void Writer_ACommandPast255Bytes_TakesTheLongForm()
    {
        var writer = new TraciWriter();
        writer.Get(TraciCommand.GetVehicle, TraciVariable.Speed, new byte[300]);
        writer.EndMessage();
        Assert.Equal("0000013b" + "0000000137" + "a440" + "0000012c", Convert.ToHexStringLower(writer.Bytes[..15]));
        Assert.Equal(0x13b, writer.Bytes.Length);
    }

    [Fact]
    public void Writer_ANaNGap_IsRefusedBeforeItCanKillSumo() =>
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            new TraciWriter().SetVehicle(TraciVariable.Tau, "v"u8, double.NaN)
        );
}
