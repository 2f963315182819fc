using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace DaruffGen.Examples;

/// <summary>Draws panels with ScottPlot.</summary>
internal static class Painter
{
    private const double BarGroupWidth = 0.8;

    private static readonly string[] PreferredFonts = ["Segoe UI", "Helvetica Neue", "DejaVu Sans", "Liberation Sans", "Noto Sans", "Arial"];

    // Without any font, Skia still offers one family, which has no glyphs.
    public static bool HasFonts => SKTypeface.Default.GlyphCount > 0;

    public static byte[] Paint(IReadOnlyList<Panel> panels, int columns, int width, int height)
    {
        int rows = (panels.Count + columns - 1) / columns;
        using var surface = SKSurface.Create(new SKImageInfo(columns * width, rows * height));
        surface.Canvas.Clear(SKColors.White);
        string family = PreferredFonts.FirstOrDefault(SKFontManager.Default.FontFamilies.Contains) ?? Fonts.Default;
        using var font = new SKFont(SKTypeface.FromFamilyName(family), 12);
        Legend[] legends = [.. panels.Select(panel => new Legend(panel, font, width))];
        foreach ((int index, Panel panel) in panels.Index())
        {
            (int row, int column) = Math.DivRem(index, columns);
            int plotHeight = height - legends.Skip(row * columns).Take(columns).Max(legend => legend.Height);
            using Plot plot = Draw(panel);
            plot.Font.Set(family);
            using var picture = SKImage.FromEncodedData(plot.GetImageBytes(width, plotHeight, ImageFormat.Png));
            surface.Canvas.DrawImage(picture, column * width, row * height);
            legends[index].Draw(surface.Canvas, (column + 0.5f) * width, (row * height) + plotHeight);
        }

        using SKImage image = surface.Snapshot();
        using SKData png = image.Encode(SKEncodedImageFormat.Png, 100);
        return png.ToArray();
    }

    private static Plot Draw(Panel panel)
    {
        var plot = new Plot();
        plot.Title(panel.Title, 14);
        plot.XLabel(panel.XLabel, 13);
        plot.YLabel(panel.YLabel, 13);
        plot.Axes.Bottom.Label.Bold = plot.Axes.Left.Label.Bold = false;
        plot.Axes.Right.MinimumSize = 20;
        foreach (Series series in panel.Series)
        {
            Coordinates[] points = [.. series.Points
                .Select(point => new Coordinates(Scale(point.X, panel.LogX), Scale(point.Y, panel.LogY)))
                .Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y))];
            if (points.Length == 0)
            {
                continue;
            }

            Color color = Color.FromHex($"#{(int)series.Ink:X6}");
            if (series.Mark == Mark.Bars)
            {
                DrawBars(plot, panel, series, points, color);
            }
            else
            {
                DrawCurve(plot, series.Mark, points, color);
            }
        }

        SetAxes(plot, panel);
        if (panel.Bare)
        {
            Strip(plot);
        }

        return plot;
    }

    private static void Strip(Plot plot)
    {
        plot.HideGrid();
        plot.Axes.Bottom.TickGenerator = new NumericManual();
        plot.Axes.Left.TickGenerator = new NumericManual();
        plot.Axes.FrameColor(Colors.LightGray);
        plot.Axes.Title.Label.FontSize = 16;
        plot.Axes.Title.Label.OffsetY = 8;
        plot.Axes.Bottom.Label.FontSize = 14;
        plot.Layout.Fixed(new PixelPadding(left: 8, right: 8, bottom: 44, top: 30));
    }

    private static void DrawCurve(Plot plot, Mark mark, Coordinates[] points, Color color)
    {
        var curve = plot.Add.Scatter(points, mark == Mark.Faint ? color.WithAlpha(0.45) : color);
        curve.LineWidth = mark switch { Mark.Dots or Mark.Spots => 0, Mark.Faint => 0.8f, _ => 1.6f };
        curve.MarkerSize = mark switch { Mark.Dots => 3, Mark.Spots => 9, Mark.LineAndDots => 7, _ => points.Length == 1 ? 5 : 0 };
        curve.LinePattern = mark == Mark.Dashed ? LinePattern.DenselyDashed : LinePattern.Solid;
    }

    private static void DrawBars(Plot plot, Panel panel, Series series, Coordinates[] points, Color color)
    {
        List<Series> groups = panel.Series.FindAll(other => other.Mark == Mark.Bars);
        double size = BarGroupWidth / groups.Count;
        double shift = (groups.IndexOf(series) - ((groups.Count - 1) / 2.0)) * size;
        double floor = panel.LogY ? Math.Floor(Math.Log10(groups.SelectMany(group => group.Points).Where(point => point.Y > 0).Min(point => point.Y)) - 0.1) : 0;
        plot.Axes.Margins(bottom: 0);
        plot.Add.Bars(points.Select(point => new Bar { Position = point.X + shift, Value = point.Y, ValueBase = floor, Size = size, FillColor = color, LineWidth = 0 }).ToArray());
    }

    private static void SetAxes(Plot plot, Panel panel)
    {
        plot.Axes.AutoScale();
        if (panel.XRange is var (left, right))
        {
            plot.Axes.SetLimitsX(Scale(left, panel.LogX), Scale(right, panel.LogX));
        }

        if (panel.YRange is var (bottom, top))
        {
            plot.Axes.SetLimitsY(Scale(bottom, panel.LogY), Scale(top, panel.LogY));
        }

        if (panel.LogX)
        {
            plot.Axes.Bottom.TickGenerator = LogTicks(plot.Axes.Bottom);
        }

        if (panel.LogY)
        {
            plot.Axes.Left.TickGenerator = LogTicks(plot.Axes.Left);
        }

        if (panel.Categories.Count > 0)
        {
            plot.Axes.Bottom.SetTicks([.. panel.Categories.Select((_, index) => (double)index)], [.. panel.Categories]);
        }

        if (panel.EqualScales)
        {
            plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));
        }
    }

    private static NumericManual LogTicks(IAxis axis)
    {
        var ticks = new NumericManual();
        double decades = axis.Max - axis.Min;
        int every = Math.Max(1, (int)Math.Ceiling(decades / 8));
        for (int power = (int)Math.Floor(axis.Min); power <= axis.Max; power++)
        {
            for (int digit = 1; digit <= (every == 1 ? 9 : 1); digit++)
            {
                double value = digit * Math.Pow(10, power);
                if (power % every == 0 && (digit == 1 || decades < 0.7 || (decades < 2 && digit is 2 or 5)))
                {
                    ticks.AddMajor(Math.Log10(value), value.ToString(Math.Abs(power) > 4 ? "0e0" : "0.####", CultureInfo.InvariantCulture));
                }
                else
                {
                    ticks.AddMinor(Math.Log10(value));
                }
            }
        }

        return ticks;
    }

    private static double Scale(double value, bool logarithmic) => logarithmic ? Math.Log10(value) : value;
}
