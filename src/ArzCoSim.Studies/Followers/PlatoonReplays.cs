using ArzCoSim.Identification;
using ArzCoSim.Roads;
using ArzCoSim.Sumo.BuiltIn;
using ArzCoSim.Sumo.Processes;
using MathNet.Numerics.Statistics;

namespace ArzCoSim.Studies.Followers;

/// <summary>Checks fitted cars in SUMO itself, as their mix has them: behind the same leader, do they amplify as the real ones did?</summary>
internal sealed class PlatoonReplays(
    string folder,
    SumoInstallation sumo,
    IEnumerable<FittedCar> cars,
    Warnings warnings
) : IDisposable
{
    private readonly Dictionary<string, VehicleClass> classes = cars.ToDictionary(car => car.Name, AccMix.ClassOf);
    private readonly Table table = new(
        Path.Combine(folder, AccResults.PlatoonTable),
        ["log", "place", "car", "time_s", "speed_mps", "sumo_speed_mps"]
    );

    public ReplayedPlatoon? Add(PlatoonLog log)
    {
        // Behind a steady leader, waves come from what no fit holds: bends, slopes and the sensors' noise.
        int leader = log.Cars.TakeWhile(car => !PlatoonLog.Swings(car.Speed)).Count();
        LoggedCar[] followers =
        [
            .. log
                .Cars.Skip(leader + 1)
                .TakeWhile(
                    (car, i) => classes.ContainsKey(car.Name) && log.WholeSpans(leader + 1, leader + 1 + i, ..).Any()
                ),
        ];
        Range[] spans =
        [
            .. log.WholeSpans(leader + 1, leader + followers.Length, ..)
                .Where(each => followers.Length > 0 && PlatoonLog.Swings(log.Cars[leader].Speed[each])),
        ];
        if (spans.Length == 0)
        {
            warnings.Add(
                $"{log.Name} is not replayed in SUMO: no fitted car follows another through a change of speed."
            );
            return null;
        }

        Range span = spans.MaxBy(each => each.End.Value - each.Start.Value);
        double[][] measured = [.. log.Cars.Skip(leader).Take(1 + followers.Length).Select(car => car.Speed[span])];
        using var scratch = new ScratchFolder();
        var drive = new Drive(measured[0]);
        double[][] simulated =
        [
            drive.Speeds,
            .. ConvoyReplay.Run(
                Path.Combine(scratch.Path, "replay"),
                sumo,
                drive,
                [
                    .. followers.Select(
                        (car, i) =>
                            (
                                classes[car.Name] with
                                {
                                    Name = $"car{i}",
                                },
                                car.Spacing[span.Start],
                                car.Speed[span.Start]
                            )
                    ),
                ]
            ),
        ];
        for (int car = 0; car < measured.Length; car++)
        {
            for (int i = 0; i < drive.Speeds.Length; i += AccResults.StepsInRow)
            {
                table.Write(
                    log.Name,
                    leader + car + 1,
                    log.Cars[leader + car].Name,
                    Cell.Rounded((span.Start.Value + i) * Drive.Step, 1),
                    Cell.Rounded(measured[car][i], 3),
                    Cell.Rounded(simulated[car][i], 3)
                );
            }
        }

        return new ReplayedPlatoon(
            log.Name,
            leader + 1,
            followers.Length,
            drive.Duration,
            Gain(measured),
            Gain(simulated)
        );
    }

    public void Dispose() => table.Dispose();

    private static double Gain(double[][] speeds) =>
        speeds[^1].PopulationStandardDeviation() / speeds[0].PopulationStandardDeviation();
}
