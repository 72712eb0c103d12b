using ArzCoSim.Control;
using ArzCoSim.Sumo.Plant;

namespace ArzCoSim.Studies.Runs;

/// <summary>How a run is carried out. What it is, the experiment says.</summary>
internal sealed record RunOptions
{
    public required string Folder { get; init; }

    /// <summary>Whether an earlier run's files in the folder may be replaced.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Whether the run's log also goes to the console.</summary>
    public bool Echo { get; init; }

    /// <summary>Whether the outputs that SUMO's arguments name are also put where they say. A study's runs would share those files.</summary>
    public bool HandsOverOutputs { get; init; }

    /// <summary>False spares a run on SUMO the work of its tables, where nobody will read them.</summary>
    public bool KeepsTables { get; init; } = true;

    public bool Gui { get; init; }

    public Attachment? Attach { get; init; }

    /// <summary>Whether a client steps the run, and so can be its external law.</summary>
    public bool HasClient { get; init; }

    /// <summary>False keeps to one thing at a time: SUMO waits for the law, and is asked for no vehicle that it has not listed.</summary>
    public bool Overlaps { get; init; } = true;

    /// <summary>Called with each batch of TraCI messages that SUMO is sent.</summary>
    public Action<ReadOnlySpan<byte>>? OnRequest { get; init; }

    /// <summary>Called at each control step, after the controller has decided.</summary>
    public Action<FieldController>? OnControlStep { get; init; }

    /// <summary>Called after each control step with the time reached and the duration, s.</summary>
    public Action<double, double>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }
}
