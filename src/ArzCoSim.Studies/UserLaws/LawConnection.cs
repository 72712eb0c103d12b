using System.Diagnostics;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ArzCoSim.Control;

namespace ArzCoSim.Studies.UserLaws;

/// <summary>One run's conversation with a Python law. The twin of src/python/arzcosim/_worker.py.</summary>
/// <remarks>
/// We send frames: the layout, then a state for each control step. The answer to each is a zero byte, which after a state
/// the commands follow. A one announces a frame with a warning. Anything else is the text of a failure, up to the end
/// of the stream.
/// </remarks>
internal sealed partial class LawConnection(HostedLaw law, RoadView road) : IUsersLaw, IDisposable
{
    private const int Answer = 0,
        Warning = 1;
    private const int LongestFailure = 8000; // characters

    // The law's process stops itself at the timeout, with a traceback. This much later we stop waiting for that.
    private const double Grace = 10; // s

    // A fresh Python has the law's libraries to import, which is no part of a step.
    private const double LongestStart = 600; // s

    private readonly LawFrames frames = new(road, road.Settings.Law.RunsOnBoard ? [] : road.Lanes);
    private double[] commands = [];
    private LawRun run = null!;
    private LawWorker? worker;
    private CancellationTokenSource? watchdog;
    private CancellationTokenRegistration stopping;

    private double Time => road.Lanes[0].Time;

    public void Bind(LawRun run) => this.run = run;

    public void Compute()
    {
        long? began = null;
        int first = -1;
        try
        {
            if (worker is null)
            {
                first = Connect();
            }
            else
            {
                frames.RememberIssued();
                first = Answer;
            }

            if (first == Answer)
            {
                (began, first) = (Stopwatch.GetTimestamp(), -1);
                first = Ask(frames.State(Time, road.Lanes[0].Horizon), run.Timeout + Grace);
            }

            if (first == Answer)
            {
                first = -1;
                Array.Resize(ref commands, frames.CommandCount);
                worker!.Incoming.ReadExactly(MemoryMarshal.AsBytes(commands.AsSpan()));
                watchdog!.CancelAfter(Timeout.Infinite);
                frames.ApplyCommands(commands);
                return;
            }
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            // What it wrote before it ended may still be there to read.
        }

        run.Cancellation.ThrowIfCancellationRequested();
        bool isLate = began is { } then && Stopwatch.GetElapsedTime(then).TotalSeconds >= run.Timeout;
        throw Failure(ReadError(first), isLate);
    }

    public void Dispose()
    {
        stopping.Dispose();
        watchdog?.Dispose();
        worker?.Dispose();
        (watchdog, worker) = (null, null);
    }

    // A dumped stack runs from the innermost call outwards, and past the law it shows only who called us.
    [GeneratedRegex(@"arzcosim[/\\]_worker\.py"", line \d+ in ")]
    private static partial Regex OurFrame();

    private int Connect()
    {
        worker = law.StartWorker();
        watchdog = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        stopping = watchdog.Token.Register(worker.Stop);
        JsonObject layout = frames.Layout(run.Seed);
        (layout["law"], layout["pickle"]) = (law.Name, law.Pickle);
        layout["timeout"] = run.Timeout;
        layout["parameters"] = new JsonObject(
            run.Arguments.Select(each =>
                KeyValuePair.Create<string, JsonNode?>(
                    each.Key,
                    new JsonArray($"{each.Value.Kind}".ToLowerInvariant(), each.Value.Text)
                )
            )
        );
        return Ask(Encoding.UTF8.GetBytes(layout.ToJsonString()), LongestStart);
    }

    /// <summary>Sends a frame, and gives the first byte of the answer, or -1.</summary>
    private int Ask(ReadOnlySpan<byte> frame, double patience)
    {
        watchdog!.CancelAfter(TimeSpan.FromSeconds(patience));
        Frames.Write(worker!.Outgoing, frame);
        worker.Outgoing.Flush();
        int first;
        while ((first = worker.Incoming.ReadByte()) == Warning)
        {
            run.Warnings.Add($"The law '{law.Name}' {Encoding.UTF8.GetString(Frames.Read(worker.Incoming))}");
        }

        return first;
    }

    private string ReadError(int first)
    {
        using var text = new MemoryStream();
        text.Write(first < 0 ? [] : [(byte)first]);
        try
        {
            watchdog?.CancelAfter(TimeSpan.FromSeconds(Grace));
            worker?.Incoming.CopyTo(text);
        }
        catch (IOException)
        {
            // A process that ends with a frame unread resets the connection.
        }

        string words = string.Join(
            '\n',
            Encoding.UTF8.GetString(text.ToArray()).Trim().Split('\n').TakeWhile(line => !OurFrame().IsMatch(line))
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
