namespace ArzCoSim.Studies;

/// <summary>A temporary folder that goes when it is disposed.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("arzcosim-").FullName;

    public void Dispose()
    {
        if (Directory.Exists(Path))
        {
            HeldFile.Delete(Path);
        }
    }
}
