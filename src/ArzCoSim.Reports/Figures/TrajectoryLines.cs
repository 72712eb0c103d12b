using ArzCoSim.Reports.Stored;
using ScottPlot;
using SkiaSharp;

namespace ArzCoSim.Reports.Figures;

/// <summary>Vehicle trajectories coloured by speed, as a few paths of one colour each, which keeps an SVG small.</summary>
internal sealed class TrajectoryLines(List<(Sample From, Sample To)> segments, ColourScale scale) : IPlottable
{
    private const int Shades = 24;

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        Stroke(rp, segments.Where(segment => segment.From.IsControlled), SKColors.Black, 4.2f);
        foreach (
            var shade in segments.GroupBy(segment =>
                (
                    segment.From.IsControlled,
                    Level: Math.Round(
                        Shades * Math.Clamp((segment.From.Speed + segment.To.Speed) / 2 / scale.Max, 0, 1)
                    )
                )
            )
        )
        {
            Stroke(
                rp,
                shade,
                scale.Map.GetColor(shade.Key.Level / Shades).ToSKColor(),
                shade.Key.IsControlled ? 2 : 1.3f
            );
        }
    }

    private void Stroke(RenderPack rp, IEnumerable<(Sample From, Sample To)> some, SKColor colour, float width)
    {
        using var path = new SKPath();
        using var paint = new SKPaint
        {
            Color = colour,
            StrokeWidth = width,
            Style = SKPaintStyle.Stroke,
            IsAntialias = true,
        };
        foreach ((Sample from, Sample to) in some)
        {
            path.MoveTo(Point(from));
            path.LineTo(Point(to));
        }

        rp.Canvas.DrawPath(path, paint);
    }

    private SKPoint Point(Sample sample) =>
        new(MathF.Round(Axes.GetPixelX(sample.Time), 1), MathF.Round(Axes.GetPixelY(sample.Position), 1));
}
