using System.Diagnostics;

namespace ArzCoSim.Cli;

/// <summary>Shows how far the work is and the time left: in place on a terminal, and as occasional lines in a log.</summary>
internal sealed class ProgressLine(string unit) : IDisposable
{
    private readonly Lock gate = new();
    private readonly Stopwatch clock = new();
    private readonly TimeSpan every = TimeSpan.FromSeconds(
        Terminal.IsInteractive || Terminal.Python is not null ? 0.2 : 5
    );
    private TimeSpan shown;

    public void Show(double done, double total)
    {
        lock (gate)
        {
            clock.Start();
            if (clock.Elapsed - shown < every)
            {
                return;
            }

            shown = clock.Elapsed;
            double share = Math.Clamp(done / total, 0, 1);
            int left = share > 0 ? (int)Math.Min(shown.TotalSeconds * (1 - share) / share, 1e8) : 0;
            string line =
                $"[{new string('#', (int)(20 * share)).PadRight(20)}] {Math.Floor(done)} of {total} {unit}{(share > 0 ? $", {left / 60}:{left % 60:00} left" : "")}";
            if (Terminal.Python is { } python)
            {
                python("progress", line);
                return;
            }

            Console.Error.Write(Terminal.IsInteractive ? Terminal.ClearLine + line : line + Environment.NewLine);
        }
    }

    public void Dispose() => Console.Error.Write(Terminal.ClearLine);
}
