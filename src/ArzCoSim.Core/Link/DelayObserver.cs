using ArzCoSim.Estimation;

namespace ArzCoSim.Link;

/// <summary>The loop's delay as a real controller could know it: from time stamps and acknowledgements alone.</summary>
internal sealed class DelayObserver(double period)
{
    private const double AveragingTime = 10; // s

    private readonly double kept = Math.Exp(-period / AveragingTime);
    private RunningMean uplink,
        downlink;
    private long firstCommandMs = -1;
    private bool acknowledged;

    /// <summary>From a command's issue to its use, s.</summary>
    public double Downlink { get; private set; }

    /// <summary>From a measurement to the use of the command that it caused, s.</summary>
    public double Total => uplink.Value + Downlink;

    public void NoteCommand(long timeMs) => firstCommandMs = firstCommandMs < 0 ? timeMs : firstCommandMs;

    public void NoteAcknowledgement(long delayMs)
    {
        downlink.Add(Clock.Seconds(delayMs), 1, 1);
        acknowledged = true;
    }

    /// <summary>Closes a control period, given the mean age (s) of the reports in use and their number.</summary>
    public void Update(long timeMs, double reportAge, int reports)
    {
        uplink.Add(reportAge, reports, kept);
        downlink.Add(0, 0, kept);

        // Until the first acknowledgement, the silence since the first command is the best lower bound there is.
        Downlink =
            acknowledged ? downlink.Value
            : firstCommandMs < 0 ? 0
            : Math.Max(0, Clock.Seconds(timeMs - firstCommandMs) - uplink.Value);
    }
}
