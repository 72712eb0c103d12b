namespace ArzCoSim.Studies.Tests;

/// <summary>These also run on the Windows build, whose disks ignore case and whose open files cannot be replaced.</summary>
public sealed class ReplacedFileTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("Case/sumo")]
    [InlineData("case/SUMO")]
    [InlineData("Case/su")]
    [InlineData("Other/../Case/sumo/")]
    public void AnyLiesIn_AFolderOfAnySpelling_TellsWhetherDeletingItTakesTheFile(string folder)
    {
        string scenario = sandbox.Write("Case/sumo/a.sumocfg", "");
        var files = new Sumo.InputFiles();
        files.Resolve(scenario, sandbox.Root, "here");
        bool isFeared = files.AnyLiesIn(sandbox[folder]);
        HeldFile.Delete(Directory.CreateDirectory(sandbox[folder]).FullName);
        Assert.Equal(!File.Exists(scenario), isFeared);
    }

    [Fact]
    public void Root_InAnotherCase_AdmitsAFileIfItIsTheSameFolder()
    {
        string file = sandbox.Write("Root/a.yaml", "");
        Directory.CreateDirectory(sandbox["root"]);
        Exception refusal = Record.Exception(() =>
            new Sumo.InputFiles(sandbox["root"]).Locate(file, sandbox.Root, "here")
        );
        Assert.Equal(File.Exists(sandbox["root/a.yaml"]), refusal is null);
    }

    [Fact]
    public void Await_AFileThatIsClosedInTime_MakesTheChange()
    {
        using FileStream spreadsheet = Hold(out string path);
        HeldFile.Await(path, () => File.WriteAllText(path, "new"), _ => spreadsheet.Dispose());
        Assert.Equal("new", File.ReadAllText(path));
    }

    [Fact]
    public void Await_ARenameOverAnOpenFile_MakesTheChange()
    {
        using FileStream spreadsheet = Hold(out string path);
        string pending = sandbox.Write("pending", "new");
        HeldFile.Await(path, () => File.Move(pending, path, overwrite: true), _ => spreadsheet.Dispose());
        Assert.Equal("new", File.ReadAllText(path));
    }

    [Fact]
    public void Await_AFileThatStaysOpen_SaysWhatToCloseAndLosesNothing()
    {
        string path;
        using (Hold(out path))
        {
            var error = Assert.Throws<IOException>(() =>
                HeldFile.Await(path, () => File.WriteAllText(path, "new"), _ => { })
            );
            Assert.StartsWith($"{path} is open in another program", error.Message);
        }

        Assert.Equal("old", File.ReadAllText(path));
    }

    [Fact]
    public void Await_AnyOtherFailure_DoesNotWait() =>
        Assert.Throws<DirectoryNotFoundException>(() =>
            HeldFile.Await("a", () => File.WriteAllText(sandbox["no/a"], ""), _ => Assert.Fail("It waited."))
        );

    private FileStream Hold(out string path) =>
        new(path = sandbox.Write("results.csv", "old"), FileMode.Open, FileAccess.ReadWrite, FileShare.None);
}
