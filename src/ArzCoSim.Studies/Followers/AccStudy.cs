using ArzCoSim.Identification;
using ArzCoSim.Input;
using ArzCoSim.Roads;
using ArzCoSim.Studies.Validation;
using ArzCoSim.Sumo;
using ArzCoSim.Sumo.Processes;

namespace ArzCoSim.Studies.Followers;

/// <summary>Fits ACC cars to platoon logs, writes them as a mix, and replays each platoon in SUMO.</summary>
internal static class AccStudy
{
    /// <param name="paths">The logs.</param>
    /// <param name="gap">The set gap of every car in the mix, s; null leaves each its own.</param>
    /// <param name="options">Where to write.</param>
    public static AccResults Execute(IReadOnlyList<string> paths, double? gap, StudyOptions options)
    {
        ResultFolder.RequireFree(options.Folder, options.Overwrite);
        var warnings = new Warnings();
        List<PlatoonLog> logs = Read(paths, warnings);
        NoteLeaderChanges(logs, warnings);
        OrderedDictionary<string, CrossValidatedFit> fits = FitAll(logs, warnings, options);
        List<FittedCar> cars = [.. fits.Select(each => Describe(each.Key, each.Value))];
        NoteAssumedStandstills(fits, warnings);
        var sumo = new SumoInstallation(null);
        string version = sumo.Describe();
        ResultFolder.Prepare(
            options.Folder,
            options.Overwrite,
            [AccResults.FileName, AccResults.Mix, AccResults.CarTable, AccResults.PlatoonTable]
        );
        File.WriteAllText(
            Path.Combine(options.Folder, AccResults.Mix),
            AccMix.Text(cars, logs.Select(log => log.Name), gap, warnings)
        );
        WriteFollowing(logs, fits, options.Folder);
        using var replays = new PlatoonReplays(options.Folder, sumo, cars, warnings);
        var results = new AccResults
        {
            Logs = [.. logs.Select(log => log.Name)],
            SumoVersion = version,
            Cars = cars,
            Platoons = [.. logs.Select(replays.Add).OfType<ReplayedPlatoon>()],
            Warnings = [.. warnings],
        };
        StoredJson.Save(Path.Combine(options.Folder, AccResults.FileName), results, StoredJson.Default.AccResults);
        return results;
    }

    private static List<PlatoonLog> Read(IReadOnlyList<string> paths, Warnings warnings)
    {
        var files = new InputFiles();
        List<PlatoonLog> logs = [];
        foreach (
            string path in paths.Select(path => files.Resolve(path, Environment.CurrentDirectory, "fit-acc")).Distinct()
        )
        {
            PlatoonLog log = new PlatoonFile(path, warnings).Read();
            logs.Add(
                logs.Exists(other => other.Name == log.Name)
                    ? throw new InputException(
                        $"{path}: another log has this name too. Rename one, so that the report can tell them apart."
                    )
                    : log with
                    {
                        Cars = [.. log.Cars.Select(car => car with { Name = AccMix.NameOf(car.Name) })],
                    }
            );
        }

        return logs;
    }

    private static IEnumerable<(PlatoonLog Log, int Place)> Followers(List<PlatoonLog> logs) =>
        logs.SelectMany(log => Enumerable.Range(1, log.Cars.Count - 1), (log, place) => (log, place));

    private static OrderedDictionary<string, CrossValidatedFit> FitAll(
        List<PlatoonLog> logs,
        Warnings warnings,
        StudyOptions options
    )
    {
        const string Need = "follow, for 10 s on end, a leader whose speed changes";

        // The reader has already named the columns that a log lacks.
        var cars = Followers(logs)
            .Where(each => each.Log.HasFollower(each.Place))
            .ToLookup(each => each.Log.Cars[each.Place].Name);
        if (cars.Count > AccMix.MostCars)
        {
            throw new InputException(
                $"fit-acc: the logs have {cars.Count} cars, and a mix takes {AccMix.MostCars}. Give fewer logs."
            );
        }

        OrderedDictionary<string, CrossValidatedFit> fits = [];
        foreach (var car in cars)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            if (CrossValidatedFit.Of(car) is { } fit)
            {
                fits[car.Key] = fit;
            }
            else
            {
                warnings.Add($"{car.Key} is left out: to be fitted, a car must {Need}.");
            }
        }

        return fits.Count > 0
            ? fits
            : throw new InputException($"{logs[0].Name}: no car can be fitted. One must {Need}.");
    }

    private static void NoteLeaderChanges(List<PlatoonLog> logs, Warnings warnings)
    {
        const int MostListed = 8;
        foreach ((PlatoonLog log, int place) in Followers(logs))
        {
            if (log.LeaderChangeTimes(place).ToList() is [_, ..] times)
            {
                warnings.Add(
                    $"{log.Name}: the spacing of {log.Cars[place].Name} jumps at {string.Join(", ", times.Take(MostListed).Select(time => $"{time:0}"))} s"
                        + $"{(times.Count > MostListed ? $" and {times.Count - MostListed} more times" : "")}, as when a car cuts in or the leader leaves. The log is split there."
                );
            }
        }
    }

    private static void NoteAssumedStandstills(OrderedDictionary<string, CrossValidatedFit> fits, Warnings warnings)
    {
        string[] names =
        [
            .. fits.Where(each => each.Value.Fit.Standstill == StandstillSource.Assumed).Select(each => each.Key),
        ];
        if (names.Length > 0)
        {
            warnings.Add(
                $"The standstill spacing of {string.Join(", ", names)} is held at {FollowerFit.AssumedStandstill} m: "
                    + "the logs have no standstill, and their speeds cannot part that spacing from the time gap."
            );
        }
    }

    private static FittedCar Describe(string name, CrossValidatedFit fit) =>
        new(
            name,
            fit.Car.SpacingGain,
            fit.Car.SpeedGain,
            fit.Car.TimeGap,
            fit.Car.Standstill,
            fit.Whole.SelectMany(each => each.Speed).Average(),
            fit.Car.PeakGain,
            fit.Car.PeakFrequency > 0 ? 2 * Math.PI / fit.Car.PeakFrequency : null,
            fit.MeasuredGain,
            fit.FittedError,
            fit.HeldOutError,
            fit.Fit.Uncertain,
            fit.Fit.AtBound,
            Parse.NameOf(fit.Fit.Standstill)
        );

    private static void WriteFollowing(
        List<PlatoonLog> logs,
        OrderedDictionary<string, CrossValidatedFit> fits,
        string folder
    )
    {
        using var table = new Table(
            Path.Combine(folder, AccResults.CarTable),
            [
                "log",
                "car",
                "time_s",
                "speed_mps",
                "fitted_speed_mps",
                "held_out_speed_mps",
                "spacing_m",
                "fitted_spacing_m",
                "held_out_spacing_m",
            ]
        );
        foreach ((PlatoonLog log, int place) in Followers(logs))
        {
            LoggedCar car = log.Cars[place];
            if (!fits.TryGetValue(car.Name, out CrossValidatedFit? fit))
            {
                continue;
            }

            LoggedCar fitted = log.Simulate(place, [(.., fit.Car)]),
                heldOut = log.Simulate(place, log.Halves.Zip(fit.HeldOutFits));
            for (int i = 0; i < log.Steps; i += AccResults.StepsInRow)
            {
                table.Write([
                    log.Name,
                    car.Name,
                    Cell.Rounded(i * Drive.Step, 1),
                    .. ((LoggedCar[])[car, fitted, heldOut]).Select(each => Cell.Rounded(each.Speed[i], 3)),
                    .. ((LoggedCar[])[car, fitted, heldOut]).Select(each => Cell.Rounded(each.Spacing[i], 2)),
                ]);
            }
        }
    }
}
