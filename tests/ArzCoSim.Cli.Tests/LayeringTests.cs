using System.Reflection;
using System.Text.RegularExpressions;
using NetArchTest.Rules;

namespace ArzCoSim.Cli.Tests;

public class LayeringTests
{
    // Each may use those in the rows above it, and none beside or below.
    private static readonly string[][] Projects =
    [
        ["Core"],
        ["Input", "Sumo"],
        ["Studies"],
        ["Reports"],
        ["Grpc"],
        ["Cli"],
    ];
    private static readonly string[][] CoreFolders =
    [
        ["Roads", "Model"],
        ["Estimation", "Actuation"],
        ["Prediction"],
        ["Control", "Link"],
        ["Planning"],
        ["Laws", "Loop", "Theory"],
        ["Metrics", "Pde"],
        ["Identification"],
    ];

    private static Types Core => Types.InAssembly(typeof(IGapLaw).Assembly);

    [Fact]
    public void Projects_ReferenceOnlyThoseAboveThem()
    {
        Assert.Equal(
            FoldersIn("src").Where(name => name != "python"),
            Projects.SelectMany(row => row).Select(name => $"ArzCoSim.{name}").Order()
        );
        foreach ((string project, string[] barred) in Barred(Projects))
        {
            Assert.Empty(
                Assembly
                    .Load($"ArzCoSim.{project}")
                    .GetReferencedAssemblies()
                    .Select(other => other.Name)
                    .Intersect(barred)
            );
        }
    }

    [Fact]
    public void CoreFolders_UseOnlyThoseAboveThem()
    {
        Assert.Equal(FoldersIn("src/ArzCoSim.Core"), CoreFolders.SelectMany(row => row).Order());
        foreach ((string folder, string[] barred) in Barred(CoreFolders).Where(each => each.Barred.Length > 0))
        {
            Assert.Empty(Users(Core.That().ResideInNamespace($"ArzCoSim.{folder}").And(), barred));
        }

        // The search does find a use that is there.
        Assert.NotEmpty(Users(Core.That().ResideInNamespace("ArzCoSim.Loop").And(), "ArzCoSim.Control"));
    }

    [Fact]
    public void Core_TouchesNoFileSocketOrProcess() =>
        Assert.Empty(Users(Core.That(), "System.IO", "System.Net", "System.Diagnostics.Process"));

    [Fact]
    public void Source_OutsideTheLaws_NeverAsksWhichLawItIs()
    {
        string names = string.Join('|', Laws.LawRegistry.All.Select(law => law.Name).Except(["none"]));
        var asks = new Regex(
            $"(==|!=|\\bis|\\bor) (\"({names})\"|(Predictor|Baselines|FollowerStopper|PiSaturation|SpeedPlanner)\\.(Law|None|Fixed|Matched|Uncompensated)\\b)"
        );
        Assert.Matches(asks, "if (law.Name == \"predictor\")");
        Assert.Empty(
            from file in Directory.EnumerateFiles(
                Path.Combine(Sandbox.Repository, "src"),
                "*.cs",
                SearchOption.AllDirectories
            )
            from line in File.ReadLines(file)
            where asks.IsMatch(line)
            select $"{Path.GetFileName(file)}: {line.Trim()}"
        );
    }

    private static IEnumerable<string> Users(Predicate types, params string[] used) =>
        types.HaveDependencyOnAny(used).GetTypes().Select(type => type.FullName);

    private static IEnumerable<string> FoldersIn(string folder) =>
        Directory.GetDirectories(Path.Combine(Sandbox.Repository, folder)).Select(Path.GetFileName).Order();

    private static IEnumerable<(string Name, string[] Barred)> Barred(string[][] rows) =>
        rows.SelectMany(
            (row, i) =>
                row.Select(name =>
                    (
                        name,
                        rows[i..]
                            .SelectMany(later => later)
                            .Except([name])
                            .Select(other => $"ArzCoSim.{other}")
                            .ToArray()
                    )
                )
        );
}
