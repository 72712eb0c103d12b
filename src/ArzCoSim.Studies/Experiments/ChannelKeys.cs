using ArzCoSim.Input;
using ArzCoSim.Input.Tables;
using ArzCoSim.Input.Traces;
using ArzCoSim.Link;
using static ArzCoSim.Input.Parse;

namespace ArzCoSim.Studies.Experiments;

/// <summary>The keys that the uplink and the downlink share, and the channel that they describe.</summary>
internal sealed class ChannelKeys(string prefix)
{
    private static readonly Func<Node, double> Lag = Time(0, 3600);

    public Key<double?> Delay { get; } = Keys.Add($"{prefix}.delay", "auto", Optional(Lag));

    public Key<string> Distribution { get; } =
        Keys.Add($"{prefix}.distribution", "constant", OneOf("constant", "uniform", "normal", "log-normal", "gamma"));

    public Key<double?> Spread { get; } = Keys.Add($"{prefix}.spread", "none", Optional(Lag));

    public Key<double?> Min { get; } = Keys.Add($"{prefix}.min", "none", Optional(Lag));

    public Key<double?> Max { get; } = Keys.Add($"{prefix}.max", "none", Optional(Lag));

    public Key<double> Shape { get; } = Keys.Add($"{prefix}.shape", "2", In(Quantity.Number, 0.1, 1000));

    public Key<ScheduledDelay?> Schedule { get; } = Keys.Add($"{prefix}.schedule", "none", ReadSchedule);

    public Key<string?> Trace { get; } = Keys.AddPath($"{prefix}.trace");

    public Key<string?> TraceColumn { get; } = Keys.Add($"{prefix}.trace_column", "auto", OptionalText);

    public Key<string> TraceUnit { get; } =
        Keys.Add($"{prefix}.trace_unit", "auto", OneOf("auto", "s", "ms", "us", "ns"));

    public Key<double?> TraceInterval { get; } =
        Keys.Add($"{prefix}.trace_interval", "auto", Optional(Time(1e-6, 3600)));

    public Key<string?> TraceTimeColumn { get; } = Keys.Add($"{prefix}.trace_time_column", "auto", OptionalText);

    public Key<string> TraceTimeUnit { get; } =
        Keys.Add($"{prefix}.trace_time_unit", "auto", OneOf("auto", "s", "ms", "us", "ns", "min", "h"));

    public Key<string?> TraceTimeFormat { get; } =
        Keys.Add($"{prefix}.trace_time_format", "auto", OptionalOneOf(StampFormat.Names));

    public Key<string?> TraceLost { get; } = Keys.Add($"{prefix}.trace_lost", "auto", OptionalText);

    public Key<double> Loss { get; } = Keys.Add($"{prefix}.loss", "0%", Share());

    public Key<double?> Burst { get; } = Keys.Add($"{prefix}.burst", "none", Optional(Time(0.05, 3600)));

    public Key<IReadOnlyList<Outage>> Outages { get; } = Keys.Add($"{prefix}.outages", "none", ListOf(ReadOutage));

    /// <summary>Whether the long form gives a delay of its own.</summary>
    public bool GivesDelay(Experiment experiment) =>
        experiment.Has(Delay) || experiment.Has(Trace) || experiment.Has(Schedule) || experiment.Has(Max);

    /// <summary>The channel. <paramref name="shortDelay"/> (s) holds where the long form gives none.</summary>
    public ChannelSettings Read(Experiment experiment, double shortDelay, double period) =>
        new()
        {
            Delay = ReadDelay(experiment, shortDelay, period),
            Loss = experiment.Get(Loss),
            Burst = experiment.Get(Burst) ?? 0,
            Outages = experiment.Get(Outages),
        };

    private static ScheduledDelay? ReadSchedule(Node node)
    {
        var entries = ListOf(item =>
            item.Fields("at", "delay") is { Count: 2 } fields
                ? (At: Time()(fields["at"]), Delay: Lag(fields["delay"]))
                : throw item.Error("an entry of a schedule needs both 'at' and 'delay'")
        )(node);
        return entries.Count == 0 ? null
            : entries.Zip(entries.Skip(1)).All(pair => pair.First.At < pair.Second.At)
                ? new ScheduledDelay([.. entries.Select(entry => entry.At)], [.. entries.Select(entry => entry.Delay)])
            : throw node.Error("the times of a schedule must rise");
    }

    private static Outage ReadOutage(Node node)
    {
        Dictionary<string, Node> fields = node.Fields("from", "until", "start", "end");
        Func<Node, double> position = In(Quantity.Length, -1e6, 1e6);
        var outage = new Outage(
            Bound("from", Time(), double.NegativeInfinity),
            Bound("until", Time(), double.PositiveInfinity),
            Bound("start", position, double.NegativeInfinity),
            Bound("end", position, double.PositiveInfinity)
        );
        return outage.From < outage.Until && outage.Start < outage.End
            ? outage
            : throw node.Error("this outage ends before it begins");

        double Bound(string name, Func<Node, double> read, double open) =>
            fields.TryGetValue(name, out Node? value) ? read(value) : open;
    }

    private DelayModel ReadDelay(Experiment experiment, double shortDelay, double period)
    {
        string kind =
            experiment.Has(Trace) ? "trace"
            : experiment.Has(Schedule) ? "schedule"
            : experiment.Get(Distribution);
        Key[] ofTrace =
        [
            TraceColumn,
            TraceUnit,
            TraceInterval,
            TraceTimeColumn,
            TraceTimeUnit,
            TraceTimeFormat,
            TraceLost,
        ];
        Key[] taken = kind switch
        {
            "trace" => [Trace, .. ofTrace],
            "schedule" => [Schedule],
            "uniform" => [Distribution, Min, Max],
            "gamma" => [Distribution, Delay, Min, Shape],
            "constant" => [Distribution, Delay],
            _ => [Distribution, Delay, Spread],
        };
        Key[] all = [Delay, Distribution, Spread, Min, Max, Shape, Schedule, .. ofTrace];
        if (all.Except(taken).FirstOrDefault(experiment.Has) is { } unused)
        {
            throw experiment.Error(
                unused,
                $"it has no effect on a {kind} delay, which takes {string.Join(", ", taken.Select(key => key.Name[(prefix.Length + 1)..]))}"
            );
        }

        double mean = experiment.Get(Delay) ?? shortDelay,
            min = experiment.Get(Min) ?? 0;
        return kind switch
        {
            "trace" => new TraceFile(
                experiment.Get(Trace)!,
                prefix,
                experiment.Get(TraceColumn),
                experiment.Has(TraceUnit) ? experiment.Get(TraceUnit) : null,
                experiment.Get(TraceInterval)
            )
            {
                TimeColumn = experiment.Get(TraceTimeColumn),
                TimeUnit = experiment.Has(TraceTimeUnit) ? experiment.Get(TraceTimeUnit) : null,
                TimeFormat = experiment.Get(TraceTimeFormat),
                LostMark = experiment.Get(TraceLost),
            }.Read(period),
            "schedule" => experiment.Get(Schedule)!,
            "constant" => new ConstantDelay(mean),
            "uniform" => Needed(Max) >= min
                ? new UniformDelay(min, Needed(Max))
                : throw experiment.Error(Max, $"it is below {Min.Name}"),
            "normal" => new NormalDelay(mean, Needed(Spread)),
            _ when mean <= min => throw experiment.Error(
                Distribution,
                $"a {kind} delay needs a mean ({Delay.Name}) above {Quantity.Time.Show(min)}"
            ),
            "gamma" => new GammaDelay(min, mean, experiment.Get(Shape)),
            _ => new LogNormalDelay(mean, Needed(Spread)),
        };

        double Needed(Key<double?> key) =>
            experiment.Get(key) ?? throw experiment.Error(Distribution, $"a {kind} delay needs {key.Name}");
    }
}
