namespace DaruffGen.Examples;

internal enum Mark
{
    Line,
    Dashed,
    Faint,
    Dots,
    Spots,
    LineAndDots,
    Bars,
}

/// <summary>Series of one name share a legend entry. Bars stand at x = 0, 1, ..., named by <see cref="Panel.Categories"/>.</summary>
internal sealed record Series(string Name, Mark Mark, Ink Ink, (double X, double Y)[] Points, bool InLegend = true);

/// <summary>One pair of axes. Labels carry their units, as in "time (s)".</summary>
internal sealed class Panel(string title, string xLabel, string yLabel)
{
    public string Title => title;

    public string XLabel => xLabel;

    public string YLabel => yLabel;

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>A unit is as long on one axis as on the other.</summary>
    public bool EqualScales { get; init; }

    /// <summary>Without ticks or a grid, for a picture whose shapes matter and whose coordinates do not.</summary>
    public bool Bare { get; init; }

    public bool Legend { get; init; } = true;

    public (double Low, double High)? XRange { get; init; }

    public (double Low, double High)? YRange { get; init; }

    public IReadOnlyList<string> Categories { get; init; } = [];

    public List<Series> Series { get; } = [];

    public Panel Add(string name, Mark mark, Ink ink, IEnumerable<(double X, double Y)> points)
    {
        Series.Add(new Series(name, mark, ink, [.. points]));
        return this;
    }

    public Panel Line(string name, Ink ink, IEnumerable<(double X, double Y)> points) => Add(name, Mark.Line, ink, points);

    public Panel Dashed(string name, Ink ink, IEnumerable<(double X, double Y)> points) => Add(name, Mark.Dashed, ink, points);

    public Panel Dots(string name, Ink ink, IEnumerable<(double X, double Y)> points) => Add(name, Mark.Dots, ink, points);

    /// <summary>Draws a bound and its mirror image below zero.</summary>
    public Panel Bounds(string name, Ink ink, IEnumerable<(double X, double Y)> points, bool inLegend = true)
    {
        Series.Add(new Series(name, Mark.Dashed, ink, [.. points], inLegend));
        Series.Add(new Series(name, Mark.Dashed, ink, [.. points.Select(point => (point.X, -point.Y))], inLegend));
        return this;
    }
}
