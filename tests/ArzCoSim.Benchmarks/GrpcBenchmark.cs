using System.Diagnostics;
using System.Text.RegularExpressions;
using ArzCoSim.Grpc.V1;
using ArzCoSim.Studies;
using Grpc.Net.Client;
using MathNet.Numerics.Statistics;
using static ArzCoSim.Benchmarks.Measure;

namespace ArzCoSim.Benchmarks;

/// <summary>Controller round trips with 1,000 vehicles, to a real server on loopback.</summary>
internal static class GrpcBenchmark
{
    private const int Steps = 100_000,
        Vehicles = 1000;
    private const double Spacing = 13.5,
        Speed = 4.7; // m, m/s

    public static async Task RoundTrips()
    {
        using var scratch = new ScratchFolder();
        using Process server = Start(scratch.Path, [.. Tool, "serve", "--port", "0"]);
        try
        {
            string address = Regex.Match(await server.StandardOutput.ReadLineAsync(), @"http://[\d.:]+").Value;
            using var channel = GrpcChannel.ForAddress(
                address,
                new GrpcChannelOptions { HttpHandler = new SocketsHttpHandler { UseProxy = false } }
            );
            using var call = new ControllerService.ControllerServiceClient(channel).Control();
            await call.RequestStream.WriteAsync(
                new() { Setup = new() { Road = new() { LengthM = Vehicles * Spacing } } }
            );
            await call.ResponseStream.MoveNext(CancellationToken.None);

            var request = new ControlRequest
            {
                Vehicles = new() { Vehicles = { Enumerable.Range(0, Vehicles).Select(_ => new Vehicle()) } },
            };
            double[] times = new double[Steps];
            double early = 0;
            for (int step = 0; step < Steps; step++)
            {
                Move(request.Vehicles, 0.5 * step);
                long began = Stopwatch.GetTimestamp();
                await call.RequestStream.WriteAsync(request);
                await call.ResponseStream.MoveNext(CancellationToken.None);
                times[step] = Stopwatch.GetElapsedTime(began).TotalMilliseconds;
                early = step == Steps / 10 ? Megabytes(server, "VmRSS") : early;
            }

            Console.WriteLine(
                $"a round trip with {Vehicles} vehicles and {call.ResponseStream.Current.Gaps.Count} gaps: median {times.Median():0.000} ms (target under 1), 99th percentile {times.Percentile(99):0.000} ms"
            );
            Ratio(
                "the server's memory, after 100,000 steps over after 10,000",
                Megabytes(server, "VmRSS"),
                early,
                "MB",
                "about 1"
            );
        }
        finally
        {
            server.Kill();
        }
    }

    // Vehicles keep entering and leaving, so that anything kept for ever would show in the memory.
    private static void Move(VehicleReport report, double time)
    {
        report.TimeS = time;
        (long entered, double offset) = ((long)(Speed * time / Spacing), Speed * time % Spacing);
        for (int i = 0; i < Vehicles; i++)
        {
            Vehicle vehicle = report.Vehicles[i];
            long number = Vehicles + entered - i;
            (vehicle.Id, vehicle.Connected, vehicle.PositionM) = (
                $"v{number}",
                number % 7 == 0,
                offset + (i * Spacing)
            );
            vehicle.SpeedMps = Speed + (0.3 * Math.Sin((vehicle.PositionM + (7 * time)) / 50));
        }
    }
}
