using ArzCoSim.Control;
using ArzCoSim.Laws;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.UserLaws;

namespace ArzCoSim.Studies.Sweeps;

/// <summary>Which keys can change a run under a law.</summary>
internal static class KeyRelevance
{
    /// <summary>False only where no number of the run can depend on the key, so that one run serves all its values.</summary>
    public static bool OnRun(string key, Law law)
    {
        if (LawParameters.IsKey(key))
        {
            return LawParameters.Has(law, key);
        }

        if (key.StartsWith("link.", StringComparison.Ordinal))
        {
            // With no commands the reports still flow, and decide what the controller takes for congested.
            bool isDownlink = key == Keys.Delay.Name || key.StartsWith("link.downlink.", StringComparison.Ordinal);
            return law.UsesLink || (!law.Acts && !isDownlink);
        }

        return !LawRegistry.All.Contains(law) || Declares(law) || !LawRegistry.All.Any(Declares);

        bool Declares(Law one) =>
            one.Keys.Any(own => Keys.OfLaws[own].Name == key) || (one.Matches is { } match && Declares(match.Law));
    }

    /// <summary>Whether the key can change how uncontrolled traffic moves, or when it is scored.</summary>
    public static bool OnUncontrolledTraffic(string key) =>
        key == Keys.Period.Name
        || key == Keys.Start.Name
        || key == Keys.ManualGap.Name
        || key.Split('.')[0] is not ("link" or "controller" or LawParameters.Section);
}
