using ArzCoSim.Sumo.Processes;
using NLog;

namespace ArzCoSim.Studies;

/// <summary>On Windows, a file that a spreadsheet or a virus scanner has open cannot be written, renamed or deleted.</summary>
internal static class HeldFile
{
    private const int Tries = 100,
        SilentTries = 5;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.1);
    private static readonly Logger Log = LogManager.GetLogger("files");

    /// <summary>Makes a change to a file or folder, and gives another program ten seconds to let go of it.</summary>
    public static void Await(string path, Action change, Action<TimeSpan>? wait = null)
    {
        for (int tried = 1; ; tried++)
        {
            try
            {
                change();
                return;
            }
            catch (Exception error) when (Platform.IsHeldOpen(error))
            {
                if (tried == Tries)
                {
                    throw new IOException(
                        $"{path} is open in another program, or read-only. Close it there, and run the command again.",
                        error
                    );
                }

                if (tried == SilentTries)
                {
                    Log.Warn("Waiting for {0}. If it is open in another program, close it there.", path);
                }

                (wait ?? Thread.Sleep)(Pause);
            }
        }
    }

    public static void Delete(string path) =>
        Await(path, Directory.Exists(path) ? () => Directory.Delete(path, recursive: true) : () => File.Delete(path));
}
