using System.Text;
using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Link;
using ArzCoSim.Loop;
using ArzCoSim.Roads;
using ArzCoSim.Sumo.BuiltIn;
using ArzCoSim.Sumo.Network;
using ArzCoSim.Sumo.Plant;
using ArzCoSim.Sumo.Processes;
using ArzCoSim.Sumo.Scenarios;
using ArzCoSim.Sumo.Traci;

namespace ArzCoSim.Sumo.Tests;

public class PlantTests
{
    private static readonly VehicleClass[] Classes =
    [
        new("manual", 0.8, "IDM", false, 1, 0, 5, 0, new Dictionary<string, string>()),
        new("acc", 0.2, "ACC", true, 1.5, 0, 5, 0, new Dictionary<string, string>()),
    ];

    [Theory]
    [InlineData(100)]
    [InlineData(4000)]
    [InlineData(1300)]
    public void GetTau_InSumo_ChangesExactlyOneDelayAfterTheCommandAndOnlyForAcc(long delayMs)
    {
        using var sandbox = new Sandbox();
        var sumo = new SumoInstallation(null);
        var folder = new ScenarioFolder(sandbox.Root, "ring", sumo);
        folder.WriteScaledRoad(400, 1000);
        using (RouteFile routes = folder.OpenRoutes(new VehicleMix(Classes, FleetOrder.Random, 1), 1))
        {
            routes.FillRing(["e0", "e1", "e2", "e3"], 400, laps: 3, speed: 5.5);
        }

        string sumocfg = folder.Sumocfg;
        var scenario = Scenario.Load(sumocfg, new InputFiles(), []);
        Stretch stretch = StretchBuilder.Build(
            scenario.Network,
            new StretchChoice([new("e0", ""), new("e3", "")], false),
            0
        );
        var settings = new LoopSettings
        {
            Controller = new ControllerSettings
            {
                Law = Laws.Baselines.Fixed,
                TimeGap = 2,
                StartMs = 2000,
            },
            Link = new LinkSettings { Downlink = new() { Delay = new ConstantDelay(delayMs / 1000.0) } },
        };
        using var link = SumoLink.Start(
            sumo.StartInfo("sumo", ["-c", sumocfg]),
            sandbox["sumo.log"],
            TimeSpan.FromMinutes(1),
            TestContext.Current.CancellationToken
        );
        var spy = new TauSpy(
            new SumoPlant(
                link,
                stretch,
                Equipment.OfTypes(scenario.Demand, [new("acc", "")], sumocfg),
                settings.Controller,
                0
            ),
            link.Connection
        );
        var simulation = new CoSimulation(spy, new ControlLoop(stretch.Road, settings));
        while (simulation.TimeMs < 9000)
        {
            simulation.Step();
        }

        Assert.Equal(6, spy.Seen.Count(vehicle => vehicle.IsConnected));
        Assert.Equal(
            spy.Seen.Where(vehicle => vehicle.IsConnected).Select(vehicle => vehicle.Id).Order(),
            spy.FirstChangeMs.Keys.Order()
        );
        Assert.All(spy.FirstChangeMs.Values, timeMs => Assert.Equal(2000 + delayMs, timeMs));
    }

    [Theory]
    [InlineData("Even", "A....A....A....A....")]
    [InlineData("Platoons", "AA........AA........")]
    public void Arrange_InOrder_SpacesTheConnectedVehicles(string order, string expected) =>
        Assert.Equal(
            expected,
            string.Concat(
                new VehicleMix(Classes, Enum.Parse<FleetOrder>(order), 2)
                    .Arrange(20, new Random(1))
                    .Select(kind => kind.IsConnected ? 'A' : '.')
            )
        );

    /// <summary>Takes SUMO through every single step, and asks it for each vehicle's tau before the step is driven.</summary>
    private sealed class TauSpy(SumoPlant plant, TraciConnection connection) : IPlant
    {
        private long timeMs;

        public VehicleState[] Seen { get; private set; } = [];

        public Dictionary<string, long> FirstChangeMs { get; } = [];

        public bool HasEnded => plant.HasEnded;

        public ReadOnlyMemory<VehicleState> Observe() => Seen = plant.Observe().ToArray();

        public void Advance(List<VehicleCommand> changes, long untilMs)
        {
            for (; timeMs < untilMs; changes = [])
            {
                plant.Advance(changes, timeMs);
                connection.Request.EndMessage();
                connection.Request.Plain(TraciCommand.GetVersion);
                Array.ForEach(Seen, vehicle =>
                    connection.Request.Get(
                        TraciCommand.GetVehicle,
                        TraciVariable.Tau,
                        Encoding.UTF8.GetBytes(vehicle.Id)
                    )
                );
                TraciReader reply = connection.Exchange();
                reply = connection.Unanswered > 0 ? connection.Receive() : reply;
                reply.Version();
                foreach (VehicleState vehicle in Seen)
                {
                    if (reply.GetDouble(TraciCommand.GetVehicle, TraciVariable.Tau) != vehicle.OwnGap)
                    {
                        FirstChangeMs.TryAdd(vehicle.Id, timeMs);
                    }
                }

                plant.Advance([], timeMs += 100);
            }
        }
    }
}
