// Each figure is a ratio of two measurements from this run. Usage: ArzCoSim.Benchmarks [NAME...]
using ArzCoSim.Benchmarks;

var benchmarks = new Dictionary<string, Action>
{
    ["wheel-ring"] = () => SpeedBenchmark.Row("ring"),
    ["wheel-onramp"] = () => SpeedBenchmark.Row("onramp"),
    ["wheel-platoon"] = () => SpeedBenchmark.Row("platoon"),
    ["wheel-long"] = () => SpeedBenchmark.Row("ring", "10 km"),
    ["overlap"] = SpeedBenchmark.Overlap,
    ["wheel-law"] = WheelBenchmarks.Law,
    ["wheel-car-law"] = WheelBenchmarks.CarLaw,
    ["wheel-steps"] = WheelBenchmarks.Steps,
    ["wheel-shared"] = WheelBenchmarks.Shared,
    ["step"] = LoopBenchmarks.Step,
    ["road"] = LoopBenchmarks.Road,
    ["planner"] = PlannerBenchmark.Cost,
    ["observer"] = ObserverBenchmark.Growth,
    ["network"] = LoopBenchmarks.Network,
    ["memory"] = ProcessBenchmarks.Memory,
    ["sweep"] = ProcessBenchmarks.Sweep,
    ["report"] = ProcessBenchmarks.Report,
    ["recorded"] = RecordedBenchmark.Trajectories,
    ["grpc"] = () => GrpcBenchmark.RoundTrips().GetAwaiter().GetResult(),
};
if (args.Except(benchmarks.Keys).Any())
{
    Console.Error.WriteLine($"The benchmarks are: {string.Join(", ", benchmarks.Keys)}");
    return 2;
}

foreach (string name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    benchmarks[name]();
}

return 0;
