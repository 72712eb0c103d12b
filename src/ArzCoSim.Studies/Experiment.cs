using System.Globalization;
using System.Text;
using ArzCoSim.Control;
using ArzCoSim.Input;
using ArzCoSim.Laws;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.UserLaws;
using ArzCoSim.Sumo;

namespace ArzCoSim;

/// <summary>A scenario, a controller and a link: an experiment file with any overrides. It never changes.</summary>
public sealed class Experiment
{
    private readonly SettingLayers given;
    private readonly Dictionary<Key, Node> values;

    private Experiment(SettingLayers given, string source)
    {
        this.given = given;
        Source = source;
        values = given.Merge();
        Version = Keys.Version.Read(values.GetValueOrDefault(Keys.Version, Keys.Version.Default));
    }

    /// <summary>The built-in name or the path, as given.</summary>
    internal string Source { get; }

    internal string Name => Get(Keys.Name) ?? Path.GetFileNameWithoutExtension(Source);

    /// <summary>The name of this run's folder, where the user names none.</summary>
    internal string RunName => $"{Name}-{Law.Name}-seed{Get(Keys.Seed)}";

    internal Law Law => given.FindLaw(ValueOf(Keys.Law));

    /// <summary>The laws that <see cref="WithLaw(Law)"/> has added.</summary>
    internal IReadOnlyList<Law> OwnLaws => given.OwnLaws;

    /// <summary>The keys <c>law.NAME</c> that are set, for whichever law.</summary>
    internal IReadOnlyDictionary<string, Node> LawSettings => given.LawSettings;

    /// <summary>Which version's defaults hold.</summary>
    private int Version { get; }

    /// <summary>The folder outside which nothing may be read; null allows all.</summary>
    internal string? Root => given.Root;

    /// <summary>Loads an experiment file, or a built-in one such as <c>ring</c>.</summary>
    /// <exception cref="InputException">The file is missing or wrong.</exception>
    public static Experiment Load(string nameOrPath) => Invariantly(() => Load(nameOrPath, root: null));

    /// <summary>A copy with one key set, as by <c>--set</c>.</summary>
    /// <exception cref="InputException">The key is unknown or does not take the value.</exception>
    public Experiment With(string key, string value) =>
        Invariantly(() =>
            With([Assignment.FromArgument($"{key}={value}", "setting", Root ?? Environment.CurrentDirectory)])
        );

    /// <summary>A copy in which your law's name is a value of <c>controller.law</c>, for runs and studies alike.</summary>
    /// <exception cref="InputException">The name is taken, or cannot name a law.</exception>
    public Experiment WithLaw(UserLaw law) => WithNewLaw(law.Declare());

    /// <summary>Runs the experiment to its end and writes a run folder.</summary>
    /// <param name="folder">Where to write. It must be new or empty.</param>
    /// <param name="createLaw">Makes one lane's law, in place of <c>controller.law</c>.</param>
    /// <param name="cancellationToken">Ends the run early, with the status <c>interrupted</c>.</param>
    /// <exception cref="InputException">The experiment or its scenario is wrong.</exception>
    /// <exception cref="RunFailedException">SUMO, the law or the disk failed.</exception>
    public RunResult Run(
        string folder,
        Func<IGapLaw>? createLaw = null,
        CancellationToken cancellationToken = default
    ) =>
        new(
            Invariantly(() =>
                RunSession.Execute(
                    createLaw is null
                        ? this
                        : Under(Law.ForEachLane(External.Law.Name, createLaw) with { IsUsers = true }),
                    new RunOptions
                    {
                        Folder = folder,
                        HandsOverOutputs = true,
                        Cancellation = cancellationToken,
                    }
                )
            )
        );

    internal static Experiment Load(string nameOrPath, string? root) =>
        new(new SettingLayers(root).Add([ExperimentSource.Read(nameOrPath, root)]), nameOrPath);

    /// <summary>For a client's own road. We do not equip its cars, so they count as fitted ones only if it says so.</summary>
    internal static Experiment Defaults(string name, string? root) =>
        new Experiment(new SettingLayers(root), name)
            .With(Keys.Version, $"{Keys.FormatVersion}")
            .With(Keys.AccModel, AccModels.Quick);

    internal Experiment With(IEnumerable<Assignment> assignments) =>
        new(given.Add([.. assignments.Select(each => new Mapping([(each.Key, each.Value)], each.Key.Origin))]), Source);

    internal Experiment With(Key key, string value) => With(key.Name, value);

    /// <summary>A copy with every key of a section back at its default.</summary>
    internal Experiment Without(string section) =>
        new(given.Without(Keys.All.Where(key => key.Name.StartsWith(section + ".", StringComparison.Ordinal))), Source);

    /// <summary>A copy in which a law's name is a value of <c>controller.law</c>, as those of the built-in laws are.</summary>
    internal Experiment WithLaw(Law law) => new(given with { OwnLaws = given.OwnLaws.Insert(0, law) }, Source);

    internal Experiment WithNewLaw(Law law)
    {
        if (OwnLaws.Any(other => other.Name.Equals(law.Name, StringComparison.OrdinalIgnoreCase)))
        {
            throw new InputException($"two of your laws are named '{law.Name}'. Give each a name of its own.");
        }

        return WithLaw(law);
    }

    /// <summary>A copy that runs under a law, built in or not.</summary>
    internal Experiment Under(Law law) =>
        (LawRegistry.All.Contains(law) || OwnLaws.Contains(law) ? this : WithLaw(law)).With([
            new Assignment(
                new Scalar(Keys.Law.Name, Keys.Law.Default.Origin),
                Keys.Law.Default with
                {
                    Value = law.Name,
                }
            ),
        ]);

    internal T Get<T>(Key<T> key) => key.Read(ValueOf(key));

    /// <summary>Whether a key has anything but its default.</summary>
    internal bool Has(Key key) =>
        values.TryGetValue(key, out Node? value)
        && !(
            value is Scalar scalar
            && (scalar.Value == DefaultOf(key).Value || (Parse.IsUnset(value) && Parse.IsUnset(DefaultOf(key))))
        );

    internal InputException Error(Key key, string cause) =>
        new(
            $"{(values.TryGetValue(key, out Node? value) ? value.Origin.Place : $"{Source}: {key.Name}")}: {cause}{(cause[^1] is '.' or '?' ? "" : ".")}"
        );

    internal InputFiles NewFileGate() => new(Root);

    /// <summary>Every setting of one run, as a file that gives the same run from any folder.</summary>
    internal string ToYaml()
    {
        var text = new StringBuilder();
        string[] open = [];
        foreach (Key key in Keys.All.Where(key => !Keys.IsAboutSweeps(key)))
        {
            string[] path = key.Name.Split('.');
            for (int depth = path.AsSpan(..^1).CommonPrefixLength(open); depth < path.Length; depth++)
            {
                string value = depth < path.Length - 1 ? "" : " " + Format(key);
                text.Append(' ', 2 * depth).Append(path[depth]).Append(':').Append(value).Append('\n');
            }

            open = path[..^1];
        }

        string parameters = string.Concat(LawParameters.ToYaml(this).Select(line => $"  {line}\n"));
        return text + (parameters.Length > 0 ? $"{LawParameters.Section}:\n{parameters}" : "");
    }

    // Our own programs have no other culture, but one that calls this library may write 0,5 for 0.5.
    internal static T Invariantly<T>(Func<T> work)
    {
        CultureInfo callers = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return work();
        }
        finally
        {
            CultureInfo.CurrentCulture = callers;
        }
    }

    private Node ValueOf(Key key) => values.GetValueOrDefault(key) ?? DefaultOf(key);

    private Scalar DefaultOf(Key key) => VersionDefaults.Of(key, Version);

    // A user's own law cannot travel in a file, which must still open.
    private string Format(Key key) =>
        key == Keys.Name ? Yaml.Quote(Name)
        : key == Keys.Law && OwnLaws.Contains(Law) ? $"{External.Law.Name}  # {Yaml.Quote(Law.Name)}"
        : Yaml.Format(ValueOf(key));
}
