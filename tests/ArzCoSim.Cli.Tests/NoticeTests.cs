using System.IO.Enumeration;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace ArzCoSim.Cli.Tests;

public class NoticeTests
{
    // A lock file names neither the runtime nor what is only downloaded.
    private static readonly string[] Unlocked = [".NET", "Avalonia.Fonts.Inter"];

    private static readonly string[] Lines = Read("NOTICES.txt").Split('\n');
    private static readonly List<(string Packages, string Licence)> Listed =
    [
        .. Lines
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
            .Where(cells => cells.Length == 3)
            .Select(cells => (cells[0], cells[1])),
    ];
    private static readonly List<(string Name, string Version)> Locked =
    [
        .. JsonNode
            .Parse(Read("src/ArzCoSim.Cli/packages.lock.json"))["dependencies"]
            .AsObject()
            .SelectMany(framework => framework.Value.AsObject())
            .Where(package => (string)package.Value["type"] != "Project")
            .Select(package => (package.Key, (string)package.Value["resolved"])),
    ];

    [Fact]
    public void Notices_ListEachLockedPackage_WithTheLicenceThatItDeclares()
    {
        IEnumerable<string> stores = JsonNode
            .Parse(Read("artifacts/obj/ArzCoSim.Cli/project.assets.json"))["packageFolders"]
            .AsObject()
            .Select(store => store.Key);
        Assert.All(Locked, package =>
        {
            string id = package.Name.ToLowerInvariant();
            string nuspec = stores
                .Select(store => Path.Combine(store, id, package.Version, $"{id}.nuspec"))
                .First(File.Exists);
            Assert.Equal(
                XElement.Load(nuspec).Descendants().Single(element => element.Name.LocalName == "license").Value,
                Assert.Single(Listed, entry => Covers(entry.Packages, package.Name)).Licence
            );
        });
    }

    [Fact]
    public void Notices_ListNothingElse() =>
        Assert.Equal(
            Unlocked,
            Listed
                .Select(entry => entry.Packages)
                .Where(packages => !Locked.Exists(package => Covers(packages, package.Name)))
        );

    [Fact]
    public void Notices_HoldTheTextOfEachLicence() =>
        Assert.All(Listed, entry => Assert.Contains($"===== {entry.Licence} =====", Lines));

    private static bool Covers(string packages, string name) => FileSystemName.MatchesSimpleExpression(packages, name);

    private static string Read(string path) => File.ReadAllText(Path.Combine(Sandbox.Repository, path));
}
