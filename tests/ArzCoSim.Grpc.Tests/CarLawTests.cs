using ArzCoSim.Grpc.V1;
using Grpc.Core;

namespace ArzCoSim.Grpc.Tests;

/// <summary>Laws for single cars: a client's own, and one that the server was given.</summary>
public sealed class CarLawTests(CarLawTests.ServerWithLaws fixture) : IClassFixture<CarLawTests.ServerWithLaws>
{
    private readonly TestServer server = fixture.Server;

    [Theory]
    [InlineData(true, "on_board")]
    [InlineData(false, "at_roadside")]
    public async Task Simulate_WithAClientsAccelerations_GivesTheResultsOfTheSameLawInPython(bool isOnBoard, string law)
    {
        (string, string)[] settings = [("controller.start", "10 s"), ("link.uplink.delay", "0.5 s")];
        using var talk = server.Simulate();
        await talk.Ask(SimulationServiceTests.Open("", [.. settings, ("controller.law", law), ("law.headway", "2 s")]));
        Summary expected = (await talk.Ask(new() { Step = new() { Periods = 1000 } })).Summary;

        SimulateRequest open = SimulationServiceTests.Open("", [.. settings, ("controller.law", "external")]);
        open.Open.OnBoard = isOnBoard;
        await talk.Ask(open);
        SimulateResponse state = await talk.Ask(
            new()
            {
                Step = new() { Periods = 20 },
                IncludeCars = true,
            }
        );
        while (!state.Done)
        {
            Assert.All(state.Cars, car => Assert.Equal(isOnBoard ? 0 : 0.5, car.AgeS));
            var commands =
                from car in state.Cars
                let error = car.SpacingM - 4 - (2 * car.SpeedMps)
                select new CarCommand
                {
                    Id = car.Id,
                    AccelerationMps2 = (0.4 * (car.LeaderSpeedMps - car.SpeedMps)) + (0.1 * error),
                };
            state = await talk.Ask(
                new()
                {
                    Step = new() { Cars = new() { Commands = { commands } } },
                    IncludeCars = true,
                }
            );
        }

        Assert.DoesNotContain("No command", string.Concat(expected.Warnings));
        Assert.Equal(expected.Metrics.ToDictionary(), state.Summary.Metrics.ToDictionary());
    }

    [Theory]
    [InlineData(null, double.NaN, "acceleration_mps2 is not a number")]
    [InlineData("nobody", 0, "not a connected vehicle")]
    public async Task Simulate_WithACommandThatCannotServe_RefusesIt(string id, double value, string words)
    {
        using var talk = server.Simulate();
        await talk.Ask(SimulationServiceTests.Open("", ("controller.law", "external")));
        Car car = (
            await talk.Ask(
                new()
                {
                    Step = new() { Periods = 4 },
                    IncludeCars = true,
                }
            )
        ).Cars[0];
        var command = new CarCommand { Id = id ?? car.Id, AccelerationMps2 = value };
        await talk.Refuses(
            StatusCode.InvalidArgument,
            words,
            new SimulateRequest { Step = new() { Cars = new() { Commands = { command } } } }
        );
    }

    [Fact]
    public async Task Control_UnderTheServersCarLaw_GivesItsAccelerationWithinTheCarsLimit()
    {
        using var talk = server.Control();
        await talk.Ask(Setup("law.headway", "1 s"));
        Vehicle[] vehicles =
        [
            new()
            {
                Id = "near",
                PositionM = 100,
                SpeedMps = 10,
                Connected = true,
            },
            new()
            {
                Id = "first",
                PositionM = 125,
                SpeedMps = 11,
                Connected = true,
            },
        ];
        ControlResponse reply = await talk.Ask(
            new()
            {
                Vehicles = new() { TimeS = 0, Vehicles = { vehicles } },
            }
        );
        Assert.Equal(
            [("near", 0.4 + (0.1 * (20 - 4 - 10))), ("first", 2.6)],
            reply.Accelerations.Select(each => (each.Id, Math.Round(each.AccelerationMps2, 9)))
        );
    }

    [Fact]
    public async Task Control_WithAnUnknownParameter_RefusesIt()
    {
        using var talk = server.Control();
        await talk.Refuses(StatusCode.InvalidArgument, "Did you mean 'law.headway'", Setup("law.hedway", "1"));
    }

    private static ControlRequest Setup(string key, string value) =>
        new()
        {
            Setup = new()
            {
                Road = new() { LengthM = 1000 },
                Settings = { ["controller.law"] = "on_board", [key] = value },
            },
        };

    public sealed class ServerWithLaws : IDisposable
    {
        private const string Source = """
            import arzcosim
            def follow(state, headway=1.5):
                cars = state.cars
                return 0.4 * (cars.leader_speed - cars.speed) + 0.1 * (cars.spacing - 4 - headway * cars.speed)
            on_board = arzcosim.law(follow, name="on_board", per="car", gives="accelerations", on_board=True)
            at_roadside = arzcosim.law(on_board, name="at_roadside", on_board=False)
            """;

        private readonly Sandbox sandbox = new();

        public ServerWithLaws()
        {
            // Debian's numpy is for Debian's Python.
            Environment.SetEnvironmentVariable("ARZCOSIM_PYTHON", "/usr/bin/python3");
            string file = sandbox.Write("laws.py", Source);
            Server = new TestServer(["--laws", $"{file}:on_board,{file}:at_roadside"]);
        }

        public TestServer Server { get; }

        public void Dispose()
        {
            Server.Dispose();
            sandbox.Dispose();
        }
    }
}
