using ArzCoSim.Control;

namespace ArzCoSim.Studies.Experiments;

/// <summary>A law holds the mean gap at its setting, so it can lengthen some gaps only if it can shorten others.</summary>
internal static class SetGap
{
    /// <summary>What the files that we write leave between the set gap and each limit, s.</summary>
    public const double Room = 0.1;

    /// <summary>The shortest set gap that has that room within the default limits, s.</summary>
    public static double Shortest => Math.Round(Keys.MinGap.Read(Keys.MinGap.Default) + Room, 3);

    public static double Longest => Math.Round(Keys.MaxGap.Read(Keys.MaxGap.Default) - Room, 3);

    public static void Check(ControllerSettings controller, Warnings warnings)
    {
        if (controller.Law is not { GivesGaps: true, IsLimited: true })
        {
            return;
        }

        void Warn(string side, Key key, double limit, string remedy)
        {
            if (Math.Abs(controller.TimeGap - limit) < Room / 2)
            {
                warnings.Add(
                    $"The set gap of {controller.TimeGap:0.##} s leaves no room {side} it, since {key.Name} is {limit} s. The law can then hardly act while it holds the mean gap. {remedy}"
                );
            }
        }

        Warn("below", Keys.MinGap, controller.MinGap, "Lower that limit if it is safe, or raise the cars' gap.");
        Warn("above", Keys.MaxGap, controller.MaxGap, "Raise that limit.");
    }
}
