using ArzCoSim.Input;
using ArzCoSim.Model;
using ArzCoSim.Prediction;
using ArzCoSim.Sumo;

namespace ArzCoSim.Studies.Experiments;

/// <summary>Reads <c>controller.model</c>: <c>measured</c>, <c>paper</c>, or a calibration as a file or in place.</summary>
internal static class ModelFile
{
    public const string Undetermined = "not determined";

    private static readonly string[] Names = ["density", "speed", "wave_speed", "relaxation", "authority"];

    public static Node Resolve(Node value, InputFiles files)
    {
        if (value is not Scalar { Value: not ("measured" or "paper") })
        {
            return value;
        }

        if (!Path.HasExtension(value.Text))
        {
            throw value.Error(
                $"{Spelling.Quote(value.Text)} is not measured, paper, or a file from 'arzcosim calibrate'"
            );
        }

        string path = Key.ResolvePath(value, files).Text;
        return Yaml.ParseFile(TextFile.Read(path, Yaml.LargestFile), path, Path.GetDirectoryName(path)!);
    }

    public static Node Check(Node value)
    {
        if (IsCalibration(value))
        {
            _ = (Read(value), FleetOf(value));
        }

        return value;
    }

    public static bool IsCalibration(Node value) => value is not Scalar { Value: "measured" or "paper" };

    /// <summary>A calibration's constants go with the measured operating point, which follows the traffic.</summary>
    public static ModelSettings Constants(LinearModel model, ModelSettings measured) =>
        measured with
        {
            WaveSpeed = model.WaveSpeed,
            FittedRelaxation = double.IsNaN(model.Relaxation) ? null : model.Relaxation,
            Authority = double.IsNaN(model.Authority) ? null : model.Authority,
        };

    /// <summary>A calibration's constants; NaN where it has not determined one.</summary>
    public static LinearModel Read(Node value)
    {
        Dictionary<string, Node> fields = value.Fields(["version", .. Names, "uncertainty", "fit"]);
        if (fields.TryGetValue("version", out Node? version))
        {
            Keys.ReadVersion(version);
        }

        if (Names.FirstOrDefault(name => !fields.ContainsKey(name)) is { } missing)
        {
            throw value.Error($"the model has no '{missing}'");
        }

        return new LinearModel(
            Optional("density", Quantity.Density, 0.001, 1),
            Quantity.Speed.Parse(fields["speed"], 0.01, 100),
            Quantity.Speed.Parse(fields["wave_speed"], 0.01, 100),
            Optional("relaxation", Quantity.Time, 0.1, 1000),
            Optional("authority", Quantity.Authority, 1e-4, 100)
        );

        double Optional(string name, Quantity quantity, double min, double max) =>
            fields[name].Text == Undetermined ? double.NaN : quantity.Parse(fields[name], min, max);
    }

    /// <summary>The ACC share and gap that a calibration was fitted at, if it says.</summary>
    public static AccFleet? FleetOf(Node value) =>
        (OfFit(value, "acc_share"), OfFit(value, "time_gap")) is ({ } share, { } gap)
            ? new AccFleet(Parse.Share()(share), Parse.Time(0.05, 10)(gap))
            : null;

    /// <summary>The seeds that a calibration was fitted on, as far as it says.</summary>
    public static IEnumerable<int> SeedsOf(Node value) =>
        OfFit(value, "seeds")?.Items.Select(Parse.Integer(0, int.MaxValue)) ?? [];

    private static Node? OfFit(Node value, string name) => Entry(Entry(value, "fit"), name);

    private static Node? Entry(Node? section, string name) =>
        (section as Mapping)?.Entries.FirstOrDefault(entry => entry.Key.Value == name).Value;
}
