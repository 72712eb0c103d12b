using ArzCoSim.Input;
using ArzCoSim.Metrics;
using ArzCoSim.Studies.Experiments;
using ArzCoSim.Studies.Runs;
using ArzCoSim.Studies.Sweeps;
using ScottPlot;

namespace ArzCoSim.Reports.Figures;

/// <summary>The figures of a comparison's and a sweep's statistics.</summary>
internal static class SweepFigures
{
    private const int MostMaps = 24,
        MostCurves = 12,
        MostFamilies = 8;

    private static readonly (Quantity Kind, string Unit)[] Units =
    [
        (Quantity.Number, ""),
        (Quantity.Time, "s"),
        (Quantity.Length, "m"),
        (Quantity.Share, "%"),
        (Quantity.Speed, "m/s"),
        (Quantity.Flow, "veh/h"),
        (Quantity.Density, "veh/km"),
        (Quantity.Rate, "/s"),
    ];

    public static Figure Differences(List<SweepCell> cells, Metric lead)
    {
        cells = cells.FindAll(cell => cell.Difference(lead) is not null);
        cells.Reverse();
        Plot[] panels = cells.Count == 0 ? [] : [.. Shown(cells, lead).Select(Panel)];
        int columns = Figure.ColumnsFor(panels.Length);
        return new Figure(
            "differences",
            $"Paired differences from '{cells.FirstOrDefault()?.Reference?.Label}' on the same seeds: means with 95% intervals. One that crosses zero is within the noise.",
            panels,
            columns,
            PanelWidth: columns > 2 ? 380 : 560,
            PanelHeight: 125 + (36 * cells.Count)
        );

        Plot Panel(Metric shown)
        {
            Plot plot = Plots.New(
                $"change{(shown.Unit.Length > 0 ? $" ({shown.Unit})" : " a run")}; {$"{shown.Better}".ToLowerInvariant()} is better",
                "",
                shown.Label
            );
            double reach = 1e-3;
            plot.Add.VerticalLine(0, 1, Colors.Gray);
            foreach (
                (int row, Estimate? change) in cells
                    .Select(cell => cell.Difference(shown))
                    .Index()
                    .Where(each => each.Item is not null)
            )
            {
                plot.Line([(change!.Low ?? change.Mean, row), (change.High ?? change.Mean, row)], 2).LineWidth = 3;
                plot.Add.Marker(change.Mean, row, MarkerShape.FilledCircle, 10, Plots.Colour(0));
                reach = Math.Max(reach, Math.Abs(change.Mean) + (change.HalfWidth ?? 0));
            }

            plot.Axes.Left.NameTicks(cells.Select(cell => cell.Label));
            plot.Axes.SetLimits(-1.15 * reach, 1.15 * reach, -0.6, cells.Count - 0.4);
            return plot;
        }
    }

    /// <summary>Curves along one key, one for each value of a second, in a panel for each combination of the rest.</summary>
    public static Figure Curves(SweepResults results)
    {
        int[] plotted = PlottedAxes(results);
        int axis = plotted[0],
            curveAxis = plotted.Skip(1).LastOrDefault(i => results.Index.Axes[i].Values.Count > 1, axis);
        AxisFacts key = results.Index.Axes[axis];
        (double[]? numbers, string label) = ReadAxis(key);
        var families = results.Cells.GroupBy(cell => LabelWithout(cell, axis, curveAxis)).ToList();
        int curveCount = curveAxis == axis ? 1 : results.Index.Axes[curveAxis].Values.Count;
        double X(SweepCell cell) =>
            key.Values.ToList().IndexOf(cell.Values[axis]!) is var i && numbers is null ? i : numbers![i];
        List<Metric> metrics = [.. Shown(results.Cells, results.Lead)];
        int columns = Figure.ColumnsFor(families.Count > 1 ? Math.Min(families.Count, MostFamilies) : metrics.Count);
        return new Figure(
            "curves",
            "Means over seeds with 95% bands."
                + OnlyFirst(MostCurves, curveCount, "curves")
                + OnlyFirst(MostFamilies, families.Count, "cases"),
            [.. metrics.SelectMany(shown => families.Take(MostFamilies).Select(family => Panel(shown, family)))],
            columns,
            PanelWidth: columns > 2 ? 380 : 560,
            PanelHeight: 300
        );

        Plot Panel(Metric shown, IGrouping<string, SweepCell> family)
        {
            Plot plot = Plots.New(label, shown.AxisLabel, family.Key);
            var curves = family.GroupBy(cell => curveAxis == axis ? "" : cell.Values[curveAxis] ?? "");
            foreach ((int i, var curve) in curves.Take(MostCurves).Index())
            {
                var points = curve
                    .Select(cell => (X: X(cell), Y: cell.Mean(shown)))
                    .Where(point => point.Y is not null)
                    .OrderBy(point => point.X)
                    .ToList();
                if (points.Count > 1 && points.TrueForAll(point => point.Y!.HalfWidth is not null))
                {
                    var band = plot.Add.FillY([
                        .. points.Select(point => (point.X, point.Y!.High!.Value, point.Y.Low!.Value)),
                    ]);
                    (band.FillColor, band.LineWidth, band.MarkerSize) = (Plots.Colour(i + 1).WithAlpha(0.18), 0, 0);
                }

                plot.Line(
                    points.Select(point => (point.X, point.Y!.Mean)),
                    i + 1,
                    curve.Key.Length > 0 ? curve.Key : curve.First().Law ?? "",
                    marked: true
                );
            }

            if (results.Baselines is [var none] && none.Mean(shown) is { } level)
            {
                plot.Add.HorizontalLine(level.Mean, 1.5f, Colors.Black, LinePattern.Dashed).LegendText = "none";
                if (shown == results.Lead)
                {
                    plot.Add.HorizontalLine(level.Mean / 2, 1.5f, Colors.Black, LinePattern.Dotted).LegendText =
                        "half of none";
                }
            }

            if (numbers is null)
            {
                plot.Axes.Bottom.NameTicks(key.Values);
            }

            return (shown == results.Lead ? plot.FromZero() : plot).WithLegend();
        }
    }

    /// <summary>Maps over two keys, one for each combination of the others.</summary>
    public static Figure Maps(SweepResults results)
    {
        if (PlottedAxes(results) is not [var across, var up, ..])
        {
            return new Figure("map", "", []);
        }

        (AxisFacts columns, AxisFacts rows) = (results.Index.Axes[across], results.Index.Axes[up]);
        Metric lead = results.Lead;
        bool isRatio = results.Cells.Exists(cell => cell.Reference is { IsUncontrolled: true });
        double? Value(SweepCell cell) =>
            !isRatio ? cell.Mean(lead)?.Mean
            : cell.IsUncontrolled ? 1
            : cell.Ratio(lead);
        ColourScale scale = isRatio
            ? ColourScale.Diverging($"{lead.Label} over none's", 0, 2)
            : ColourScale.Speed(results.Cells.Max(Value) ?? 1) with
            {
                Label = lead.AxisLabel,
            };
        scale = scale with { Blank = "no completed run" };
        var panels = results
            .Cells.GroupBy(cell => LabelWithout(cell, across, up))
            .Where(panel => !isRatio || panel.Any(cell => !cell.IsUncontrolled))
            .ToList();
        return new Figure(
            "map",
            $"The {lead.Label}, as a mean over seeds{(isRatio ? " and a share of the uncontrolled mean: blue is calmer and orange is rougher" : "")}."
                + OnlyFirst(MostMaps, panels.Count, "maps"),
            [.. panels.Take(MostMaps).Select(Panel)],
            Columns: 2,
            PanelWidth: 560,
            PanelHeight: Math.Clamp(140 + (48 * rows.Values.Count), 260, 900)
        );

        Plot Panel(IGrouping<string, SweepCell> cells)
        {
            Plot plot = Plots.New(columns.Key, rows.Key, cells.Key);
            double[,] values = new double[rows.Values.Count, columns.Values.Count];
            var placed = cells
                .Select(cell =>
                    (
                        Row: rows.Values.ToList().IndexOf(cell.Values[up]!),
                        Column: columns.Values.ToList().IndexOf(cell.Values[across]!),
                        Value: Value(cell)
                    )
                )
                .ToList();
            placed.ForEach(cell => values[cell.Row, cell.Column] = cell.Value ?? double.NaN);
            plot.Cells(
                values,
                new CoordinateRect(-0.5, columns.Values.Count - 0.5, -0.5, rows.Values.Count - 0.5),
                scale
            );
            foreach (
                var cell in placed.Where(cell =>
                    cell.Value is not null && columns.Values.Count <= 12 && rows.Values.Count <= 16
                )
            )
            {
                var text = plot.Add.Text($"{cell.Value:0.00}", cell.Column, cell.Row);
                bool isDark = scale.Map.GetColor(Math.Clamp(cell.Value!.Value / scale.Max, 0, 1)).Luminance < 0.55;
                (text.Alignment, text.LabelFontSize, text.LabelFontColor) = (
                    Alignment.MiddleCenter,
                    13,
                    isDark ? Colors.White : Colors.Black
                );
            }

            plot.Axes.Bottom.NameTicks(columns.Values);
            plot.Axes.Left.NameTicks(rows.Values);
            return plot;
        }
    }

    // The lead metric, then each judged one that is not the same in every run.
    private static IEnumerable<Metric> Shown(List<SweepCell> cells, Metric lead) =>
        MetricSet
            .Catalogue.Where(metric =>
                metric.IsJudged
                && cells.Exists(cell => cell.IsRelevant(metric))
                && cells
                    .SelectMany(cell =>
                        cell.Runs.Values.Concat(cell.Reference?.Runs.Values ?? Enumerable.Empty<StoredRun>())
                    )
                    .Select(run => run[metric])
                    .OfType<double>()
                    .Distinct()
                    .Skip(1)
                    .Any()
            )
            .Prepend(lead)
            .Distinct();

    private static string OnlyFirst(int most, int count, string things) =>
        count > most ? $" Only the first {most} of {count} {things} are drawn." : "";

    private static string LabelWithout(SweepCell cell, params int[] axes) =>
        string.Join(", ", cell.Values.Where((_, i) => !axes.Contains(i)));

    // A delay makes the best horizontal axis, then any number; the law makes the best family of curves.
    private static int[] PlottedAxes(SweepResults results) =>
        [
            .. results
                .Index.Axes.Index()
                .OrderBy(axis =>
                    (
                        axis.Item.Values.Count == 1,
                        !SweepPlan.IsDelay(axis.Item.Key),
                        axis.Item.Key == Keys.Law.Name,
                        ReadAxis(axis.Item).Numbers is null
                    )
                )
                .Select(axis => axis.Index),
        ];

    private static (double[]? Numbers, string Label) ReadAxis(AxisFacts axis)
    {
        // Bare numbers are SI, so a time key gets its unit even when its values were typed without.
        bool isTime =
            SweepPlan.IsDelay(axis.Key)
            || Keys.Find(axis.Key)?.Default.Value.EndsWith(" s", StringComparison.Ordinal) == true;
        foreach ((Quantity kind, string unit) in Units.Skip(isTime ? 1 : 0))
        {
            try
            {
                double[] numbers =
                [
                    .. axis.Values.Select(value =>
                        kind.Parse(new Scalar(value, default), double.MinValue, double.MaxValue)
                        / (kind.SizeOf(unit) ?? 1)
                    ),
                ];
                return (numbers, unit.Length > 0 ? $"{axis.Key} ({unit})" : axis.Key);
            }
            catch (InputException)
            {
                // Not this kind of quantity.
            }
        }

        return (null, axis.Key);
    }
}
