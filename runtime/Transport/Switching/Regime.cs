using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The equations that a trajectory follows between two switches: one piece, or on surfaces that both sides push towards, the blend
/// of the sides that keeps it there (Filippov's sliding motion).
/// </summary>
/// <remarks>
/// Its margins are those of the piece, and then for each surface the share of the far side, 1 less that share, and the far side's own.
/// </remarks>
internal sealed class Regime(Piece piece, int coordinates)
{
    /// <summary>The margins that bound the share of a far side.</summary>
    public const int Shares = 2;

    // A rate that is this share of its terms is their rounding.
    private const double Cancelled = 1e-14;

    private readonly List<Piece> farSides = [];
    private readonly List<int> edges = [];
    private MonitorKind[] kinds = [];
    private double[] offsets = [];
    private double[] own = [];

    public Piece Piece => piece;

    /// <summary>The number of surfaces that it slides on.</summary>
    public int Surfaces => edges.Count;

    public int Margins { get; private set; }

    public ReadOnlySpan<MonitorKind> Kinds => kinds.AsSpan(0, Margins + Features);

    /// <summary>What <see cref="Monitor"/> adds to each margin, so that rounding is no crossing. Infinity turns a margin off.</summary>
    public Span<double> Offsets => offsets.AsSpan(0, Margins);

    private int Features { get; set; }

    /// <summary>The piece beyond a surface. Asking for the one after the last gives room for a new surface.</summary>
    public Piece FarSide(int surface)
    {
        if (surface == farSides.Count)
        {
            farSides.Add(piece.Twin());
        }

        return farSides[surface];
    }

    /// <summary>The margin of the piece that is zero on a surface.</summary>
    public int Edge(int surface) => edges[surface];

    /// <summary>The first of the margins that belong to a surface.</summary>
    public int FirstOf(int surface) => surface == 0 ? piece.Margins : FirstOf(surface - 1) + Shares + farSides[surface - 1].Margins;

    /// <summary>Becomes the piece at a point, with no surface.</summary>
    public void Choose(ReadOnlySpan<double> point)
    {
        piece.Choose(point);
        edges.Clear();
        Count();
    }

    /// <summary>Slides on an edge of the piece. Its <see cref="FarSide"/> must have been chosen.</summary>
    public void SlideOn(int edge)
    {
        edges.Add(edge);
        Count();
    }

    /// <summary>The margins with their offsets, and then the features of the piece and of each far side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Monitor(ReadOnlySpan<double> point, Span<double> values)
    {
        piece.Monitor(point, values);
        if (Surfaces > 0)
        {
            values[piece.Margins..piece.Kinds.Length].CopyTo(values[Margins..]);
            MonitorFarSides(point, values[(Margins + FeaturesOf(piece).Length)..]);
            Evaluate(Arithmetic.Numbers, point, stackalloc double[coordinates], values);
        }

        for (int i = 0; i < Margins; i++)
        {
            values[i] = double.IsInfinity(offsets[i]) ? 1 : values[i] + offsets[i];
        }
    }

    /// <summary>The rates at a point.</summary>
    public void Evaluate(Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> rates)
    {
        own = own.Length < Margins * arithmetic.Length ? new double[Margins * arithmetic.Length] : own;
        Evaluate(arithmetic, point, rates, Surfaces > 0 ? own : []);
    }

    /// <summary>The rates, and the margins without their offsets.</summary>
    public void Evaluate(Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> rates, Span<double> margins)
    {
        piece.Evaluate(arithmetic, point, rates, margins);
        if (Surfaces > 0)
        {
            Blend(arithmetic, point, rates, margins, pace: 1);
        }
    }

    /// <summary>Turns a push on the coordinates into what is left of it once the surfaces have resisted.</summary>
    public void Project(ReadOnlySpan<double> point, Span<double> push)
    {
        using var margins = new Scratch(Margins);
        Blend(Arithmetic.Numbers, point, push, margins.Span, pace: 0);
    }

    private static ReadOnlySpan<MonitorKind> FeaturesOf(Piece side) => side.Kinds[side.Margins..];

    private void MonitorFarSides(ReadOnlySpan<double> point, Span<double> features)
    {
        for (int surface = 0; surface < Surfaces; surface++)
        {
            Piece side = farSides[surface];
            if (!FeaturesOf(side).IsEmpty)
            {
                using var values = new Scratch(side.Kinds.Length);
                side.Monitor(point, values.Span);
                values.Span[side.Margins..].CopyTo(features);
                features = features[FeaturesOf(side).Length..];
            }
        }
    }

    private void Count()
    {
        Margins = FirstOf(Surfaces);
        Features = FeaturesOf(piece).Length;
        for (int surface = 0; surface < Surfaces; surface++)
        {
            Features += FeaturesOf(farSides[surface]).Length;
        }

        if (kinds.Length < Margins + Features)
        {
            kinds = new MonitorKind[Margins + Features];
            offsets = new double[Margins + Features];
        }

        Array.Fill(kinds, MonitorKind.Margin, 0, Margins);
        for (int surface = -1, next = Margins; surface < Surfaces; surface++)
        {
            foreach (MonitorKind kind in FeaturesOf(surface < 0 ? piece : farSides[surface]))
            {
                kinds[next++] = kind == MonitorKind.Wave && Surfaces > 0 ? MonitorKind.Phase : kind;
            }
        }

        Offsets.Clear();
    }

    // Adds to a motion the share of each far side's difference that keeps the edges from changing. The time moves at the given pace.
    private void Blend(Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> motion, Span<double> margins, double pace)
    {
        int length = arithmetic.Length, size = (coordinates + 1) * length, rows = coordinates * length, width = Surfaces + 1;
        using var scratch = new Scratch(((width + 1) * size) + (((Surfaces * width) + piece.Margins) * length));
        scratch.Span.Clear();
        var memory = new Carver(scratch.Span);
        Span<double> directions = memory.Take(width * size), near = memory.Take(size);
        Span<double> system = memory.Take(Surfaces * width * length), slopes = memory.Take(piece.Margins * length);
        motion[..rows].CopyTo(near);
        if (pace == 0)
        {
            piece.Evaluate(arithmetic, point, near, slopes);
        }

        for (int column = 0; column < width; column++)
        {
            Span<double> direction = directions.Slice(column * size, size);
            if (column < Surfaces)
            {
                farSides[column].Evaluate(arithmetic, point, direction, margins[((FirstOf(column) + Shares) * length)..]);
                Vectors.AddScaled(direction[..rows], -1, near);
            }
            else
            {
                Vectors.Scale(direction[..rows], -1, motion);
                direction[rows] = -pace;
            }

            piece.Slopes(arithmetic, point, direction, slopes);
            for (int row = 0; row < Surfaces; row++)
            {
                arithmetic.At(slopes, edges[row]).CopyTo(arithmetic.At(system, (row * width) + column));
            }
        }

        arithmetic.Solve(system, Surfaces);
        for (int surface = 0; surface < Surfaces; surface++)
        {
            Span<double> share = arithmetic.At(margins, FirstOf(surface)), rest = arithmetic.At(margins, FirstOf(surface) + 1);
            arithmetic.At(system, (surface * width) + Surfaces).CopyTo(share);
            Vectors.Scale(rest, -1, share);
            rest[0] += 1;
        }

        for (int i = 0; i < coordinates; i++)
        {
            AddShares(arithmetic, arithmetic.At(motion, i), directions[(i * length)..], margins);
        }
    }

    // A speed that is held at zero has to stay exactly there, or error control would chase its rounding.
    private void AddShares(Arithmetic arithmetic, Span<double> rate, ReadOnlySpan<double> differences, ReadOnlySpan<double> margins)
    {
        double terms = Largest(rate);
        for (int surface = 0; surface < Surfaces; surface++)
        {
            arithmetic.AddProduct(rate, 1, arithmetic.At(margins, FirstOf(surface)), arithmetic.At(differences, surface * (coordinates + 1)));
            terms = Math.Max(terms, Largest(rate));
        }

        if (Largest(rate) <= Cancelled * terms)
        {
            rate.Clear();
        }
    }

    private static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }
}
