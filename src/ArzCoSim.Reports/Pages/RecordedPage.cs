using ArzCoSim.Reports.Figures;
using ArzCoSim.Reports.Stored;
using ArzCoSim.Studies.Validation;
using ScottPlot;

namespace ArzCoSim.Reports.Pages;

internal static class RecordedPage
{
    public static Page Build(string folder)
    {
        var results = RecordedResults.Load(folder);
        var page = new Page(folder, $"{results.Name}: the PDE against recorded traffic", RecordedFindings.Of(results));
        page.Heading("The forecast");
        page.Add(Pictures(folder, results));
        page.Add(Skills(results));
        page.Heading("The models");
        page.Add(
            new FindingTable(
                ["model", "wave speed, m/s", "relaxation, s", "density, veh/km", "speed, m/s"],
                [
                    .. results.Models.Select(model =>
                        (string[])
                            [
                                model.Name,
                                Show(model.WaveSpeedMps, 2),
                                Show(model.RelaxationS, 1),
                                Show(model.DensityVpkm, 1),
                                Show(model.SpeedMps, 2),
                            ]
                    ),
                ]
            )
        );
        page.Paragraph(
            "These are means over the scored time. Both models follow the mean density and speed as the controller does, from the past alone."
        );
        if (results.WasFitted)
        {
            page.Paragraph("In this folder, this command gives the calibration to a SUMO run:");
            page.Code(
                $"arzcosim run ring --set controller.model={ValidationResults.CalibrationFolder}/{Calibration.FileName}"
            );
        }

        return page;
    }

    private static string Show(double? value, int digits) => value?.ToString($"F{digits}", provider: null) ?? "-";

    private static Figure Pictures(string folder, RecordedResults results)
    {
        var rows = StoredTable.Read(Path.Combine(folder, RecordedResults.Picture), row =>
            (
                Time: row.Number("time_s"),
                X: row.Number("x_m"),
                Measured: row.Number("measured_mps"),
                Forecast: row.Number("forecast_mps")
            )
        );
        if (rows.Count == 0)
        {
            return new Figure("measured-and-forecast", "", []);
        }

        FieldMap measured = FieldMap.Of([.. rows.Select(row => (row.Time, row.X, row.Measured))]),
            forecast = FieldMap.Of([.. rows.Select(row => (row.Time, row.X, row.Forecast))]),
            difference = FieldMap.Of([.. rows.Select(row => (row.Time, row.X, row.Forecast - row.Measured))]);
        double top = Math.Max(Math.Ceiling(FieldMap.Quantile([measured], 0.995)), 1);

        ColourScale speeds = ColourScale.Speed(top) with { Blank = "no data" };

        // On a scale as wide as the speeds', an error looks as large as it is.
        return new Figure(
            "measured-and-forecast",
            $"Speed in the scored time{(results.Recording.Lanes > 1 ? $", in lane {results.PictureLane}" : "")}: as measured, as the calibrated model forecast it {results.PictureHorizonS} s earlier, and the difference. "
                + "Traffic drives upward, so waves run down to the right. Waves that enter at the top cannot be foreseen, and that strip is not scored.",
            [
                Plots.TimeSpace(measured, speeds, "measured"),
                Plots.TimeSpace(forecast, speeds, $"forecast, {results.PictureHorizonS} s ahead"),
                Plots.TimeSpace(
                    difference,
                    ColourScale.Diverging("difference (m/s)", -top / 2, top / 2) with
                    {
                        Blank = speeds.Blank,
                    },
                    "forecast less measured"
                ),
            ],
            PanelHeight: 260
        );
    }

    private static Figure Skills(RecordedResults results)
    {
        Plot plot = Plots.New("horizon (s)", "skill");
        foreach (
            (int i, var model) in results
                .Skills.Where(skill => skill.Uncontrolled is not null)
                .GroupBy(skill => skill.Model)
                .Index()
        )
        {
            plot.Line(
                model.Select(skill => (skill.HorizonS, skill.Uncontrolled!.Value)),
                i + 1,
                model.Key,
                marked: true
            );
        }

        plot.Add.HorizontalLine(0, 1.5f, Colors.Black, LinePattern.Dashed).LegendText = ValidationResults.Unchanged;
        double lowest = Math.Min(results.Skills.Min(skill => skill.Uncontrolled) ?? 0, 0);
        plot.Axes.SetLimits(0, 1.05 * results.Skills.Max(skill => skill.HorizonS), lowest - 0.1, 1);
        return new Figure(
            "skill",
            "Skill is 1 minus the forecast's mean squared error over that of 'nothing changes': 1 is perfect, and below 0 is worse than no model.",
            [plot.WithLegend()]
        );
    }
}
