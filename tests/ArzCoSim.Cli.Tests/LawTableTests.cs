using ArzCoSim.Control;
using ArzCoSim.Laws;

namespace ArzCoSim.Cli.Tests;

public class LawTableTests
{
    private static readonly Dictionary<string, (string Sees, string Gives, string Runs)> Rows = File.ReadLines(
            Path.Combine(Sandbox.Repository, "docs", "laws.md")
        )
        .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
        .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
        .ToDictionary(cells => cells[1].Trim('`'), cells => (cells[2], cells[3], cells[4]));

    [Fact]
    public void Table_ListsEveryLaw_AndNoOther() =>
        Assert.Equal(LawRegistry.All.Select(law => law.Name).Order(), Rows.Keys.Order());

    [Fact]
    public void Table_SaysOfEachLaw_WhatItDeclares() => Assert.All(LawRegistry.All, law =>
        {
            (string sees, string gives, string runs) = Rows[law.Name];
            Assert.Equal(law.SeesCars || law.AwaitsClient, sees.StartsWith("Cars", StringComparison.Ordinal));
            Assert.Equal(OutputOf(law), gives, ignoreCase: true);
            Assert.Equal((law.UsesLink, law.RunsOnBoard), (runs == "Roadside", runs == "On board"));
        });

    private static string OutputOf(Law law) =>
        law switch
        {
            { Gives: null } => "nothing",
            { AwaitsClient: true } => "any",
            _ => $"{law.Gives.Name}s",
        };
}
