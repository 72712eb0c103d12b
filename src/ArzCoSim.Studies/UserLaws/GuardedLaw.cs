using System.Diagnostics;
using ArzCoSim.Control;

namespace ArzCoSim.Studies.UserLaws;

/// <summary>Makes a user's C# law when control starts. Whatever it throws fails its run, and no other.</summary>
/// <remarks>A thread cannot be stopped, so one that hangs is left behind until the program ends.</remarks>
internal sealed class GuardedLaw(string name, Func<LawRun, IRoadLaw> create, bool hasTimeout) : IUsersLaw
{
    private LawRun run = null!;
    private IRoadLaw? law;

    public void Bind(LawRun run) => this.run = run;

    public void Compute()
    {
        if (!hasTimeout || Debugger.IsAttached)
        {
            Call();
            return;
        }

        try
        {
            Task.Run(Call).WaitAsync(TimeSpan.FromSeconds(run.Timeout), run.Cancellation).GetAwaiter().GetResult();
        }
        catch (TimeoutException)
        {
            throw new RunFailedException(
                $"the law '{name}' did not answer within {run.Timeout} s (controller.law_timeout)."
            );
        }
    }

    private void Call()
    {
        try
        {
            (law ??= create(run)).Compute();
        }
        catch (Exception error)
        {
            throw new RunFailedException($"the law '{name}' failed:\n{error}".ReplaceLineEndings("\n  "), error);
        }
    }
}
