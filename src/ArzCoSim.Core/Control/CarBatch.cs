using System.Runtime.InteropServices;

namespace ArzCoSim.Control;

/// <summary>The controlled cars on the stretch that a law knows of, and its commands for them.</summary>
internal sealed class CarBatch
{
    private readonly List<CarView> views = [];
    private readonly List<double?> output = [];
    private readonly List<LawMemory> memories = [];

    /// <summary>Time since the scenario's begin, s.</summary>
    public double Time { get; private set; }

    /// <summary>How long a command takes to reach a car, as far as the controller knows, s.</summary>
    public double CommandDelay { get; private set; }

    /// <summary>How long ago the traffic was as the lanes' fields show it, s.</summary>
    public double FieldAge { get; private set; }

    /// <summary>What the trim adds to every gap, s.</summary>
    public double Trim { get; set; }

    /// <summary>What the recovery lends every gap, s.</summary>
    public double Loan { get; set; }

    public double GapOffset => Trim + Loan;

    public ReadOnlySpan<CarView> Views => CollectionsMarshal.AsSpan(views);

    /// <summary>Where the law writes a gap (s), a speed (m/s) or an acceleration (m/s²) for each car. Null sends nothing.</summary>
    public Span<double?> Output => CollectionsMarshal.AsSpan(output);

    /// <summary>On board only: the mean speed (m/s) of one of these cars and the vehicles ahead of it, up to a number in all.</summary>
    public Func<int, int, double>? MeanSpeedAhead { get; set; }

    /// <summary>Where the law keeps what it knows of a car. It goes when the car does.</summary>
    public LawMemory MemoryOf(int car) => memories[car];

    public void Clear(double time, double commandDelay, double fieldAge)
    {
        (Time, CommandDelay, FieldAge) = (time, commandDelay, fieldAge);
        views.Clear();
        output.Clear();
        memories.Clear();
    }

    public void Add(in CarView view, LawMemory memory)
    {
        views.Add(view);
        output.Add(null);
        memories.Add(memory);
    }
}

internal sealed class LawMemory
{
    public object? State { get; set; }
}
