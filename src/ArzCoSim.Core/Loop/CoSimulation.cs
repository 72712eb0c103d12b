using ArzCoSim.Roads;

namespace ArzCoSim.Loop;

/// <summary>Something that watches a co-simulation without changing it.</summary>
internal interface ILoopObserver
{
    /// <summary>Called once a control step, after the loop has acted on these vehicles.</summary>
    void OnStep(long timeMs, ReadOnlySpan<VehicleState> vehicles, ControlLoop loop) { }

    /// <summary>Called with the commands whose fate was settled since the last call.</summary>
    void OnCommands(List<CommandRecord> settled) { }
}

/// <summary>Steps a plant and the loop together, jumping from event to event.</summary>
internal sealed class CoSimulation
{
    private readonly IPlant plant;
    private readonly ILoopObserver[] observers;
    private long shownMs = -1;

    /// <summary>Takes the plant at time 0 and senses it.</summary>
    public CoSimulation(IPlant plant, ControlLoop loop, params ILoopObserver[] observers)
    {
        (this.plant, Loop, this.observers) = (plant, loop, observers);
        Sense(0);
    }

    public ControlLoop Loop { get; }

    /// <summary>Whether the estimator and the law work while the plant steps, where the delay allows it.</summary>
    /// <remarks>No result changes, but between steps the loop's fields are those of the step before.</remarks>
    public bool Overlaps { get; init; }

    public long TimeMs { get; private set; }

    public ReadOnlyMemory<VehicleState> Vehicles { get; private set; }

    /// <summary>Acts on the present state, and goes on to the next control step.</summary>
    public void Step(ExternalAction? action = null)
    {
        long endMs = TimeMs + Loop.Settings.Controller.PeriodMs;
        long reachedMs;
        if (Overlaps && action is null && Loop.CanActFirst(TimeMs))
        {
            Loop.ActFirst(TimeMs);
            reachedMs = AdvanceToNextEvent(endMs);
            Loop.DecideAfter(TimeMs);
        }
        else
        {
            Loop.Act(TimeMs, action);
            reachedMs = AdvanceToNextEvent(endMs);
        }

        // The plant is stepping meanwhile, so measuring and writing cost no time on a second core.
        Notify();
        while (reachedMs < endMs)
        {
            Loop.Deliver(reachedMs);
            reachedMs = AdvanceToNextEvent(endMs);
        }

        Sense(endMs);
    }

    /// <summary>Shows the observers the last state, if they have not seen it, and the commands still in flight.</summary>
    public void Finish()
    {
        Loop.Estimate();
        Loop.AbandonCommands();
        Notify();
    }

    private long AdvanceToNextEvent(long endMs)
    {
        long nextMs = Math.Min(Loop.NextDueMs, endMs);
        plant.Advance(Loop.Changes, nextMs);
        return nextMs;
    }

    private void Sense(long timeMs)
    {
        Vehicles = plant.Observe();
        TimeMs = timeMs;
        Loop.Hear(TimeMs, Vehicles.Span);
        if (!Overlaps)
        {
            Loop.Estimate();
        }
    }

    private void Notify()
    {
        bool isNew = shownMs != TimeMs;
        shownMs = TimeMs;
        if (Loop.Settings.Controller.Law.RunsOnBoard)
        {
            // Its commands never leave the car, so they are none of the link's.
            Loop.Settled.Clear();
        }

        try
        {
            foreach (ILoopObserver observer in observers)
            {
                observer.OnCommands(Loop.Settled);
                if (isNew)
                {
                    observer.OnStep(TimeMs, Vehicles.Span, Loop);
                }
            }
        }
        finally
        {
            Loop.Settled.Clear();
        }
    }
}
