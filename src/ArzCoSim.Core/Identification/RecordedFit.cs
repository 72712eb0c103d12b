using ArzCoSim.Control;
using ArzCoSim.Model;
using ArzCoSim.Prediction;
using MathNet.Numerics;

namespace ArzCoSim.Identification;

/// <summary>Fits the wave speed and the relaxation time to the first half of a recording, and scores them on the second.</summary>
/// <remarks>Nobody commanded that traffic, so it says nothing of the authority; without densities, nothing of the relaxation.</remarks>
internal static class RecordedFit
{
    // s. Measured fields are noisy, and a wave must move well beyond that noise.
    private const double WantedHorizon = 10;

    private const double TimeBetweenForecasts = 2; // s
    private const double SlowTime = 120; // s
    private const int MostFittedCells = 500_000,
        FewestInSlowTime = 10;

    /// <summary>The fit's horizon, s: whole periods.</summary>
    public static double HorizonOf(Recording recording) =>
        Math.Round(recording.Period * Math.Max(1, Math.Round(WantedHorizon / recording.Period)), 3);

    public static RecordedTrial SecondHalf(Recording recording) =>
        new(recording, recording.Middle, FramesBetweenForecasts(recording));

    /// <param name="recording">The traffic.</param>
    /// <param name="controller">Judges where it is congested, and makes the forecasts on the second half.</param>
    /// <param name="cancellation">Ends the search.</param>
    public static ModelFit Of(
        Recording recording,
        ControllerSettings controller,
        CancellationToken cancellation = default
    )
    {
        CongestedPart first = CongestedPart.Of(
            recording.Slice(..recording.Middle).Every(FramesBetweenForecasts(recording)),
            controller
        );
        ConstantFit fit = Fit(first, controller, cancellation);
        (double waveSpeed, double relaxation) = (fit.Values[0], Second(fit.Values));
        controller = controller with
        {
            Model = controller.Model with
            {
                WaveSpeed = waveSpeed,
                FittedRelaxation = double.IsNaN(relaxation) ? null : relaxation,
            },
        };
        double horizon = HorizonOf(recording);
        double? heldOut = SecondHalf(recording).Score(controller, horizon).Skills[0].Skill;
        double skill = heldOut
            ?? new RecordedTrial(recording, 0, FramesBetweenForecasts(recording))
                .Score(controller, horizon)
                .Skills[0]
                .Skill
            ?? 0;
        List<string> doubts = [.. ModelFit.DoubtsOf(first.Share, skill, horizon), .. fit.Doubts];
        if (Unknown.WaveSpeed.IsAtBound(waveSpeed) || skill < ModelFit.LeastSkill)
        {
            doubts.Add(
                "If you expected waves that run upstream, check the units, and that the places run in the direction of travel; if they do not, set recorded.reversed. A matrix needs a row for each place."
            );
        }

        return new ModelFit(
            new LinearModel(first.Density, first.Speed, waveSpeed, relaxation, double.NaN),
            new LinearModel(double.NaN, double.NaN, fit.Errors[0], Second(fit.Errors), double.NaN),
            skill,
            doubts
        )
        {
            Horizon = horizon,
            ScoredOn = heldOut is null
                ? "the first half, which it was fitted on"
                : "the second half, which it was not fitted on",
        };
    }

    private static ConstantFit Fit(CongestedPart first, ControllerSettings controller, CancellationToken cancellation)
    {
        Recording waves = first.Waves;
        double horizon = HorizonOf(waves);
        long cells = waves.Lanes.Sum(lane => (long)lane.Grid.Count * lane.Known.Count());
        int every = (int)(cells / MostFittedCells) + 1;
        var trial = new RecordedTrial(waves, 0, every) { InletSpeed = first.Speed };
        List<ForecastCase> cases = [];
        Play([1, 1], cases.Add);
        if (!ModelFit.IsEnough(first.Share, cases.Count))
        {
            throw new RunFailedException(
                $"the first half of the recording is too short or not congested enough to fit a model: {100 * first.Share:0}% of it was congested, "
                    + $"which gave {cases.Count} samples. Choose a time with a queue, by recorded.from and recorded.until."
            );
        }

        int span = Math.Max((int)(SlowTime / waves.Period), FewestInSlowTime * every);
        int[][] groups =
        [
            .. Enumerable
                .Range(0, cases.Count)
                .GroupBy(i => (cases[i].Lane, cases[i].Node, cases[i].Frame / span))
                .Select(group => group.ToArray()),
        ];
        double[] outcomes = WithoutSlowPart([.. cases.Select(one => one.Outcome)], groups);

        if (outcomes.All(speed => Math.Abs(speed) < 1e-4))
        {
            throw new RunFailedException(
                "the speed never changes in the first half of the recording, so it has no wave to fit a model to."
            );
        }

        // Waves that repeat give the error several minima, so the search starts from the best of a coarse scan.
        Unknown wave = Unknown.WaveSpeed with
        {
            Guess = ((double[])[1.5, 3, 4.5, 6, 8, 10]).MinBy(speed => Distance.SSD(Forecast([speed, 60]), outcomes)),
        };
        return ConstantFit.Of(waves.HasDensity ? [wave, Unknown.Relaxation] : [wave], Forecast, outcomes);

        double[] Forecast(double[] values)
        {
            double[] speeds = new double[cases.Count];
            int next = 0;
            Play(values, one => speeds[next++] = one.Forecast);
            return WithoutSlowPart(speeds, groups);
        }

        void Play(double[] values, Action<ForecastCase> take)
        {
            cancellation.ThrowIfCancellationRequested();
            LinearModel model = waves.HasDensity
                ? new(first.Density, first.Speed, values[0], values[1], Authority: 0)
                : new(Hindcast.SomeTraffic, first.Speed, values[0], Hindcast.NoRelaxation, Authority: 0);
            trial.Play(
                controller with
                {
                    CriticalDensity = 0,
                    Model = new ModelSettings { Fixed = model },
                },
                [horizon],
                (_, one) => take(one)
            );
        }
    }

    // A ramp or a drifting mean makes a uniform model miss alike for minutes at one place, which says nothing of the waves.
    // Taking that out of the errors, and not out of the fields, leaves a true model with no error and so biases no constant.
    private static double[] WithoutSlowPart(double[] speeds, int[][] groups)
    {
        foreach (int[] group in groups)
        {
            double mean = group.Average(i => speeds[i]);
            Array.ForEach(group, i => speeds[i] -= mean);
        }

        return speeds;
    }

    private static double Second(double[] values) => values.Length > 1 ? values[1] : double.NaN;

    private static int FramesBetweenForecasts(Recording recording) =>
        Math.Max(1, (int)((TimeBetweenForecasts / recording.Period) + 1e-6));
}
