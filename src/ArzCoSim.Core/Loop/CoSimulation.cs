using ArzCoSim.Roads;

namespace ArzCoSim.Loop;

/// <summary>Something that watches a co-simulation without changing it.</summary>
internal interface ILoopObserver
{
    /// <summary>Called once a control step, after the loop has acted on these vehicles.</summary>
    void OnStep(long timeMs, ReadOnlySpan<VehicleState> vehicles, ControlLoop loop);
}

/// <summary>Steps a plant and the loop together, jumping from event to event.</summary>
internal sealed class CoSimulation
{
    private readonly IPlant plant;
    private readonly ILoopObserver[] observers;

    /// <summary>Takes the plant at time 0 and senses it.</summary>
    public CoSimulation(IPlant plant, ControlLoop loop, params ILoopObserver[] observers)
    {
        (this.plant, Loop, this.observers) = (plant, loop, observers);
        Sense();
    }

    public ControlLoop Loop { get; }

    public long TimeMs { get; private set; }

    public ReadOnlyMemory<VehicleState> Vehicles { get; private set; }

    /// <summary>Acts on the present state, and goes on to the next control step.</summary>
    public void Step(ExternalAction? action = null)
    {
        long endMs = TimeMs + Loop.Settings.Controller.PeriodMs;
        Loop.Act(TimeMs, Vehicles.Span, action);
        long reachedMs = AdvanceToNextEvent(endMs);

        // The plant is stepping meanwhile, so measuring and writing cost no time on a second core.
        Notify();
        while (reachedMs < endMs)
        {
            Loop.Deliver(reachedMs);
            reachedMs = AdvanceToNextEvent(endMs);
        }

        TimeMs = endMs;
        Sense();
    }

    /// <summary>Shows the observers the last state and the commands still in flight.</summary>
    public void Finish()
    {
        Loop.AbandonCommands();
        Notify();
    }

    private long AdvanceToNextEvent(long endMs)
    {
        long nextMs = Math.Min(Loop.NextDueMs, endMs);
        plant.Advance(Loop.GapChanges, Loop.SpeedChanges, nextMs);
        return nextMs;
    }

    private void Sense()
    {
        Vehicles = plant.Observe();
        Loop.Sense(TimeMs, Vehicles.Span);
    }

    private void Notify()
    {
        foreach (ILoopObserver observer in observers)
        {
            observer.OnStep(TimeMs, Vehicles.Span, Loop);
        }

        Loop.Settled.Clear();
    }
}
