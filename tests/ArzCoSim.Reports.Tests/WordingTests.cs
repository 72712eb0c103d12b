using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.Sweeps;

namespace ArzCoSim.Reports.Tests;

public class WordingTests
{
    [Theory]
    [InlineData(
        new[] { 0.3, 0.4, 0.35 },
        5,
        "calmed the traffic. The speed std went from 2.00 to 0.35 m/s (-82.5%; 95% interval"
    )]
    [InlineData(new[] { 0.3, 0.4, 0.35 }, 4, "calmed the traffic, and slowed it")]
    [InlineData(new[] { 3.0, 3.1, 3.2 }, 5, "did harm")]
    [InlineData(new[] { 1.0, 2.8, 1.5 }, 5, "made no clear difference")]
    [InlineData(new[] { 1.99, 1.99, 1.991 }, 5, "made practically no difference")]
    [InlineData(new[] { 3.0 }, 5, "rougher on this one seed")]
    public void Verdict_OnTheNumbers_SaysWhatTheySay(double[] speedStds, double meanSpeed, string expected)
    {
        SweepCell cell = Cell("predictor", speedStds, meanSpeed);
        cell.Reference = Cell("none", [.. speedStds.Select(_ => 2.0)], 5);
        Assert.Contains(expected, SweepFindings.Verdict(cell, "it"));
    }

    [Fact]
    public void Figures_OnAMachineWithoutFonts_AreTheSame()
    {
        using var sandbox = new Sandbox();
        Child.Run(sandbox.Root, [.. Child.ArzCoSim, "run", "pde", "--set", "duration=20s", "--out", "run"]);
        byte[] withFonts = File.ReadAllBytes(sandbox["run/figures/speed-std.png"]);

        // Empty folders are laid over the system's fonts, for this one command.
        const string Script = "mount -t tmpfs none /usr/share/fonts && mount -t tmpfs none /etc/fonts && exec \"$@\"";
        Child.Run(
            sandbox.Root,
            ["unshare", "--map-root-user", "--mount", "sh", "-c", Script, "sh", .. Child.ArzCoSim, "report", "run"]
        );
        Assert.Equal(withFonts, File.ReadAllBytes(sandbox["run/figures/speed-std.png"]));
        Assert.Contains("speed std (m/s)", File.ReadAllText(sandbox["run/figures/speed-std.svg"]));
    }

    private static SweepCell Cell(string law, double[] speedStds, double meanSpeed) =>
        new(
            [law],
            new(
                speedStds
                    .Index()
                    .ToDictionary(
                        each => each.Index,
                        each => new StoredRun(
                            "",
                            new RunSummary
                            {
                                Status = "completed",
                                Name = "",
                                Plant = "sumo",
                                Law = law,
                                Seed = each.Index,
                                ArzcosimVersion = "",
                                Road = null,
                                Control = null,
                                Warnings = [],
                                Metrics = new()
                                {
                                    ["speed_std_mps"] = each.Item,
                                    ["speed_mean_mps"] = meanSpeed,
                                    ["flow_vph"] = 1200,
                                },
                            }
                        )
                    )
            )
        );
}
