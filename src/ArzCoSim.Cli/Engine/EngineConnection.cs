using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using ArzCoSim.Cli.Commands;
using ArzCoSim.Reports;
using ArzCoSim.Studies.UserLaws;

namespace ArzCoSim.Cli.Engine;

/// <summary>A request or an answer: a frame of JSON, then a frame of bytes.</summary>
internal readonly record struct Message(JsonObject Head, ReadOnlyMemory<byte> Body = default)
{
    public static JsonArray ListOf(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];
}

/// <summary>One command, one question or one environment of Python's. Hanging up ends it.</summary>
internal sealed class EngineConnection(Stream incoming, Stream outgoing, CancellationToken ended) : IDisposable
{
    private Episodes? episodes;

    public void Serve()
    {
        while (true)
        {
            JsonNode request = JsonNode.Parse(Frames.Read(incoming))!;
            byte[] body = Frames.Read(incoming);
            if ((string?)request["call"] == "execute")
            {
                Execute(request);
                return;
            }

            Send(Explained(() => Answer(request, body)));
        }
    }

    public void Dispose() => episodes?.Dispose();

    private static Message Explained(Func<Message> answer)
    {
        try
        {
            return answer();
        }
        catch (Exception error)
        {
            string text = error switch
            {
                OperationCanceledException => "interrupted. What was finished is kept.",
                InputException or RunFailedException or IOException or UnauthorizedAccessException => error.Message,
                _ => $"a fault in ArzCoSim itself: {error}",
            };
            return new Message(new JsonObject { ["error"] = text, ["is_bad_input"] = error is InputException });
        }
    }

    private static Message Judge(string folder)
    {
        Findings findings = Report.FindingsOf(folder);
        return new Message(
            new JsonObject
            {
                ["sentences"] = Message.ListOf(findings.Sentences),
                ["warnings"] = Message.ListOf(findings.Warnings),
                ["tables"] = new JsonArray([
                    .. findings.Tables.Select(table => new JsonArray([
                        .. table.Rows.Prepend(table.Header).Select(Message.ListOf),
                    ])),
                ]),
            }
        );
    }

    private static Message RunCommand(JsonNode request, Action<string, string> tell, CancellationToken cancellation)
    {
        Terminal.Python = tell;
        using var context = new Invocation([.. request["arguments"]!.AsArray().GetValues<string>()], cancellation)
        {
            PythonLaws = [.. request["laws"]!.AsArray().Select(offer => new HostedLaw(offer!).Declare())],
        };
        context.LawFiles.Variables = HostedLaw.VariablesOf(request["environment"]);
        AllCommands.Execute(context);
        return new Message(new JsonObject { ["done"] = true });
    }

    private Message Answer(JsonNode request, byte[] body) =>
        (string?)request["call"] switch
        {
            "judge" => Judge((string)request["folder"]!),
            "open" => (episodes = new Episodes(request, ended)).Describe(),
            "reset" => episodes!.Reset((int)request["seed"]!),
            _ => episodes!.Step(body, (int)request["periods"]!),
        };

    // The command never waits for the client, so one that reads slowly cannot hold a SUMO open.
    private void Execute(JsonNode request)
    {
        var interruption = CancellationTokenSource.CreateLinkedTokenSource(ended);
        using var events = new BlockingCollection<Message>();
        Task command = Task.Factory.StartNew(
            () =>
            {
                events.Add(Explained(() => RunCommand(request, Tell, interruption.Token)));
                events.CompleteAdding();
            },
            TaskCreationOptions.LongRunning
        );
        Task.Factory.StartNew(incoming.ReadByte, TaskCreationOptions.LongRunning)
            .ContinueWith(_ => interruption.Cancel(), TaskScheduler.Default);
        try
        {
            foreach (Message message in events.GetConsumingEnumerable())
            {
                Send(message);
            }
        }
        finally
        {
            interruption.Cancel();
            command.Wait(CancellationToken.None);
        }

        void Tell(string kind, string text) => events.Add(new Message(new JsonObject { [kind] = text }));
    }

    private void Send(Message message)
    {
        Frames.Write(outgoing, Encoding.UTF8.GetBytes(message.Head.ToJsonString()));
        Frames.Write(outgoing, message.Body.Span);
        outgoing.Flush();
    }
}
