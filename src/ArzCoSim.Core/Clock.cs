namespace ArzCoSim;

/// <summary>Simulation time is whole milliseconds since the scenario's begin.</summary>
internal static class Clock
{
    public static long Milliseconds(double seconds) => (long)Math.Round(seconds * 1000);

    public static double Seconds(long milliseconds) => milliseconds / 1000.0;

    /// <summary>The first multiple of the step at or after a time that is not negative.</summary>
    public static long RoundUp(long timeMs, long stepMs) => (timeMs + stepMs - 1) / stepMs * stepMs;
}
