using System.Text.Json;
using ArzCoSim.Actuation;
using ArzCoSim.Metrics;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Sumo.Plant;

namespace ArzCoSim.Studies.Tests;

public sealed class SpeedModeTests : OwnFilesFixture
{
    private const int Default = 31,
        Ours = 30,
        Theirs = 23;

    [Theory]
    [InlineData(true, new[] { Default, Ours, Theirs }, new[] { Default, Ours, Default })]
    [InlineData(false, new[] { Default, Theirs }, new[] { Default })]
    public void Mode_ThatAnotherClientSetBeforeOrUnderALaw_Stays(bool accelerates, int[] late, int[] untouched)
    {
        const string Demand = """
            <vType id='mine'/><route id='r' edges='main wide'/>
            <vehicle id='early' type='mine' route='r' depart='0' departPos='130'/>
            <vehicle id='late' type='mine' route='r' depart='0' departPos='70'/>
            <vehicle id='untouched' type='mine' route='r' depart='0' departPos='10'/>
            """;
        Experiment experiment = Scenario(Demand, "<step-length v='0.1'/><end v='20'/>")
            .With("vehicles.acc_types", "[mine]")
            .With("controller.start", "1 s")
            .With("duration", "10 s")
            .Under(ConstantLaw.Of(accelerates ? CommandKind.Acceleration : CommandKind.Speed, 1, isOnBoard: true));
        int port = Child.FreePort();
        string script = Path.Combine(Sandbox.Repository, "tests", "ArzCoSim.Studies.Tests", "speed_mode_client.py");
        using var sumo = new Child(Sandbox["s"], $"sumo -c s.sumocfg --remote-port {port} --num-clients 2".Split(' '));
        using var client = new Child(Sandbox.Root, ["/usr/bin/python3", script, $"{port}"]);
        RunSession.Execute(
            experiment,
            new RunOptions { Folder = Sandbox["run"], Attach = new Attachment("127.0.0.1", port, 2) }
        );

        Assert.True(client.ExitCode == 0, client.Errors);
        var modes = JsonSerializer.Deserialize<Dictionary<string, int[]>>(client.Output.Trim().Split('\n')[^1]);
        Assert.Equal([Theirs], modes["early"]);
        Assert.Equal(late, modes["late"]);
        Assert.Equal(untouched, modes["untouched"]);
        Assert.True(StoredRun.Open(Sandbox["run"])[MetricSet.SpeedMean] > (accelerates ? 3 : 0.5));
    }
}
