using System.Text;
using System.Text.RegularExpressions;
using ArzCoSim.Input;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Runs;
using CsCheck;

namespace ArzCoSim.Studies.Tests;

public sealed class InputTests : IDisposable
{
    private const string Plain =
        "version: 1\nname: Straße İzmir\nscenario: {builtin: freeway, length: 1.5 km}\nlink:\n  delay: 250 ms  # é\n";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("4.1s")]
    [InlineData("4.1 s")]
    [InlineData("4100 ms")]
    [InlineData(" 4.1\u00a0S ")]
    [InlineData("41e-1")]
    public void Quantity_InAnySpelling_IsTheSameDouble(string text) =>
        Assert.Equal(4.1, Parse.Time()(new Scalar(text, default)));

    [Theory]
    [InlineData("version: 1\nlink:\n  dealy: 4 s", "3:3: unknown key 'link.dealy'. Did you mean 'link.delay'?")]
    [InlineData("link: {delay: -4 s}", "1:15: link.delay: '-4 s' is out of range")]
    [InlineData("link: {delay: 4 km}", "is not a time")]
    [InlineData("link:\n  delay: 1,5 s", "could mark decimals or thousands")]
    [InlineData("vehicles: {acc_share: 150%}", "must be from 0% to 100%")]
    [InlineData("vehicles: {acc_share: 15}", "did you mean '15 %'?")]
    [InlineData("vehicles: {acc_share: 10%, acc_types: [acc]}", "not both")]
    [InlineData("vehicles: {mix: [{name: a, share: 50%}, {name: b, share: 40%}]}", "sum to 90%")]
    [InlineData("vehicles: {mix: [{name: a, share: 1, model: W99, connected: true}]}", "ignores time-gap commands")]
    [InlineData("vehicles: {acc_types: [ac]}", "has a vType 'ac'. Did you mean 'acc'?")]
    [InlineData("controller: {law: predicter}", "Did you mean 'predictor'?")]
    [InlineData("controller: predictor", "controller is a section")]
    [InlineData("controller: {time_gap: 3 s}", "outside controller.min_gap and controller.max_gap")]
    [InlineData("controller: {model: paper}\nlink: {delay: 200 s}", "up to 149.1 s would fit")]
    [InlineData("seed: 1\nseed: 2", "2:1: the key 'seed' is given twice")]
    [InlineData("version: 4", "Update ArzCoSim")]
    [InlineData("measure: {from: 1 h}", "the run ends at 900 s")]
    [InlineData("link: {downlink: {spread: 1 s}}", "no effect on a constant delay")]
    [InlineData("link: {uplink: {distribution: normal}}", "needs link.uplink.spread")]
    [InlineData("link: {downlink: {trace: lag.txt}}", "'lag.txt' does not exist")]
    [InlineData("plant: pde\npde: {step: 2 s}", "breaks the CFL condition")]
    [InlineData("plant: pde\nlink: {downlink: {loss: 5%}}", "constant delays only")]
    [InlineData("scenario: {length: 900 km}\nestimator: {cell: 0.25 m}\nplant: pde", "cells")]
    [InlineData("version: 1\nlink:\n\tdelay: 4 s", "my.yaml:3:")]
    [InlineData("a: [1, 2", "not valid YAML")]
    [InlineData("a: [[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]]", "nested more than 16")]
    [InlineData(
        "a: &a [1,1,1,1,1,1,1,1,1,1,1,1,1,1,1]\nb: &b [*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a]\nc: &c [*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b]\nd: [*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c]",
        "aliases included"
    )]
    public void Experiment_WithAMistake_NamesItBeforeAnythingRuns(string text, string expected)
    {
        string message = Assert
            .Throws<InputException>(() =>
                RunSession.Prepare(Experiment.Load(sandbox.Write("my.yaml", text)), new RunOptions { Folder = "" }, [])
            )
            .Message;
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    public void Experiment_WithAByteOrderMarkAndCrlf_IsTheSame(string encoding)
    {
        File.WriteAllText(sandbox["other.yaml"], Plain.Replace("\n", "\r\n"), Encoding.GetEncoding(encoding));
        Assert.Equal(
            Experiment.Load(sandbox.Write("plain.yaml", Plain)).ToYaml(),
            Experiment.Load(sandbox["other.yaml"]).ToYaml()
        );
    }

    [Fact]
    public void Experiment_InALegacyCodePageOrTooLarge_IsRefusedWithTheCause()
    {
        File.WriteAllText(sandbox["old.yaml"], Plain, Encoding.Latin1);
        Assert.Contains(
            "old.yaml:2: this line is not UTF-8",
            Assert.Throws<InputException>(() => Experiment.Load(sandbox["old.yaml"])).Message
        );
        Assert.Contains(
            "limit of 1 MB",
            Assert
                .Throws<InputException>(() => Experiment.Load(sandbox.Write("big.yaml", new string('#', 2 << 20))))
                .Message
        );
    }

    [Fact]
    public void ToYaml_WithAnyName_ReadsBackTheSame() =>
        Property
            .TextFrom("a", " ", ":", "#", "\"", "'", "\\", "[", "&", "- ", "%", "\n", "交")
            .Holds(name =>
            {
                Node parsed = Yaml.ParseFile($"name: {Yaml.Quote("x" + name)}", "test", "");
                Assert.Equal("x" + name, parsed.Fields("name")["name"].Text);
            });

    [Fact]
    public void Quantity_AnyText_GivesAValueInRangeOrOurOwnError() =>
        Property
            .TextFrom("1", "0", "999999999", ".", ",", "e", "-", "+", " ", "s", "ms", "h", "%", "NaN", "∞", "٣")
            .Holds(
                text =>
                    Property.EndsWell<InputException>(() =>
                        Assert.InRange(Parse.Time(0, 100)(new Scalar(text, default)), 0, 100)
                    ),
                5000
            );

    [Fact]
    public void Experiment_AnyText_LoadsOrGivesOurOwnError() =>
        Property
            .TextFrom(
                "link:",
                "vehicles:",
                "controller:",
                "downlink:",
                "delay:",
                "mix:",
                "model:",
                "outages:",
                "schedule:",
                "sweep.vary:",
                "name:",
                "share:",
                "trace:",
                " ",
                " ",
                "\n",
                "\n  ",
                "- ",
                "[",
                "]",
                "{",
                "}",
                ",",
                "4 s",
                "1",
                "&a ",
                "*a",
                "\"",
                "'",
                "\\",
                "\\U",
                "!",
                "? ",
                "|",
                "#",
                "---",
                "%",
                "\t"
            )
            .Holds(
                text =>
                    Property.EndsWell<InputException>(() => Experiment.Load(sandbox.Write("any.yaml", text)).ToYaml()),
                5000
            );

    [Fact]
    public void Keys_AllOfThem_AreInTheManualWithTheirDefaults()
    {
        string manual = File.ReadAllText(Path.Combine(Sandbox.Repository, "docs", "experiments.md"));
        string Documented(Key key) =>
            key.Name.StartsWith("link.", StringComparison.Ordinal)
            && Keys.Find($"link.uplink.{key.Name.Split('.')[^1]}") is { } twin
            && Keys.Find($"link.downlink.{key.Name.Split('.')[^1]}")?.Default.Value == twin.Default.Value
            && key != Keys.Delay
                ? $"link.*.{key.Name.Split('.')[^1]}"
                : key.Name;

        // A row may hold several keys, with a default for each or one for all.
        IEnumerable<(string, string)> listed =
            from row in Regex.Matches(
                manual,
                @"^\| (?:`([a-z_.*]+)`,? )+\| (?:`([^`]+)`,? )+\|",
                RegexOptions.Multiline
            )
            let defaults = row.Groups[2].Captures
            from key in row.Groups[1].Captures.Index()
            select (key.Item.Value, defaults[defaults.Count > 1 ? key.Index : 0].Value);
        Assert.Equal(Keys.All.Select(key => (Documented(key), key.Default.Value)).Distinct().Order(), listed.Order());
    }

    [Fact]
    public void ShippedExperimentsAndMixes_AllOfThem_PassTheChecks()
    {
        IEnumerable<Experiment> shipped = ExperimentSource
            .BuiltInNames.Select(Experiment.Load)
            .Concat(
                Directory
                    .GetFiles(Path.Combine(Sandbox.Repository, "sumo-scenarios", "mixes"))
                    .Select(mix => Experiment.Load("ring").With("vehicles.mix", Path.GetFileNameWithoutExtension(mix)))
            );
        Assert.All(shipped, experiment =>
        {
            using ISimulation simulation = RunSession.Prepare(experiment, new RunOptions { Folder = "" }, []);
            double km = experiment.Name switch
            {
                "onramp" => 4,
                "platoon" => 12.4,
                _ => 1,
            };
            Assert.Equal(1000 * km, simulation.Road.LengthM, 50.0);
            Assert.Equal(
                experiment.ToYaml(),
                Experiment.Load(sandbox.Write("again.yaml", experiment.ToYaml())).ToYaml()
            );
        });
    }
}
