namespace ArzCoSim.Sumo.Scenarios;

internal enum FileRole
{
    None,

    /// <summary>More XML that SUMO loads, and that may name files in its turn.</summary>
    XmlInput,

    OtherInput,

    Output,
}

/// <summary>Knows which attributes in SUMO's XML name a file.</summary>
internal static class FileReferences
{
    /// <summary>The role of the attribute that the reader is on.</summary>
    public static FileRole RoleOf(string element, SumoXml xml) =>
        xml.Reader.Value.Length == 0
            ? FileRole.None
            : xml.Reader.LocalName switch
            {
                "href" when element == "include" => FileRole.XmlInput,
                "file" when element is "rerouter" or "variableSpeedSign" or "calibrator" => FileRole.XmlInput,
                "edgesFile" or "imgFile" => FileRole.OtherInput,

                // Any other file is taken for an output, so that an element we do not know cannot write beside its own file.
                "file" or "output" => OutputUnlessDiscarded(xml.Reader.Value),
                "dest" when element == "timedEvent" => OutputUnlessDiscarded(xml.Reader.Value),
                "value" when element == "param" && xml["key"] is { } key && IsOutputParameter(key) =>
                    OutputUnlessDiscarded(xml.Reader.Value),
                _ => FileRole.None,
            };

    public static bool IsOutputParameter(string key) =>
        key == "file" || key.EndsWith(".file", StringComparison.Ordinal);

    public static bool IsDiscarded(string output) => output is "NUL" or "nul" or "/dev/null";

    private static FileRole OutputUnlessDiscarded(string output) =>
        IsDiscarded(output) ? FileRole.None : FileRole.Output;
}
