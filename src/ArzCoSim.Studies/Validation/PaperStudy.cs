using ArzCoSim.Identification;
using ArzCoSim.Model;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Theory;

namespace ArzCoSim.Studies.Validation;

internal sealed record Improvement(double TravelTime, double Fuel, double Comfort);

/// <summary>One run of the paper's plant. Errors are RMS over the road; the last is the largest of the final 30 s.</summary>
internal sealed record PaperCase(
    string Name,
    double FirstSpeedErrorMps,
    double FinalSpeedErrorMps,
    double LateSpeedErrorMps,
    double MinGapS,
    double MaxGapS
);

/// <summary>paper.json.</summary>
internal sealed record PaperResults(
    int FormatVersion,
    Improvement ImprovementPercent,
    Improvement PaperImprovementPercent,
    IReadOnlyList<PaperCase> Cases
)
{
    public const string FileName = "paper.json",
        Norms = "norms.csv";
    public const string OpenLoop = "open-loop",
        Uncompensated = "uncompensated",
        Predictor = "predictor",
        ShortDelay = "predictor-3s",
        LongDelay = "predictor-5s";

    public static PaperResults Load(string folder) =>
        StoredJson.Load(Path.Combine(folder, FileName), StoredJson.Default.PaperResults);

    public PaperCase Case(string name) => Cases.First(each => each.Name == name);
}

/// <summary>Repeats the simulation section of Qi, Mo and Krstic.</summary>
internal static class PaperStudy
{
    private const double AssumedDelay = 4,
        LateWindow = 30; // s

    private static readonly Improvement TableII = new(3.91, 3.76, 92.1);
    private static readonly LinearModel Steady = new MixedTraffic().Linearise();
    private static readonly (string Name, string Law, double Delay)[] Cases =
    [
        (PaperResults.OpenLoop, "none", AssumedDelay),
        (PaperResults.Uncompensated, "uncompensated", AssumedDelay),
        (PaperResults.Predictor, "predictor", AssumedDelay),
        (PaperResults.ShortDelay, "predictor", 3),
        (PaperResults.LongDelay, "predictor", 5),
    ];

    public static PaperResults Execute(StudyOptions options)
    {
        ResultFolder.Prepare(
            options.Folder,
            options.Overwrite,
            [PaperResults.FileName, PaperResults.Norms, .. Cases.Select(each => each.Name)]
        );
        Experiment paper = Experiment
            .Load("pde")
            .With(Keys.Horizon, $"{AssumedDelay} s")
            .With(Keys.FieldSpacing, "5 m")
            .With(Keys.FieldInterval, "1 s");
        FieldHistoryRun[] runs = FieldHistoryRun.ExecuteAll(
            [
                .. Cases.Select(each =>
                    (each.Name, paper.With(Keys.Law, each.Law).With(Keys.Delay, $"{each.Delay} s"), each.Delay)
                ),
            ],
            options
        );

        var cases = new List<PaperCase>();
        using (
            var norms = new Table(
                Path.Combine(options.Folder, PaperResults.Norms),
                "case",
                "time_s",
                "density_rms_vpkm",
                "speed_rms_mps",
                "gap_rms_s",
                "v1",
                "v2"
            )
        )
        {
            cases.AddRange(Cases.Zip(runs, (each, run) => Measure(each.Name, run.Tapes[0], norms)));
        }

        double Gain(string metric) => 100 * (1 - (runs[2].Run[metric]!.Value / runs[0].Run[metric]!.Value));
        var results = new PaperResults(
            StoredJson.FormatVersion,
            new Improvement(Gain("travel_time_veh_s"), Gain("fuel_index"), Gain("comfort_index")),
            TableII,
            cases
        );
        StoredJson.Save(Path.Combine(options.Folder, PaperResults.FileName), results, StoredJson.Default.PaperResults);
        return results;
    }

    private static PaperCase Measure(string name, FieldHistory history, Table norms)
    {
        Backstepping? theory =
            name == PaperResults.Predictor
                ? new Backstepping(
                    history.Grid,
                    Steady,
                    Laws.Predictor.GainsOf(history.Controller).Speed,
                    history.Period,
                    history.Lag
                )
                : null;
        var speedErrors = new List<double>();
        foreach ((int index, Frame frame) in history.Frames.Index())
        {
            (double[] w, double[] v) = history.Errors(index, Steady);
            double[][] psi = [.. Enumerable.Range(index, history.Lag).Select(history.Applied)];
            speedErrors.Add(Rms(v, 0));
            norms.Write(
                name,
                index * history.Period,
                1000 * Rms(frame.Density, Steady.Density),
                speedErrors[^1],
                Rms(frame.Command, 0),
                theory?.Lyapunov(w, v, psi),
                theory?.Lyapunov(w, v, theory.Transform(w, v, psi))
            );
        }

        double[] gaps =
        [
            .. history
                .Frames.SelectMany(frame => frame.Command)
                .Select(change => Math.Round(history.Controller.TimeGap + change, 9)),
        ];
        return new PaperCase(
            name,
            speedErrors[0],
            speedErrors[^1],
            speedErrors.TakeLast((int)(LateWindow / history.Period)).Max(),
            gaps.Min(),
            gaps.Max()
        );

        double Rms(double[] field, double about) =>
            Math.Sqrt(
                history.Grid.Integrate([.. field.Select(value => Math.Pow(value - about, 2))]) / history.Grid.Length
            );
    }
}
