using System.Text.Json.Nodes;
using ArzCoSim.Control;

namespace ArzCoSim.Studies.UserLaws;

/// <summary>A Python law as its process offers it. The twin of src/python/arzcosim/_offer.py.</summary>
/// <remarks>Each run gets a process of its own: a fork from a host's socket, or a fresh Python that is sent a pickle.</remarks>
internal sealed class HostedLaw(JsonNode offer)
{
    // A JsonNode is not safe to read on several threads, so all is read here.
    private readonly string? socket = (string?)offer["socket"];
    private readonly string[] command = [.. offer["command"]?.AsArray().GetValues<string>() ?? []];
    private readonly Dictionary<string, string>? variables = VariablesOf(offer["environment"]);

    public string Name { get; } = (string)offer["name"]!;

    public string? Pickle { get; } = (string?)offer["pickle"];

    public static Dictionary<string, string>? VariablesOf(JsonNode? environment) =>
        environment?.AsObject().ToDictionary(each => each.Key, each => (string)each.Value!);

    public Law Declare() =>
        new(LawName.Check(Name), UserLaw.KindOf(Enum.Parse<LawOutput>((string)offer["gives"]!, ignoreCase: true)))
        {
            IsUsers = true,
            Site = (bool)offer["on_board"]! ? LawSite.OnBoard : LawSite.Roadside,
            Sees = (string?)offer["per"] == "car" ? LawInput.Cars : LawInput.Fields,
            Create = road => new LawConnection(this, road),
            IsTrimmed = (bool)offer["trim"]!,
            IsFaded = (bool)offer["fade"]!,
            Parameters =
            [
                .. offer["parameters"]!
                    .AsArray()
                    .Select(each => new LawParameter(
                        (string)each!["name"]!,
                        Enum.Parse<ParameterKind>((string)each["kind"]!, ignoreCase: true),
                        (string)each["default"]!
                    )),
            ],
            Fingerprint = (string?)offer["fingerprint"] ?? "",
        };

    public LawWorker StartWorker() => socket is null ? LawWorker.Start(command, variables) : LawWorker.Fork(socket);
}
