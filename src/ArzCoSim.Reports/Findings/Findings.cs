namespace ArzCoSim.Reports;

internal sealed record FindingTable(string[] Header, List<string[]> Rows);

/// <summary>The answer to a study, in words and small tables. The terminal and the top of the report both show it.</summary>
internal sealed record Findings(List<string> Sentences, List<FindingTable> Tables, List<string> Warnings);
