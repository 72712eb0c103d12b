using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;

[assembly: DefaultDllImportSearchPaths(DllImportSearchPath.System32)]

namespace ArzCoSim.Sumo.Processes;

/// <summary>The two things that <see cref="Platform"/> needs of Windows and .NET does not offer.</summary>
[SupportedOSPlatform("windows")]
internal static class Win32
{
    private const string Kernel = "kernel32.dll";

    // Never closed: Windows closes it when we end, in whatever way, and then kills the job's processes.
    private static readonly Lazy<nint> Job = new(CreateJob);

    public static void KillAtOurExit(Process child)
    {
        // This fails if the child has ended already, or in a sandbox that forbids jobs. Neither should stop a run.
        _ = AssignProcessToJobObject(Job.Value, child.Handle);
    }

    public static bool TryEnableEscapes()
    {
        const int StandardError = -12;
        const uint VirtualTerminalProcessing = 4;
        nint console = GetStdHandle(StandardError);
        return GetConsoleMode(console, out uint mode) && SetConsoleMode(console, mode | VirtualTerminalProcessing);
    }

    private static nint CreateJob()
    {
        const int ExtendedLimitInformation = 9;
        const uint KillOnJobClose = 0x2000;
        nint job = CreateJobObjectW(0, 0);
        var limits = new JobLimits { Flags = KillOnJobClose };
        _ = SetInformationJobObject(job, ExtendedLimitInformation, ref limits, Marshal.SizeOf<JobLimits>());
        return job;
    }

    [DllImport(Kernel)]
    private static extern nint CreateJobObjectW(nint security, nint name);

    [DllImport(Kernel)]
    private static extern bool SetInformationJobObject(nint job, int kind, ref JobLimits limits, int size);

    [DllImport(Kernel)]
    private static extern bool AssignProcessToJobObject(nint job, nint process);

    [DllImport(Kernel)]
    private static extern nint GetStdHandle(int stream);

    [DllImport(Kernel)]
    private static extern bool GetConsoleMode(nint console, out uint mode);

    [DllImport(Kernel)]
    private static extern bool SetConsoleMode(nint console, uint mode);

    /// <summary>JOBOBJECT_EXTENDED_LIMIT_INFORMATION of a 64-bit process.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 144)]
    private struct JobLimits
    {
        [FieldOffset(16)]
        public uint Flags;
    }
}
