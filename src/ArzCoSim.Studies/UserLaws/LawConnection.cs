using System.Diagnostics;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using ArzCoSim.Control;

namespace ArzCoSim.Studies.UserLaws;

/// <summary>One run's conversation with a Python law. The twin of src/python/arzcosim/_host.py.</summary>
/// <remarks>
/// We send frames, each after its length: the layout, then a state for each control step. The answer is a zero byte and
/// the commands. Anything else is the text of a failure, up to the end of the stream.
/// </remarks>
internal sealed class LawConnection(HostedLaw law, RoadView road) : IRoadLaw, IDisposable
{
    private const int LongestFailure = 8000; // characters

    // The law's process stops itself at the timeout, with a traceback. This much later we stop waiting for that.
    private const double Grace = 10; // s

    private readonly LawFrames frames = new(road);
    private Socket? socket;
    private byte[] answer = [];
    private (int Seed, double Timeout, CancellationToken Cancellation) run;
    private CancellationTokenRegistration onCancel;

    private double Time => road.Lanes[0].Time;

    public void Bind(int seed, double timeout, CancellationToken cancellation) => run = (seed, timeout, cancellation);

    public void Compute()
    {
        long began = Stopwatch.GetTimestamp();
        int received = 0;
        try
        {
            if (socket is null)
            {
                Connect();
            }
            else
            {
                frames.RememberIssued();
            }

            Send(frames.State(Time, road.Lanes[0].Horizon));
            while (received < answer.Length && socket!.Receive(answer.AsSpan(received)) is > 0 and var count)
            {
                received += count;
            }

            if (received == answer.Length && answer[0] == 0)
            {
                frames.Obey(answer.AsSpan(1));
                return;
            }
        }
        catch (SocketException)
        {
            // Its last words may still be there to read.
        }

        run.Cancellation.ThrowIfCancellationRequested();
        throw Failure(ReadError(received), Stopwatch.GetElapsedTime(began).TotalSeconds >= run.Timeout);
    }

    public void Dispose()
    {
        onCancel.Dispose();
        socket?.Dispose();
    }

    private void Connect()
    {
        int patienceMs = (int)(1000 * (run.Timeout + Grace));
        answer = new byte[1 + frames.CommandBytes];
        socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified)
        {
            ReceiveTimeout = patienceMs,
            SendTimeout = patienceMs,
        };
        socket.Connect(new UnixDomainSocketEndPoint(law.Socket));
        onCancel = run.Cancellation.Register(socket.Dispose);
        JsonObject layout = frames.Layout(run.Seed);
        (layout["law"], layout["timeout"]) = (law.Name, run.Timeout);
        Send(Encoding.UTF8.GetBytes(layout.ToJsonString()));
    }

    private void Send(ReadOnlySpan<byte> frame)
    {
        socket!.Send(BitConverter.GetBytes(frame.Length));
        socket.Send(frame);
    }

    private string ReadError(int received)
    {
        using var text = new MemoryStream();
        text.Write(answer, 0, received);
        try
        {
            using var rest = new NetworkStream(socket!) { ReadTimeout = 1000 };
            rest.CopyTo(text);
        }
        catch (IOException)
        {
            // A process that ends with a frame unread resets the connection.
        }

        // A dumped stack runs from the innermost call outwards, and past the law it shows only who called us.
        string words = string.Join(
            '\n',
            Encoding
                .UTF8.GetString(text.ToArray())
                .Trim()
                .Split('\n')
                .TakeWhile(line => !line.Contains("arzcosim/_host.py", StringComparison.Ordinal))
        );
        return words.Length > LongestFailure
            ? $"{words[..(LongestFailure / 2)]}\n...\n{words[^(LongestFailure / 2)..]}"
            : words;
    }

    private RunFailedException Failure(string words, bool isLate)
    {
        string what = isLate
            ? $"did not answer within {run.Timeout} s (controller.law_timeout) at {Time:0.0} s"
            : $"failed at {Time:0.0} s";
        string cause =
            words.Length > 0 ? $":\n{words}"
            : isLate ? "."
            : ": its process ended without a word.";
        return new RunFailedException($"the law '{law.Name}' {what}{cause}".ReplaceLineEndings("\n  "));
    }
}
