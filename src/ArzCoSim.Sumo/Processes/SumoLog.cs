namespace ArzCoSim.Sumo.Processes;

/// <summary>Copies SUMO's output to a file, and keeps what we need of it: its errors, last lines and warnings.</summary>
internal sealed class SumoLog(string path) : IDisposable
{
    private const int ErrorLinesKept = 6,
        LastLinesKept = 3,
        LongestQuote = 400;
    private const string RefusedQuestion = "Error: Answered with error to command 0xa4: Vehicle '";

    private readonly Lock gate = new();
    private readonly FileStream file = new(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0);
    private readonly List<string> errorLines = [];
    private readonly Queue<string> lastLines = [];
    private bool inError;

    /// <summary>To be read once SUMO has ended.</summary>
    public SumoWarnings Warnings { get; } = new();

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

    public string FileName => Path.GetFileName(path);

    /// <summary>What SUMO printed last on its standard error, where a failed assertion or an exception shows.</summary>
    public string LastLines
    {
        get
        {
            lock (gate)
            {
                return string.Join(" ", lastLines);
            }
        }
    }

    /// <summary>Reads a stream to its end. SUMO hangs if nobody does, so a full disk must not stop this.</summary>
    public void Drain(StreamReader output, bool isErrorStream)
    {
        while (output.ReadLine() is { } line)
        {
            // We find discarded vehicles by asking for them, and SUMO logs each refusal as an error.
            if (line.StartsWith(RefusedQuestion, StringComparison.Ordinal))
            {
                continue;
            }

            lock (gate)
            {
                Note(line);
                if (isErrorStream)
                {
                    KeepAsLast(line.Trim());

                    // A log that is sent to the standard output repeats the warnings there.
                    Warnings.Note(line);
                }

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

    // A warning shows that SUMO lived on after what came before it.
    private void KeepAsLast(string line)
    {
        if (lastLines.TryPeek(out string? first) && line.Length > 0 && (IsWarning(first) || IsWarning(line)))
        {
            lastLines.Clear();
        }

        if (line.Length > 0)
        {
            lastLines.Enqueue(line.Length > LongestQuote ? line[..LongestQuote] + "..." : line);
        }

        if (lastLines.Count > LastLinesKept)
        {
            lastLines.Dequeue();
        }

        static bool IsWarning(string text) => text.StartsWith("Warning:", StringComparison.Ordinal);
    }

    private void Note(string line)
    {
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
