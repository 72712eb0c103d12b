using ArzCoSim.Input;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Sumo.BuiltIn;

namespace ArzCoSim.Studies.Followers;

/// <summary>Writes fitted cars as a mix for SUMO's ACC model.</summary>
internal static class AccMix
{
    public const int MostCars = 99;

    private const double AccShare = 15; // %
    private const double LeastMinGap = 0.5; // m

    /// <summary>The mix file.</summary>
    /// <param name="cars">They get equal shares.</param>
    /// <param name="logs">The names of their logs.</param>
    /// <param name="gap">The set gap of every car, s; null leaves each the one that it was logged at.</param>
    /// <param name="warnings">Where to say what the mix does not take as it was fitted.</param>
    public static string Text(IReadOnlyList<FittedCar> cars, IEnumerable<string> logs, double? gap, Warnings warnings)
    {
        List<string> lines =
        [
            $"# ACC cars as 'arzcosim fit-acc' found them in {string.Join(", ", logs.Select(ResultFolder.Slug))}.",
            "# 'scenario' stands for the road's own drivers. vehicles.acc_share changes the shares. accel and decel are assumed.",
            $"- {{name: drivers, share: {100 - AccShare}%, model: scenario}}",
        ];
        foreach (FittedCar car in cars)
        {
            double logged = Math.Round(car.TimeGapS, 3),
                setGap = gap ?? Math.Clamp(logged, SetGap.Shortest, SetGap.Longest);
            List<string> doubts =
            [
                .. car.AtBound!.Select(name =>
                    $"The {name} of {car.Name} is on a bound of the fit, so its class in the mix may not drive like the car."
                ),
            ];
            if (gap is null && setGap != logged)
            {
                doubts.Add(
                    $"The mix has {car.Name} at a gap of {setGap} s, since its own {logged} s would leave a law too little room within controller.min_gap and max_gap."
                );
            }

            doubts.ForEach(warnings.Add);
            lines.AddRange([.. doubts.Select(doubt => $"# {doubt}"), Entry(car, AccShare / cars.Count, setGap)]);
        }

        return string.Join('\n', [.. lines, ""]);
    }

    /// <summary>The class that a run makes of the car's entry, at the gap that it was logged at.</summary>
    public static VehicleClass ClassOf(FittedCar car) =>
        MixReader.Read(Yaml.ParseFile(Entry(car, 100, car.TimeGapS), AccResults.Mix, ""))![0];

    /// <summary>A car's name in a log as the name of a class.</summary>
    public static string NameOf(string logged) => ResultFolder.Slug(logged).Replace('.', '_');

    // The model adds a margin of its own to minGap. ISO 15622 lets an ACC accelerate by 2 and brake by 3.5 m/s² at speed.
    private static string Entry(FittedCar car, double share, double gap)
    {
        double minGap = Math.Max(car.StandstillM - Convoy.AccMargin(car.MeanSpeedMps), LeastMinGap);
        return $"- {{name: {Yaml.Quote(car.Name)}, share: {share:0.####}%, model: ACC, connected: true, gap: {gap:0.###} s, "
            + $"k1: {car.SpacingGainPerS2:0.####}, k2: {car.SpeedGainPerS:0.###}, sumo: {{minGap: {minGap:0.##}, accel: 2, decel: 3.5}}}}";
    }
}
