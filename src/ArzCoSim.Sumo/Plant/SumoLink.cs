using System.Net;
using ArzCoSim.Sumo.Options;
using ArzCoSim.Sumo.Processes;
using ArzCoSim.Sumo.Scenarios;
using ArzCoSim.Sumo.Traci;
using NLog;

namespace ArzCoSim.Sumo.Plant;

/// <summary>A SUMO that the user started, and our place among its clients.</summary>
internal sealed record Attachment(string Host, int Port, int Order);

/// <summary>A live SUMO, ours or the user's: its connection, its clock, and the way to leave it.</summary>
internal sealed class SumoLink : IDisposable
{
    private const int OldestApi = 20;

    // Loading a large network takes far longer than any step.
    private const int LoadingPatience = 10;

    private static readonly Version FirstWithFuelByMass = new(1, 14),
        FirstWithOptions = new(1, 14);
    private static readonly Logger Log = LogManager.GetCurrentClassLogger();

    private readonly SumoProcess? process;

    private SumoLink(TraciConnection connection, SumoProcess? process, int? order)
    {
        (Connection, this.process) = (connection, process);
        TimeSpan timeout = connection.Timeout;
        connection.Timeout *= LoadingPatience;
        if (order is { } place)
        {
            connection.Request.SetOrder(place);
            connection.Exchange().Status(TraciCommand.SetOrder);
        }

        connection.Request.Plain(TraciCommand.GetVersion);
        connection.Request.Get(TraciCommand.GetSimulation, TraciVariable.Time);
        connection.Request.Get(TraciCommand.GetSimulation, TraciVariable.StepLength);
        TraciReader reply = connection.Exchange();
        (int api, Version) = reply.Version();
        if (api < OldestApi)
        {
            throw new TraciException($"{Version} speaks TraCI {api}, and {OldestApi} or later is needed");
        }

        BeginMs = Clock.Milliseconds(reply.GetDouble(TraciCommand.GetSimulation, TraciVariable.Time));
        StepMs = Math.Max(1, Clock.Milliseconds(reply.GetDouble(TraciCommand.GetSimulation, TraciVariable.StepLength)));
        GivesFuelByMass =
            !(SumoInstallation.ParseVersion(Version) < FirstWithFuelByMass)
            && (!IsAttached || !SumoText.IsTrue(Option(ScenarioStage.FuelByVolume)));
        connection.Timeout = timeout;
        Log.Debug("Connected to {0} (TraCI {1}), with a step of {2} ms", Version, api, StepMs);
    }

    public TraciConnection Connection { get; }

    public string Version { get; }

    public long BeginMs { get; }

    public long StepMs { get; }

    /// <summary>Our own SUMO is made to, but one that the user started may give millilitres.</summary>
    public bool GivesFuelByMass { get; }

    /// <summary>Whether other clients may share this SUMO.</summary>
    public bool IsAttached => process is null;

    /// <summary>Known only for a SUMO of our own, and complete only after <see cref="Close"/>.</summary>
    public SumoWarnings? Warnings => process?.Log.Warnings;

    public static SumoLink Start(
        System.Diagnostics.ProcessStartInfo info,
        string logPath,
        TimeSpan timeout,
        CancellationToken cancellation
    )
    {
        var process = new SumoProcess(info, logPath);
        TraciConnection? connection = null;
        try
        {
            connection = process.Connect(timeout, cancellation);
            return new SumoLink(connection, process, order: null);
        }
        catch (Exception error) when (error is TraciException or OperationCanceledException)
        {
            Exception cause = error is TraciException failure
                ? new RunFailedException(process.Explain(failure), error)
                : error;
            connection?.Dispose();
            process.Dispose();
            throw cause;
        }
    }

    public static SumoLink Attach(Attachment to, TimeSpan timeout, CancellationToken cancellation)
    {
        TraciConnection? connection = null;
        try
        {
            connection = TraciDialer.Dial(new DnsEndPoint(to.Host, to.Port), timeout, () => false, cancellation);
            return new SumoLink(connection, null, to.Order);
        }
        catch (Exception error) when (error is TraciException or OperationCanceledException)
        {
            connection?.Dispose();
            throw error is TraciException
                ? new RunFailedException($"{to.Host}:{to.Port}: {error.Message}.", error)
                : error;
        }
    }

    /// <summary>The value with which SUMO runs; null if it is too old to tell.</summary>
    public string? Option(string name)
    {
        if (SumoInstallation.ParseVersion(Version) < FirstWithOptions)
        {
            return null;
        }

        Connection.Request.Get(
            TraciCommand.GetSimulation,
            TraciVariable.Option,
            System.Text.Encoding.UTF8.GetBytes(name)
        );
        return Connection.Exchange().GetString(TraciCommand.GetSimulation, TraciVariable.Option);
    }

    public RunFailedException Explain(TraciException failure) =>
        new(process?.Explain(failure) ?? $"{failure.Message}.", failure);

    /// <summary>Sends what is in the request and leaves in order, so that SUMO finishes its output files.</summary>
    public void Close(TimeSpan patience)
    {
        (Connection.Timeout, Connection.Cancellation) = (patience, CancellationToken.None);
        Connection.Request.EndMessage();
        Connection.Request.Plain(TraciCommand.Close);
        Connection.Send();
        while (Connection.Unanswered > 0)
        {
            Connection.Receive();
        }

        Connection.Dispose();
        process?.WaitForExit(patience);
        if (process?.Log.WriteFailure is { } failure)
        {
            throw failure;
        }
    }

    public void Dispose()
    {
        Connection.Dispose();
        process?.Dispose();
    }
}
