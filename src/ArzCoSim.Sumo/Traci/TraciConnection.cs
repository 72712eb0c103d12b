using System.Buffers.Binary;
using System.Diagnostics;
using System.Net.Sockets;

namespace ArzCoSim.Sumo.Traci;

/// <summary>The TCP connection to SUMO. Every wait ends at a time-out or on cancellation.</summary>
internal sealed class TraciConnection : IDisposable
{
    private const int LargestMessage = 256 << 20;
    private const int PollMicroseconds = 100_000;

    private readonly Socket socket;
    private byte[] buffer = new byte[1 << 16];
    private int start,
        end;

    public TraciConnection(Socket connected)
    {
        socket = connected;
        socket.NoDelay = true;
        socket.Blocking = false;
    }

    /// <summary>The commands for the next <see cref="Send()"/>.</summary>
    public TraciWriter Request { get; } = new();

    /// <summary>The longest silence to bear.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromSeconds(60);

    public CancellationToken Cancellation { get; set; }

    /// <summary>Messages sent and not yet answered.</summary>
    public int Unanswered { get; private set; }

    /// <summary>Sees each batch of messages as it leaves.</summary>
    public Action<ReadOnlySpan<byte>>? OnSend { get; set; }

    public void Send()
    {
        Request.EndMessage();
        Send(Request.Bytes);
        Request.Clear();
    }

    public void Send(ReadOnlySpan<byte> messages)
    {
        if (messages.IsEmpty)
        {
            return;
        }

        OnSend?.Invoke(messages);
        for (ReadOnlySpan<byte> left = messages; !left.IsEmpty; Unanswered++)
        {
            left = left[BinaryPrimitives.ReadInt32BigEndian(left)..];
        }

        ReadOnlySpan<byte> unsent = messages;
        while (!unsent.IsEmpty)
        {
            int sent = socket.Send(unsent, SocketFlags.None, out SocketError error);
            if (error == SocketError.WouldBlock)
            {
                Wait(SelectMode.SelectWrite);
            }
            else
            {
                unsent = error == SocketError.Success ? unsent[sent..] : throw Closed();
            }
        }
    }

    /// <summary>The next reply. It is valid until the next message is sent or received.</summary>
    public TraciReader Receive()
    {
        Fill(4);
        int length = BinaryPrimitives.ReadInt32BigEndian(buffer.AsSpan(start));
        if (length is < 4 or > LargestMessage)
        {
            throw new TraciException($"SUMO's reply is not valid TraCI: it claims a length of {length} bytes");
        }

        Fill(length);
        start += length;
        Unanswered--;
        return new TraciReader(buffer.AsSpan(start - length + 4, length - 4));
    }

    public TraciReader Exchange()
    {
        Send();
        return Receive();
    }

    public void Dispose() => socket.Dispose();

    private TraciException Closed() =>
        new(end > start ? "SUMO closed the connection in the middle of a message" : "SUMO closed the connection");

    private void Fill(int needed)
    {
        while (end - start < needed)
        {
            Wait(SelectMode.SelectRead);
            ReceiveSome();
        }
    }

    private void ReceiveSome()
    {
        buffer.AsSpan(start, end - start).CopyTo(buffer);
        (start, end) = (0, end - start);

        // The buffer grows with what really arrives, not with what a header claims.
        if (end == buffer.Length)
        {
            Array.Resize(ref buffer, 2 * buffer.Length);
        }

        int received = socket.Receive(buffer.AsSpan(end), SocketFlags.None, out SocketError error);
        if (error != SocketError.WouldBlock)
        {
            end += error == SocketError.Success && received > 0 ? received : throw Closed();
        }
    }

    private void Wait(SelectMode mode)
    {
        long began = Stopwatch.GetTimestamp();
        while (!socket.Poll(PollMicroseconds, mode))
        {
            // SUMO reads no further while it cannot get rid of an earlier reply.
            while (mode == SelectMode.SelectWrite && socket.Available > 0 && end < LargestMessage)
            {
                ReceiveSome();
            }

            Cancellation.ThrowIfCancellationRequested();
            if (Stopwatch.GetElapsedTime(began) > Timeout)
            {
                throw new TraciException($"SUMO did not answer for {Timeout.TotalSeconds:0.#} s (see sumo.timeout)");
            }
        }
    }
}
