using SkiaSharp;

namespace DaruffGen.Examples;

/// <summary>A panel's key, in rows below the axes where it can hide no data. ScottPlot's own loses its second row there.</summary>
internal sealed class Legend
{
    private const int RowHeight = 20;
    private const int Sample = 22;
    private const int Gap = 6;
    private const int Spacing = 16;

    private readonly SKFont font;
    private readonly List<List<Series>> rows = [];

    public Legend(Panel panel, SKFont font, int width)
    {
        this.font = font;
        List<Series> entries = [.. panel.Series.Where(series => panel.Legend && series.InLegend && series.Points.Length > 0).DistinctBy(series => series.Name)];
        foreach (Series entry in entries.Count > 1 ? entries : [])
        {
            if (rows.Count == 0 || rows[^1].Sum(WidthOf) + WidthOf(entry) > width - Spacing)
            {
                rows.Add([]);
            }

            rows[^1].Add(entry);
        }
    }

    public int Height => rows.Count == 0 ? 0 : (rows.Count * RowHeight) + Gap;

    public void Draw(SKCanvas canvas, float centre, float top)
    {
        using var text = new SKPaint { IsAntialias = true };
        foreach ((int index, List<Series> row) in rows.Index())
        {
            float x = centre - ((row.Sum(WidthOf) - Spacing) / 2), y = top + ((index + 0.5f) * RowHeight);
            foreach (Series series in row)
            {
                DrawSample(canvas, series, x, y);
                canvas.DrawText(series.Name, x + Sample + Gap, y + (font.Size / 3), font, text);
                x += WidthOf(series);
            }
        }
    }

    private static void DrawSample(SKCanvas canvas, Series series, float x, float y)
    {
        using SKPathEffect? dashes = series.Mark == Mark.Dashed ? SKPathEffect.CreateDash([6, 3], 0) : null;
        using var paint = new SKPaint
        {
            IsAntialias = true,
            Color = new SKColor(0xFF000000 | (uint)series.Ink),
            StrokeWidth = series.Mark switch { Mark.Bars => 10, Mark.Faint => 0.6f, _ => 2 },
            PathEffect = dashes,
        };

        if (series.Mark is not (Mark.Dots or Mark.Spots))
        {
            canvas.DrawLine(x, y, x + Sample, y, paint);
        }

        if (series.Mark is Mark.Dots or Mark.Spots or Mark.LineAndDots)
        {
            canvas.DrawCircle(x + (Sample / 2), y, 3, paint);
        }
    }

    private float WidthOf(Series series) => Sample + Gap + font.MeasureText(series.Name) + Spacing;
}
