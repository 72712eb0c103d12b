using System.Buffers.Binary;

namespace ArzCoSim.Sumo.Traci;

/// <summary>Builds TraCI messages back to back in one buffer, so that a whole batch leaves in one write.</summary>
internal sealed class TraciWriter
{
    /// <summary>In bytes. SUMO dies of an error text over 248 bytes, and its refusal quotes the id.</summary>
    public const int LongestRefusableId = 200;

    private byte[] buffer = new byte[4096];
    private int length,
        messageStart = -1;

    public ReadOnlySpan<byte> Bytes => buffer.AsSpan(0, length);

    public void Clear() => (length, messageStart) = (0, -1);

    /// <summary>Ends the message. SUMO answers each message with one of its own.</summary>
    public void EndMessage()
    {
        if (messageStart >= 0)
        {
            BinaryPrimitives.WriteInt32BigEndian(buffer.AsSpan(messageStart), length - messageStart);
            messageStart = -1;
        }
    }

    public void Plain(TraciCommand command) => Begin(command, 0);

    public void SetOrder(int order) => BinaryPrimitives.WriteInt32BigEndian(Begin(TraciCommand.SetOrder, 4), order);

    /// <summary>Steps to a time (s), or once for 0. It goes alone, since a long step loses its neighbours' replies.</summary>
    public void Step(double until)
    {
        EndMessage();
        BinaryPrimitives.WriteDoubleBigEndian(Begin(TraciCommand.Step, 8), until);
        EndMessage();
    }

    public void Get(TraciCommand domain, TraciVariable variable, ReadOnlySpan<byte> id = default) =>
        Address(domain, variable, id, 0);

    /// <summary>Asks for the vehicle ahead, at least as far as a distance (m).</summary>
    public void GetLeader(ReadOnlySpan<byte> id, double lookahead)
    {
        Span<byte> value = Address(TraciCommand.GetVehicle, TraciVariable.Leader, id, 9);
        value[0] = (byte)TraciType.Double;
        BinaryPrimitives.WriteDoubleBigEndian(value[1..], lookahead);
    }

    public void SetVehicle(TraciVariable variable, ReadOnlySpan<byte> id, double value)
    {
        // A NaN would kill SUMO.
        ArgumentOutOfRangeException.ThrowIfEqual(double.IsFinite(value), false, nameof(value));
        BinaryPrimitives.WriteDoubleBigEndian(SetVehicle(variable, id, TraciType.Double, 8), value);
    }

    public void SetVehicle(TraciVariable variable, ReadOnlySpan<byte> id, ReadOnlySpan<byte> text) =>
        WriteString(SetVehicle(variable, id, TraciType.String, 4 + text.Length), text);

    public void SetSpeedMode(ReadOnlySpan<byte> id, int mode) =>
        BinaryPrimitives.WriteInt32BigEndian(SetVehicle(TraciVariable.SpeedMode, id, TraciType.Integer, 4), mode);

    /// <summary>Changes a vehicle's speed evenly over a duration (s): to a speed, or by an acceleration.</summary>
    public void Ramp(TraciVariable variable, ReadOnlySpan<byte> id, double value, double duration)
    {
        ArgumentOutOfRangeException.ThrowIfEqual(double.IsFinite(value), false, nameof(value));
        Span<byte> parts = SetVehicle(variable, id, TraciType.Compound, 4 + 9 + 9);
        BinaryPrimitives.WriteInt32BigEndian(parts, 2);
        parts[4] = parts[13] = (byte)TraciType.Double;
        BinaryPrimitives.WriteDoubleBigEndian(parts[5..], value);
        BinaryPrimitives.WriteDoubleBigEndian(parts[14..], duration);
    }

    public void SetColour(ReadOnlySpan<byte> id, ReadOnlySpan<byte> rgba) =>
        rgba.CopyTo(SetVehicle(TraciVariable.Colour, id, TraciType.Colour, 4));

    private static void WriteString(Span<byte> target, ReadOnlySpan<byte> text)
    {
        BinaryPrimitives.WriteInt32BigEndian(target, text.Length);
        text.CopyTo(target[4..]);
    }

    private Span<byte> SetVehicle(TraciVariable variable, ReadOnlySpan<byte> id, TraciType type, int size)
    {
        Span<byte> value = Address(TraciCommand.SetVehicle, variable, id, 1 + size);
        value[0] = (byte)type;
        return value[1..];
    }

    private Span<byte> Address(TraciCommand command, TraciVariable variable, ReadOnlySpan<byte> id, int valueSize)
    {
        Span<byte> payload = Begin(command, 5 + id.Length + valueSize);
        payload[0] = (byte)variable;
        WriteString(payload[1..], id);
        return payload[(5 + id.Length)..];
    }

    private Span<byte> Begin(TraciCommand command, int payload)
    {
        if (length + payload + 10 > buffer.Length)
        {
            Array.Resize(ref buffer, 2 * (length + payload + 10));
        }

        if (messageStart < 0)
        {
            messageStart = length;
            length += 4;
        }

        if (payload + 2 <= byte.MaxValue)
        {
            buffer[length++] = (byte)(payload + 2);
        }
        else
        {
            buffer[length] = 0;
            BinaryPrimitives.WriteInt32BigEndian(buffer.AsSpan(length + 1), payload + 6);
            length += 5;
        }

        buffer[length++] = (byte)command;
        length += payload;
        return buffer.AsSpan(length - payload, payload);
    }
}
