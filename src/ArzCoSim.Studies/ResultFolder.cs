namespace ArzCoSim.Studies;

/// <summary>The rules for every folder of results: nothing is overwritten unasked, and then only what is ours.</summary>
internal static class ResultFolder
{
    public const string Report = "report.html",
        Figures = "figures",
        DefaultParent = "runs";

    private const string OwnerMark = ".arzcosim";

    /// <summary>Fails if the folder cannot take new results.</summary>
    public static void RequireFree(string folder, bool overwrite)
    {
        if (folder.Length == 0 || File.Exists(folder))
        {
            throw new InputException($"{Spelling.Quote(folder)} is not a folder. Choose another --out.");
        }

        if (!overwrite && Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
        {
            throw new InputException(
                $"{folder}: the folder is not empty. Choose another --out, or add --force to replace the results in it."
            );
        }
    }

    /// <summary>Creates the folder, and removes the entries that the caller is about to write.</summary>
    public static void Prepare(string folder, bool overwrite, IEnumerable<string> entries)
    {
        RequireFree(folder, overwrite);
        List<string> earlier =
        [
            .. entries.Append(Report).Append(Figures).Select(entry => Path.Combine(folder, entry)).Where(Path.Exists),
        ];
        if (earlier.Count > 0 && !File.Exists(Path.Combine(folder, OwnerMark)))
        {
            throw new InputException(
                $"{earlier[0]}: ArzCoSim did not make this folder, so it replaces nothing in it. Choose another --out."
            );
        }

        Create(folder);
        File.WriteAllBytes(Path.Combine(folder, OwnerMark), []);
        earlier.ForEach(HeldFile.Delete);
    }

    public static void Create(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error)
            when (error
                    is UnauthorizedAccessException
                        or DirectoryNotFoundException
                        or FileNotFoundException
                        or PathTooLongException
            )
        {
            throw new InputException($"{folder}: the folder cannot be created: {error.Message}");
        }
    }

    /// <summary>Does the work in the given folder, or else in a new one that goes again if nothing is written to it.</summary>
    public static T Use<T>(string? given, Func<string> parent, string name, Func<string, T> work)
    {
        string folder = given ?? ClaimNew(parent(), name);
        try
        {
            return work(folder);
        }
        finally
        {
            if (given is null && !Directory.EnumerateFileSystemEntries(folder).Any())
            {
                Directory.Delete(folder);
            }
        }
    }

    /// <summary>Creates a folder that is nobody else's, even among processes that start at once: name, name-2, ...</summary>
    public static string ClaimNew(string parent, string name)
    {
        Create(parent);
        for (int i = 1; ; i++)
        {
            string folder = Path.Combine(parent, i == 1 ? Slug(name) : $"{Slug(name)}-{i}");
            string claim = folder + ".claim";
            try
            {
                using var held = new FileStream(
                    claim,
                    FileMode.CreateNew,
                    FileAccess.Write,
                    FileShare.None,
                    0,
                    FileOptions.DeleteOnClose
                );
                if (!Path.Exists(folder))
                {
                    Create(folder);
                    return folder;
                }
            }
            catch (IOException) when (Path.Exists(claim) || Path.Exists(folder))
            {
                // Another process has this name.
            }
        }
    }

    /// <summary>A user's text as a short and harmless file name.</summary>
    public static string Slug(string text) =>
        string.Concat(
                text.Where(c => c != ' ').Take(60).Select(c => char.IsLetterOrDigit(c) || c is '.' or '-' ? c : '_')
            )
            .Trim('.', '-')
            is { Length: > 0 } slug
            ? slug
            : "run";

    /// <summary>Writes beside the file and renames. Space set aside in <see cref="PendingName"/> is reused.</summary>
    public static void WriteAtomically(string path, byte[] content)
    {
        using (
            var file = new FileStream(
                PendingName(path),
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None,
                bufferSize: 0
            )
        )
        {
            file.Write(content);
            file.SetLength(content.Length);
        }

        HeldFile.Await(path, () => File.Move(PendingName(path), path, overwrite: true));
    }

    public static string PendingName(string path) => path + ".pending";
}
