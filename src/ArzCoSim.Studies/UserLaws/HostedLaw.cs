using ArzCoSim.Actuation;
using ArzCoSim.Control;

namespace ArzCoSim.Studies.UserLaws;

/// <summary>A Python law whose host listens on a local socket, and gives each connection a fresh process.</summary>
internal sealed record HostedLaw(
    string Name,
    string Socket,
    bool GivesSpeeds,
    bool IsTrimmed,
    bool IsFaded,
    string Fingerprint
)
{
    public Law Declare() =>
        new(LawName.Check(Name), GivesSpeeds ? CommandKind.Speed : CommandKind.Gap)
        {
            Create = road => new LawConnection(this, road),
            IsTrimmed = IsTrimmed,
            IsFaded = IsFaded,
            Fingerprint = Fingerprint,
        };
}
