using ArzCoSim.Studies.Runs;
using ScottPlot;

namespace ArzCoSim.Reports.Figures;

internal static class RecoveryFigure
{
    /// <summary>The figure, or none if no run could borrow.</summary>
    public static IEnumerable<Figure> Of(IEnumerable<(string Label, RunSummary Run)> runs)
    {
        Plot plot = Plots.New(Plots.Time, "gap borrowed (s)");
        bool any = false;
        foreach ((int i, (string label, RunSummary run)) in runs.Index())
        {
            if (run.Loan is { } loan)
            {
                plot.Line(loan.Between(0, run.SimulatedS), i, label);
                any = true;
            }
        }

        return any
            ?
            [
                new Figure(
                    "gap-borrowed",
                    "What controller.recovery added to the mean gap. Runs on one schedule lie on one line.",
                    [plot.FromZero().WithLegend()]
                ),
            ]
            : [];
    }
}
