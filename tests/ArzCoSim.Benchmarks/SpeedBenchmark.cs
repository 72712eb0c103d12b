using System.Diagnostics;
using ArzCoSim.Studies;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Sumo.Plant;
using ArzCoSim.Sumo.Processes;
using ArzCoSim.Sumo.Traci;
using MathNet.Numerics.Statistics;
using static ArzCoSim.Benchmarks.Measure;

namespace ArzCoSim.Benchmarks;

/// <summary>The wheel's whole process over SUMO alone on the same files, beside the floor and SUMO's own Python clients.</summary>
internal static class SpeedBenchmark
{
    private const int Rounds = 5;
    private const string Sumocfg = "recorded/sumo/run.sumocfg";

    // libsumo has its SUMO inside it, and Debian's is the only one that comes with a Python module.
    private const string LibsumosSumo = "/usr/bin/sumo";

    private static readonly SumoInstallation Sumo = new(null);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private static bool hasHeader;

    // On cores that are all busy the overlap can gain nothing, and must cost nothing.
    public static void Overlap()
    {
        Experiment experiment = Experiment.Load("ring").With("duration", "300 s");
        double Time(bool overlaps)
        {
            var clock = Stopwatch.StartNew();
            Parallel.For(
                0,
                2 * Environment.ProcessorCount,
                new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
                _ =>
                {
                    using var scratch = new ScratchFolder();
                    RunSession.Execute(experiment, new RunOptions { Folder = scratch.Path, Overlaps = overlaps });
                }
            );
            return clock.Elapsed.TotalSeconds;
        }

        // The first pair warms the compiler.
        double[] ratios = [.. Enumerable.Range(0, Rounds + 1).Select(_ => Time(true) / Time(false))];
        Console.WriteLine(
            $"a run on every core, with the overlap over without: {Spread(ratios[1..])} (target 1 or less)"
        );
    }

    /// <summary>Prints a row of the table in docs/results.md.</summary>
    public static void Row(string name, string length = null)
    {
        if (!hasHeader)
        {
            hasHeader = true;
            Console.WriteLine($"{Sumo.Describe()}; medians and ranges of {Rounds} rounds, and the Python clients once");
            Console.WriteLine("| run | ArzCoSim | floor | libsumo | traci |\n|---|---|---|---|---|");
        }

        using var scratch = new ScratchFolder();
        double Time(params string[] command) => Run(scratch.Path, command).Seconds;
        Experiment experiment = Experiment.Load(name);
        List<byte[]> requests = [];
        RunSummary run = RunSession
            .Execute(
                length is null ? experiment : experiment.With("scenario.length", length),
                new RunOptions
                {
                    Folder = Path.Combine(scratch.Path, "recorded"),
                    OnRequest = messages => requests.Add(messages.ToArray()),
                }
            )
            .Summary;

        string[] settings = length is null ? [] : ["--set", $"scenario.length={length}"];
        (double Ours, double Alone, double Floor)[] rounds =
        [
            .. from round in Enumerable.Range(0, Rounds)
            select (
                Time([Installed("arzcosim"), "run", name, .. settings, "--no-report", "--out", $"run{round}"]),
                Time(Sumo.Find("sumo"), "-c", Sumocfg),
                Replay(scratch.Path, requests)
            ),
        ];
        double alone = rounds.Select(round => round.Alone).Median();
        double Client(string client) =>
            Time([.. Python, client, Sumocfg, $"{run.Road.LengthM}", $"{run.Control.StartS}"]);
        double libsumo =
            Client("libsumo") / (Sumo.Find("sumo") == LibsumosSumo ? alone : Time(LibsumosSumo, "-c", Sumocfg));
        Console.WriteLine(
            $"| `{name}`{(length is null ? "" : $", {length}")} | {Spread(rounds.Select(round => round.Ours / round.Alone))} "
                + $"| {Spread(rounds.Select(round => round.Floor / round.Alone))} | {libsumo:0.0} | {Client("traci") / alone:0.0} | "
                + $"(SUMO alone: {alone:0.00} s; {requests.Count * run.Control.PeriodS / run.SimulatedS:0.00} requests a step)"
        );
    }

    private static string Spread(IEnumerable<double> ratios) =>
        $"{ratios.Median():0.00} ({ratios.Min():0.00}-{ratios.Max():0.00})";

    // The floor, s: SUMO's whole process while it is sent a run's own requests, each as soon as the last is answered.
    private static double Replay(string folder, List<byte[]> requests)
    {
        var clock = Stopwatch.StartNew();
        using var link = SumoLink.Start(
            Sumo.StartInfo("sumo", ["-c", Path.Combine(folder, Sumocfg)]),
            Path.Combine(folder, "replay.log"),
            Patience,
            CancellationToken.None
        );

        // The last one closes the connection.
        TraciConnection connection = link.Connection;
        foreach (byte[] messages in requests.SkipLast(1))
        {
            connection.Send(messages);
            while (connection.Unanswered > 0)
            {
                connection.Receive();
            }
        }

        link.Close(Patience);
        return clock.Elapsed.TotalSeconds;
    }
}
