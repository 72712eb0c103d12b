using ArzCoSim.Input;

namespace ArzCoSim.Studies.Experiments;

/// <summary>The defaults of each version of the experiment file. Those of a released version never change.</summary>
internal static class VersionDefaults
{
    // From version 1 on, each table holds what differs from the next version. The newest version's stand with the keys.
    private static readonly Dictionary<string, string>[] Tables =
    [
        new()
        {
            ["controller.operating_point"] = "uniform",
            ["estimator.method"] = "auto",
            ["controller.max_gap"] = "2.2 s",
            ["controller.gain"] = "0.1 /s",
            ["controller.cancellation"] = "100%",
            ["controller.critical_density"] = "37 veh/km",
            ["controller.stopper_form"] = "original",
            ["controller.scale_model"] = "false",
        },
        new()
        {
            ["vehicles.acc_model"] = "ACC",
            ["controller.gain"] = "0.15 /s",
            ["controller.cancellation"] = "30%",
            ["controller.anticipation"] = "0.15 /s",
            ["controller.relaxation"] = "11.2 s",
        },
    ];

    public static Scalar Of(Key key, int version) =>
        Tables.Skip(version - 1).FirstOrDefault(table => table.ContainsKey(key.Name)) is { } found
            ? key.Default with
            {
                Value = found[key.Name],
            }
            : key.Default;
}
