namespace ArzCoSim.Control;

/// <summary>What a parameter takes. <see cref="Any"/> is nothing, a switch, a number or else text.</summary>
internal enum ParameterKind
{
    Number,
    Numbers,
    Switch,
    Text,
    Path,
    Any,
}

/// <summary>A setting of a user's law: the key <c>law.NAME</c>, with its default as a user would write it.</summary>
internal sealed record LawParameter(string Name, ParameterKind Kind, string Default);
