namespace DaruffGen.Examples;

/// <summary>A grid of panels, saved as NAME.png with everything it shows in NAME-plot.csv.</summary>
internal sealed class Figure(string name, int columns, params IReadOnlyList<Panel> panels)
{
    public string Description => string.Join("; ", panels.Select(panel => panel.Title).Distinct());

    public string CsvName => $"{name}-plot.csv";

    /// <summary>The size of each panel in pixels.</summary>
    public (int Width, int Height) PanelSize { get; init; } = (columns == 1 ? 900 : 480, 340);

    /// <summary>Returns the PNG, or null with a warning where this machine cannot draw: a picture is not worth the results.</summary>
    public byte[]? Save(OutputFolder output)
    {
        File.WriteAllText(output.Stage(CsvName), ToCsv());
        byte[] png;
        try
        {
            if (!Painter.HasFonts)
            {
                output.Warn("no font is installed, so the plots have no text. On Debian or Ubuntu, install fonts-dejavu-core.");
            }

            png = Painter.Paint(panels, columns, PanelSize.Width, PanelSize.Height);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            output.Warn($"{name}.png could not be drawn ({failure.GetBaseException().Message.Split('\n')[0]}); its numbers are in {CsvName}.");
            return null;
        }

        File.WriteAllBytes(output.Stage($"{name}.png"), png);
        return png;
    }

    public string ToCsv()
    {
        using var text = new StringWriter();
        using var table = new CsvWriter(text, ["panel", "series", "curve", "x", "y"]);
        foreach (Panel panel in panels)
        {
            foreach ((int curve, Series series) in panel.Series.Index())
            {
                foreach ((double x, double y) in series.Points)
                {
                    table.Text(panel.Title).Text(series.Name).Numbers(curve);
                    (series.Mark == Mark.Bars ? table.Text(panel.Categories[(int)x]) : table.Numbers(x)).Row(y);
                }
            }
        }

        return text.ToString();
    }
}
