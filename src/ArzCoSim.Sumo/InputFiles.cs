namespace ArzCoSim.Sumo;

/// <summary>The one gate for every path that a user's files name. It can confine them to a folder, and lists them.</summary>
/// <param name="root">The folder outside which nothing may be read; null allows all.</param>
internal sealed class InputFiles(string? root = null)
{
    private const int LongestLinkChain = 40;

    private readonly string? realRoot = root is null ? null : RealPath(root);
    private readonly SortedSet<string> seen = new(StringComparer.Ordinal);

    public bool IsConfined => realRoot is not null;

    public IReadOnlyCollection<string> Seen => seen;

    /// <summary>The full path of an existing file.</summary>
    /// <param name="path">As the user wrote it.</param>
    /// <param name="folder">What it is relative to.</param>
    /// <param name="place">Where it is written, for the message.</param>
    public string Resolve(string path, string folder, string place)
    {
        string full = Locate(path, folder, place);
        if (!File.Exists(full))
        {
            throw new InputException(
                Directory.Exists(full)
                    ? $"{place}: {Spelling.Quote(path)} is a folder, not a file."
                    : $"{place}: the file {Spelling.Quote(path)} does not exist{(IsConfined || path == full ? "" : $" (looked for {full})")}."
            );
        }

        seen.Add(full);
        return full;
    }

    /// <summary>The full path of something that SUMO may do without. If it is a file, it counts among those seen.</summary>
    public string Note(string path, string folder, string place)
    {
        string full = Locate(path, folder, place);
        if (File.Exists(full))
        {
            seen.Add(full);
        }

        return full;
    }

    /// <summary>The full path of something that need not exist.</summary>
    public string Locate(string path, string folder, string place)
    {
        if (path.Length is 0 or > 4096 || path.Contains('\0'))
        {
            throw new InputException($"{place}: {Spelling.Quote(path)} is not a file name.");
        }

        string full = Path.GetFullPath(path, folder);

        // SUMO would expand ${NAME} in a path after we have checked it.
        if (
            realRoot is not null
            && (full.Contains("${", StringComparison.Ordinal) || !IsInside(RealPath(full), realRoot))
        )
        {
            throw new InputException($"{place}: {Spelling.Quote(path)} is outside the server's root.")
            {
                IsForbidden = true,
            };
        }

        return full;
    }

    /// <summary>Whether deleting this folder would take a file that was seen, however either is spelt.</summary>
    public bool AnyLiesIn(string folder)
    {
        string real = RealPath(folder);
        return seen.Any(file =>
            IsInside(RealPath(file), real) || IsInside(RealPath(Path.GetDirectoryName(file)!), real)
        );
    }

    private static bool IsInside(string path, string folder) =>
        path == folder
        || path.StartsWith(
            folder.TrimEnd(Path.DirectorySeparatorChar) + Path.DirectorySeparatorChar,
            StringComparison.Ordinal
        );

    // Whether case counts is up to each disk, not to the system: Linux mounts Windows' disks, and macOS has both kinds.
    private static string AsStored(string path)
    {
        string name = Path.GetFileName(path);
        if (
            Path.GetDirectoryName(path) is not { } folder
            || name.ToUpperInvariant().Equals(name.ToLowerInvariant(), StringComparison.Ordinal)
            || !Path.Exists(Path.Combine(folder, name.ToUpperInvariant()))
            || !Path.Exists(Path.Combine(folder, name.ToLowerInvariant()))
        )
        {
            return path;
        }

        string[] entries = Directory.GetFileSystemEntries(folder, "*", new EnumerationOptions { AttributesToSkip = 0 });
        return entries.Contains(path) || !Path.Exists(path)
            ? path
            : entries.FirstOrDefault(entry => entry.Equals(path, StringComparison.OrdinalIgnoreCase), path);
    }

    /// <summary>A path's one true spelling. It follows links part by part, since any folder on the way may be one.</summary>
    public static string RealPath(string path)
    {
        path = Path.GetFullPath(path);
        string real = Path.GetPathRoot(path)!.ToUpperInvariant();
        var parts = new Stack<string>(Split(path[real.Length..]));
        int links = 0;
        while (parts.TryPop(out string? part))
        {
            string next = Path.GetFullPath(Path.Combine(real, part));
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                real = AsStored(next);
                continue;
            }

            if (++links > LongestLinkChain)
            {
                throw new InputException($"{path}: its links go round in a circle.");
            }

            string targetRoot = Path.GetPathRoot(target) ?? "";
            real = targetRoot.Length > 0 ? targetRoot.ToUpperInvariant() : real;
            foreach (string piece in Split(target[targetRoot.Length..]))
            {
                parts.Push(piece);
            }
        }

        return real;

        static IEnumerable<string> Split(string relative) =>
            relative.Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries).Reverse();
    }
}
