using ArzCoSim.Control;
using ArzCoSim.Metrics;

namespace ArzCoSim.Studies.Runs;

/// <summary>Warns where a completed run's numbers do not mean what they seem to.</summary>
internal static class ResultChecks
{
    private const double LeastCongested = 0.1,
        MostAtLimit = 0.25,
        MostGapDrift = 0.1,
        MostShareDrift = 0.25;

    public static void Review(MetricSet metrics, ControllerSettings controller, Warnings warnings)
    {
        Law law = controller.Law;
        bool isFeedback = law.UsesModel,
            isUsersGapLaw = law is { IsUsers: true, GivesGaps: true };
        double borrowed = metrics.GetValueOrDefault(MetricSet.MeanBorrowed) ?? 0;
        Check(MetricSet.Collisions, count => count > 0, count => $"SUMO counted {count} collision(s).");
        Check(MetricSet.Teleports, count => count > 0, count => $"SUMO teleported {count} vehicle(s).");
        Check(
            MetricSet.Discarded,
            count => count > 0,
            count => $"SUMO discarded {count} vehicle(s) that could not enter. The total time leaves them out."
        );
        Check(
            MetricSet.Removed,
            count => count > 0,
            count =>
                $"SUMO removed {count} vehicle(s) before the end of their route. The total time leaves out the rest of their trips."
        );
        Check(
            MetricSet.Congested,
            share => share < LeastCongested && law is not ({ IsUsers: true, IsFaded: false } or { AwaitsClient: true }),
            share =>
                $"The stretch was hardly congested in the reports that reached the controller ({100 * share:0}% of it over the scored time). The law acts in congestion only."
        );
        Check(
            MetricSet.AtLimit,
            share => (isFeedback || isUsersGapLaw) && share > MostAtLimit,
            share =>
                $"{100 * share:0}% of the commands were at a gap limit, where "
                + (isFeedback ? "the law's linear design does not hold." : "the limit acts in place of the law.")
        );
        Check(
            MetricSet.CommandsApplied,
            count => count == 0 && law is { UsesLink: true, AwaitsClient: false },
            _ => "No command was applied."
        );
        Check(
            metrics.ContainsKey(MetricSet.SetGapMean) ? MetricSet.SetGapMean : MetricSet.TimeGapMean,
            gap =>
                (isFeedback || isUsersGapLaw || law.AddsGapOffset)
                && Math.Abs(gap - controller.TimeGap - borrowed) > MostGapDrift,
            gap =>
                $"The mean applied gap was {gap:0.00} s, not the set {controller.TimeGap:0.00} s. That alone changes the traffic: compare with "
                + (isFeedback ? "'matched'." : "'fixed' at that controller.time_gap.")
        );
        Check(
            MetricSet.AccShare,
            share => isFeedback && Math.Abs((share / controller.Model.ShareToCheck) - 1 ?? 0) > MostShareDrift,
            share =>
                $"The calibration was fitted at {100 * controller.Model.ShareToCheck:0.#}% ACC, and this run turned out to have {100 * share:0.#}%. It was not scaled to that: calibrate again."
        );
        if (
            law is { IsUsers: true, RunsOnBoard: true }
            && metrics.GetValueOrDefault(MetricSet.InterventionShare) is null
        )
        {
            warnings.Add("No command was applied in the scored time.");
        }

        if (metrics.GetValueOrDefault(MetricSet.SpeedMean) is null)
        {
            warnings.Add("No vehicle was on the stretch from measure.from on, so there is nothing to score.");
        }

        void Check(string name, Func<double, bool> isSuspect, Func<double, string> say)
        {
            if (metrics.GetValueOrDefault(name) is { } value && isSuspect(value))
            {
                warnings.Add(say(value));
            }
        }
    }
}
