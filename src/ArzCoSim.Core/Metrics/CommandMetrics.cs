using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Link;
using ArzCoSim.Loop;
using ArzCoSim.Roads;

namespace ArzCoSim.Metrics;

/// <summary>Counts the fates of all of a run's commands, and what the cars made of them in the scored time.</summary>
internal sealed class CommandMetrics(ControllerSettings settings, long fromMs) : ILoopObserver
{
    /// <summary>The name of each <see cref="Fate"/> in tables, in the enum's order.</summary>
    public static readonly string[] FateNames = ["in_flight", "applied", "lost", "outage", "stale", "off_stretch"];

    private readonly long[] counts = new long[FateNames.Length];
    private Moments age,
        atLimit,
        overruled;
    private long interventions,
        levelChanges,
        carSteps;

    public void OnStep(long timeMs, ReadOnlySpan<VehicleState> vehicles, ControlLoop loop)
    {
        foreach (TrackedVehicle car in loop.Fleet.Controlled)
        {
            double level = GapActuator.TargetOf(car, settings.GapLevels);
            if (timeMs >= fromMs && car.IsOnStretch)
            {
                overruled.Add(car.IsOverruled ? 1 : 0, car.Command.Value is null ? 0 : 1);
                interventions += car.IsOverruled && !car.WasOverruled ? 1 : 0;
                levelChanges += level != (car.LastLevel ?? level) ? 1 : 0;
                carSteps++;
            }

            (car.WasOverruled, car.LastLevel) = (car.IsOverruled, level);
        }
    }

    public void OnCommands(List<CommandRecord> settled)
    {
        foreach (CommandRecord command in settled)
        {
            counts[(int)command.Fate]++;
            if (command.UsedMs is { } usedMs)
            {
                age.Add(Clock.Seconds(usedMs - command.IssuedMs));
            }

            if (command is { UsedMs: not null, Gap: { } gap })
            {
                atLimit.Add(settings.IsAtLimit(gap) ? 1 : 0);
            }
        }
    }

    public void AddTo(MetricSet metrics)
    {
        metrics[MetricSet.CommandsIssued] = counts.Sum();
        for (int i = 0; i < counts.Length; i++)
        {
            metrics[MetricSet.Fates[i]] = counts[i];
        }

        metrics[MetricSet.CommandAge] = age.Mean;
        metrics[MetricSet.AtLimit] = atLimit.Mean;
        metrics[MetricSet.Interventions] = interventions;
        metrics[MetricSet.InterventionShare] = overruled.Mean;
        metrics[MetricSet.GapChanges] =
            settings.GapLevels.Count > 0 && carSteps > 0 ? levelChanges / (carSteps * settings.Period / 60) : null;
    }
}
