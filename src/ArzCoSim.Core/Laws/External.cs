using ArzCoSim.Actuation;
using ArzCoSim.Control;

namespace ArzCoSim.Laws;

/// <summary>The place of a law from outside: a gRPC client's own commands, or a program's nameless law.</summary>
internal static class External
{
    public static readonly Law Law = new("external", CommandKind.Gap) { IsUsers = true };
}
