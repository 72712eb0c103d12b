using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ArzCoSim.Grpc.V1;
using ArzCoSim.Studies.Runs;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Reflection.V1;
using static ArzCoSim.Grpc.Tests.SimulationServiceTests;

namespace ArzCoSim.Grpc.Tests;

public class SafetyTests
{
    private static readonly ControlRequest Road = new() { Setup = new() { Road = new() { LengthM = 500 } } };

    [Fact]
    public async Task Root_ByAnyPathThatAClientCanName_IsNotLeft()
    {
        using var server = new TestServer();
        Sandbox files = server.Sandbox;
        files.Write("outside/secret.yaml", "version: 1");
        files.Write("outside/more.xml", "<additional/>");
        File.CreateSymbolicLink(files["root/link.yaml"], files["outside/secret.yaml"]);
        Directory.CreateSymbolicLink(files["root/door"], "../outside");
        File.Copy(Sandbox.Game("ramp/ramp.net.xml"), files["root/ramp.net.xml"]);
        SimulateRequest With(string name, string options, string additional = "")
        {
            files.Write($"root/{name}.add.xml", $"<additional>{additional}</additional>");
            files.Write(
                $"root/{name}.sumocfg",
                $"<configuration><net-file value='ramp.net.xml'/><a value='{name}.add.xml'/><end value='5'/>{options}</configuration>"
            );
            return new()
            {
                Open = new()
                {
                    Experiment = "ring",
                    Folder = name,
                    Settings = { ["scenario.sumocfg"] = $"{name}.sumocfg" },
                },
            };
        }

        List<string> before = Sandbox.Listing(files["outside"]);
        SimulateRequest[] refused =
        [
            new() { Open = new() { Experiment = "../outside/secret.yaml" } },
            new() { Open = new() { Experiment = files["outside/secret.yaml"] } },
            new() { Open = new() { Experiment = "link.yaml" } },
            Open("../outside/run"),
            Open("door/run"),
            Open("../root-twin"),
            Open("", ("link.downlink.trace", "door/secret.yaml")),
            Open("", ("vehicles.mix", "../outside/secret.yaml")),
            Open("", ("controller.model", "link.yaml")),
            Open("", ("sumo.binary", "ramp.net.xml")),
            Open("", ("sumo", "{args: [--version]}")),
            With("a", "<r value='door/more.xml'/>"),
            With("b", "<r value='%2e%2e/outside/more.xml'/>"),
            With("c", "<save-state.suffix value='/../x'/>"),
            With("d", "", "<include href='../outside/more.xml'/>"),
            With("e", "", "<edgeData id='x' file='x.xml' edgesFile='door/secret.yaml'/>"),
        ];
        foreach (SimulateRequest request in refused)
        {
            using var talk = server.Simulate();
            await talk.Refuses(StatusCode.PermissionDenied, "server", request);
        }

        // Outputs that point outside are not refused, but written in the run folder.
        using var writer = server.Simulate();
        await writer.Ask(
            With(
                "f",
                $"<summary value='{files["outside/summary.xml"]}'/><output-prefix value='up'/>",
                "<edgeData id='x' file='../outside/edges.xml'/>"
            )
        );
        Assert.True((await writer.Ask(new() { Step = new() { Periods = 99 } })).Done);
        Assert.All((string[])["summary.xml", "edges.xml"], name =>
            Assert.True(File.Exists(files[$"root/f/sumo/{name}"]))
        );
        Assert.Equal(before, Sandbox.Listing(files["outside"]));
    }

    [Fact]
    public async Task Limits_OnStreamsAndIdleTime_AreKept()
    {
        using var server = new TestServer(["--max-streams", "1", "--idle-timeout", "8 s"]);
        using var first = server.Control();
        await first.Ask(Road);
        using var second = server.Control();
        await second.Refuses(StatusCode.ResourceExhausted, "1 streams", Road);
        Assert.Equal(StatusCode.DeadlineExceeded, (await Assert.ThrowsAsync<RpcException>(first.Listen)).StatusCode);
        using var third = server.Control();
        Assert.Equal(500, (await third.Ask(Road)).Road.LengthM);
    }

    [Fact]
    public async Task Sigterm_WithARunOpen_ClosesItAndTellsTheClient()
    {
        using var server = new TestServer();
        using var talk = server.Simulate();
        await talk.Ask(Open("open"));
        await talk.Ask(new() { Step = new() { Periods = 50 } });
        Child.Signal(server.Process.Id, "TERM");
        Assert.Equal(
            "the server is shutting down",
            (await Assert.ThrowsAsync<RpcException>(talk.Listen)).Status.Detail
        );
        Assert.Equal(0, server.Process.ExitCode);
        Assert.Equal(
            ("interrupted", 25),
            (
                RunSummary.Load(server.Sandbox["root/open"]).Status,
                RunSummary.Load(server.Sandbox["root/open"]).SimulatedS
            )
        );
        Assert.Empty(server.SumosIn("open"));
    }

    [Fact]
    public async Task TlsAndToken_WhenSet_AdmitOnlyTheTokensHolder()
    {
        using var keys = new Sandbox();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 certificate = new CertificateRequest(
            "CN=localhost",
            key,
            HashAlgorithmName.SHA256
        ).CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
        string token = Guid.NewGuid().ToString();
        var handler = new SocketsHttpHandler
        {
            UseProxy = false,
            SslOptions =
            {
                RemoteCertificateValidationCallback = (_, shown, _, _) =>
                    shown.GetCertHashString() == certificate.Thumbprint,
            },
        };
        using var server = new TestServer(
            [
                "--cert",
                keys.Write("cert.pem", certificate.ExportCertificatePem()),
                "--key",
                keys.Write("key.pem", key.ExportPkcs8PrivateKeyPem()),
                "--token-file",
                keys.Write("token", token + "\n"),
            ],
            handler
        );
        Assert.Equal("https", server.Address.Scheme);
        using var heldOut = server.Control(new Metadata { { "authorization", "Bearer wrong" } });
        await heldOut.Refuses(StatusCode.Unauthenticated, "token", Road);
        using var holder = server.Control(new Metadata { { "authorization", $"Bearer {token}" } });
        Assert.Equal(0.5, (await holder.Ask(Road)).PeriodS);
    }

    [Fact]
    public async Task HealthAndReflection_OnARunningServer_NameTheServices()
    {
        using var server = new TestServer();
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        HealthCheckResponse health = await new Health.HealthClient(server.Channel).CheckAsync(
            new() { Service = "arzcosim.v1.ControllerService" },
            cancellationToken: cancellation
        );
        Assert.Equal(HealthCheckResponse.Types.ServingStatus.Serving, health.Status);
        using var reflection = new Talk<ServerReflectionRequest, ServerReflectionResponse>(
            new ServerReflection.ServerReflectionClient(server.Channel).ServerReflectionInfo(
                cancellationToken: cancellation
            )
        );
        Assert.Superset(
            new HashSet<string> { "arzcosim.v1.ControllerService", "arzcosim.v1.SimulationService" },
            (await reflection.Ask(new() { ListServices = "" }))
                .ListServicesResponse.Service.Select(service => service.Name)
                .ToHashSet()
        );
    }
}
