namespace ArzCoSim.Sumo.Processes;

/// <summary>Copies SUMO's output to a file, and keeps what we need of it: its errors and emergency brakings.</summary>
internal sealed class SumoLog(string path) : IDisposable
{
    private const int ErrorLinesKept = 6;

    private readonly Lock gate = new();
    private readonly FileStream file = new(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0);
    private readonly List<string> errorLines = [];
    private bool inError;

    public int EmergencyBrakings { get; private set; }

    /// <summary>Why the log is incomplete, if it is.</summary>
    public IOException? WriteFailure { get; private set; }

    /// <summary>SUMO's own account of its failure; empty if it gave none.</summary>
    public string Errors
    {
        get
        {
            lock (gate)
            {
                return string.Join(" ", errorLines);
            }
        }
    }

    /// <summary>Reads a stream to its end. SUMO hangs if nobody does, so a full disk must not stop this.</summary>
    public void Drain(StreamReader output)
    {
        while (output.ReadLine() is { } line)
        {
            lock (gate)
            {
                Note(line);
                try
                {
                    file.Write(System.Text.Encoding.UTF8.GetBytes(line + "\n"));
                }
                catch (Exception error)
                    when (error is IOException or ObjectDisposedException or ArgumentOutOfRangeException)
                {
                    WriteFailure ??= error as IOException;
                }
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            file.Dispose();
        }
    }

    private void Note(string line)
    {
        EmergencyBrakings += line.Contains("performs emergency braking", StringComparison.Ordinal) ? 1 : 0;

        // An error's further lines are indented.
        inError = line.StartsWith("Error:", StringComparison.Ordinal) || (inError && line.StartsWith(' '));
        if (
            inError
            && errorLines.Count < ErrorLinesKept
            && !line.Contains("Answered with error", StringComparison.Ordinal)
        )
        {
            errorLines.Add(line.Trim());
        }
    }
}
