using System.CommandLine;
using System.Net;
using ArzCoSim.Control;
using ArzCoSim.Grpc;
using ArzCoSim.Input;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.UserLaws;

namespace ArzCoSim.Cli.Commands;

internal static class ServeCommand
{
    public static Command Create(Invocation context)
    {
        var port = Flag("--port", "N", "The port; 0 takes any free one", "50051");
        var host = Flag(
            "--host",
            "ADDRESS",
            "The address to listen on. Any but loopback needs --cert and --token-file",
            "127.0.0.1"
        );
        var root = Flag("--root", "DIR", "The folder outside which clients can neither read nor write", ".");
        var certificate = Flag("--cert", "FILE", "A PEM certificate, which turns TLS on");
        var key = Flag("--key", "FILE", "Its PEM key, if that is in another file");
        var token = Flag("--token-file", "FILE", "A file with the token that clients must send");
        var streams = Flag("--max-streams", "N", "Open streams at a time", "64");
        var simulations = Flag("--max-simulations", "N", "SUMO processes at a time", "8");
        var idle = Flag("--idle-timeout", "TIME", "A stream that is silent for this long is closed", "10 min");
        var laws = Flag("--laws", "FILE.py:NAME,...", "Your own Python laws, which clients may then choose by NAME");
        var command = new Command("serve", "Offer the controller and the co-simulation over gRPC.")
        {
            port,
            host,
            root,
            certificate,
            key,
            token,
            streams,
            simulations,
            idle,
            laws,
        };
        command.SetAction(parsed =>
        {
            Scalar Value(Option<string?> flag) => new(parsed.GetValue(flag)!, new Origin(flag.Name, ""));
            string address = Value(host).Value;
            var options = new ServerOptions
            {
                Port = Parse.Integer(0, ushort.MaxValue)(Value(port)),
                Address =
                    address == "localhost" ? IPAddress.Loopback
                    : IPAddress.TryParse(address, out IPAddress? ip) ? ip
                    : throw Value(host).Error($"{Spelling.Quote(address)} is not an IP address"),
                Root = Path.GetFullPath(Path.Combine(".", Value(root).Value)),
                Laws = parsed.GetValue(laws) is { } named ? Load(named, context.LawFiles) : [],
                Certificate = parsed.GetValue(certificate),
                CertificateKey = parsed.GetValue(key),
                Token = parsed.GetValue(token) is { Length: > 0 } file
                    ? TextFile.Read(file, Yaml.LargestFile).Trim()
                    : null,
                MostStreams = Parse.Integer(1, 10_000)(Value(streams)),
                MostSimulations = Parse.Integer(0, 1000)(Value(simulations)),
                IdleTimeout = TimeSpan.FromSeconds(Parse.Time(0.1, 7 * 86400)(Value(idle))),
            };
            Server
                .RunAsync(
                    options,
                    url => Terminal.Say($"Listening on {url}, with the root {options.Root}"),
                    context.Cancellation
                )
                .GetAwaiter()
                .GetResult();
        });
        return command;
    }

    private static IReadOnlyList<Law> Load(string named, LawFiles files)
    {
        Axis laws = Axis.FromArgument($"{Keys.Law.Name}={named}", "--laws:");
        Experiment holder = Experiment.Defaults("serve", root: null);
        foreach (Node law in laws.Values)
        {
            files.Admit(
                ref holder,
                laws.Key,
                LawFiles.IsFileLaw(law.Text) ? law : throw law.Error("FILE.py:NAME is expected")
            );
        }

        return holder.OwnLaws;
    }

    private static Option<string?> Flag(string name, string value, string description, string? fallback = null) =>
        new(name)
        {
            HelpName = value,
            Description = description,
            DefaultValueFactory = fallback is null ? null : _ => fallback,
        };
}
