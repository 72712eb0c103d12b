using System.Buffers.Binary;
using System.Text;

namespace ArzCoSim.Sumo.Traci;

/// <summary>Decodes one reply in place. Whatever its bytes, it gives a value or a <see cref="TraciException"/>.</summary>
internal ref struct TraciReader(ReadOnlySpan<byte> message)
{
    private ReadOnlySpan<byte> rest = message;

    public readonly bool IsAtEnd => rest.IsEmpty;

    /// <summary>Whether SUMO has refused the next command.</summary>
    public readonly bool IsAtRefusal
    {
        get
        {
            TraciReader ahead = this;
            ahead.SkipLength();
            return ahead.Take(2)[1] != 0;
        }
    }

    /// <summary>Reads a command's status, and fails with SUMO's own words if it is not OK.</summary>
    public void Status(TraciCommand command)
    {
        SkipLength();
        ReadOnlySpan<byte> head = Take(2);
        ReadOnlySpan<byte> reason = Utf8();
        if (head[0] != (byte)command || head[1] != 0)
        {
            throw head[0] == (byte)command
                ? new TraciException($"SUMO refused a command: {Encoding.UTF8.GetString(reason)}")
                : Garbled($"the answer to command {(byte)command} is marked {head[0]}");
        }
    }

    public (int Api, string Name) Version()
    {
        Status(TraciCommand.GetVersion);
        SkipLength();
        Take(1);
        return (Integer(), Encoding.UTF8.GetString(Utf8()));
    }

    public double GetDouble(TraciCommand domain, TraciVariable variable)
    {
        Result(domain, variable, TraciType.Double);
        double value = BinaryPrimitives.ReadDoubleBigEndian(Take(8));
        return double.IsFinite(value) ? value : throw Garbled($"a value of {variable} is not finite");
    }

    public double? GetDoubleUnlessRefused(TraciCommand domain, TraciVariable variable)
    {
        if (!IsAtRefusal)
        {
            return GetDouble(domain, variable);
        }

        SkipLength();
        Take(2);
        Utf8();
        return null;
    }

    /// <summary>The distance to the leader without the follower's minGap, m; infinity with no leader.</summary>
    public double GetLeader()
    {
        Result(TraciCommand.GetVehicle, TraciVariable.Leader, TraciType.Compound);

        // The number of parts, then each part after its type.
        Take(4 + 1);
        bool hasLeader = !Utf8().IsEmpty;
        double distance = BinaryPrimitives.ReadDoubleBigEndian(Take(1 + 8)[1..]);
        return hasLeader ? distance : double.PositiveInfinity;
    }

    public int GetInteger(TraciCommand domain, TraciVariable variable)
    {
        Result(domain, variable, TraciType.Integer);
        return Integer();
    }

    public string GetString(TraciCommand domain, TraciVariable variable)
    {
        Result(domain, variable, TraciType.String);
        return Encoding.UTF8.GetString(Utf8());
    }

    /// <summary>Reads up to a list's items and returns their number. Read each with <see cref="Utf8"/>.</summary>
    public int GetList(TraciCommand domain, TraciVariable variable)
    {
        Result(domain, variable, TraciType.StringList);
        int count = Integer();
        return count >= 0 && count <= rest.Length / 4 ? count : throw Garbled($"a list claims {count} items");
    }

    public ReadOnlySpan<byte> Utf8() => Take(Integer());

    private static TraciException Garbled(string what) => new($"SUMO's reply is not valid TraCI: {what}");

    private void Result(TraciCommand domain, TraciVariable variable, TraciType type)
    {
        const int ResultOffset = 0x10;
        Status(domain);
        SkipLength();
        ReadOnlySpan<byte> head = Take(2);
        Utf8();
        if (head[0] != (byte)domain + ResultOffset || head[1] != (byte)variable || Take(1)[0] != (byte)type)
        {
            throw Garbled($"something else came in place of {variable}");
        }
    }

    private void SkipLength()
    {
        if (Take(1)[0] == 0)
        {
            Take(4);
        }
    }

    private int Integer() => BinaryPrimitives.ReadInt32BigEndian(Take(4));

    private ReadOnlySpan<byte> Take(int count)
    {
        if ((uint)count > (uint)rest.Length)
        {
            throw Garbled("it ends too soon");
        }

        ReadOnlySpan<byte> taken = rest[..count];
        rest = rest[count..];
        return taken;
    }
}
