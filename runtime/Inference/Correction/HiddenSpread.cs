namespace DaruffGen;

/// <summary>
/// A Gaussian part of the estimate that is kept as a matrix instead of in the particles. Weights and resampling then put no
/// sampling error into it, which would add up in the states that are seen weakly or not at all.
/// </summary>
internal sealed class HiddenSpread(int states)
{
    // A share of a variance below this is rounding.
    private const double Rounding = 1e-22;

    private readonly double[] root = new double[states * states];
    private readonly Basis visible = new(states);
    private readonly Ensemble starts = new(states, states + 1);
    private readonly Ensemble ends = new(states, states + 1);

    public int Rank { get; private set; }

    public ReadOnlySpan<double> Root => root;

    /// <summary>The states that must show all their spread during a prediction.</summary>
    public Involvement Involved { get; } = new(states);

    public void Clear()
    {
        Rank = 0;
        Array.Clear(root);
    }

    /// <summary>Takes the coordinates of a frame that lie outside a basis, and returns whether there were any. The frame keeps the others.</summary>
    /// <param name="frame">Of the states.</param>
    /// <param name="kept">The directions that the particles must go on showing, in the frame's coordinates.</param>
    /// <param name="particles">Those that the frame was made of, which lose what is taken; or null.</param>
    public bool Take(Frame frame, Basis kept, Ensemble? particles)
    {
        int count = kept.Count;
        if (count == frame.Rank)
        {
            return false;
        }

        frame.Turn(kept);
        using var taken = new Scratch(states * states);
        taken.Span.Clear();
        for (int i = 0; i < states; i++)
        {
            ReadOnlySpan<double> row = frame.Root.Slice(i * frame.Rank, frame.Rank);
            double least = Rounding * Vectors.Dot(row, row);
            if (Vectors.Dot(row[count..], row[count..]) > least)
            {
                row[count..].CopyTo(taken.Span[(i * states)..]);
            }

            bool unrelated = Vectors.Dot(row[..count], row) <= least;
            for (int axis = 0; axis < count && unrelated; axis++)
            {
                frame.Axes[axis * states + i] = 0;
            }
        }

        frame.Keep(count);
        if (particles is not null)
        {
            Strip(particles, frame, taken.Span);
        }

        Rank = Roots.Add(root, taken.Span, states, root);
        return true;
    }

    /// <summary>Gives back to a cloud with known moments what some combinations of the states see. Returns whether there was any.</summary>
    public bool Reveal(ReadOnlySpan<double> forms, Cloud cloud, ExactNoise noise, Draws draws)
    {
        int count = FindVisible(forms);
        if (count == 0)
        {
            return false;
        }

        visible.Complete();
        using var shown = new Scratch(states * states);
        Span<double> turned = stackalloc double[Rank];
        shown.Span.Clear();
        for (int i = 0; i < states; i++)
        {
            Span<double> row = root.AsSpan(i * states, Rank);
            Matrices.MultiplyTransposed(visible.Rows, row, Rank, turned);
            turned[..count].CopyTo(shown.Span[(i * states)..]);
            row.Clear();
            if (Vectors.Dot(turned[count..], turned[count..]) > Rounding * Vectors.Dot(turned, turned))
            {
                turned[count..].CopyTo(row);
            }
        }

        Rank -= count;
        noise.Add(cloud, shown.Span, count, draws.Next());
        return true;
    }

    /// <summary>The number of hidden directions that some combinations of the states see.</summary>
    public int FindVisible(ReadOnlySpan<double> forms)
    {
        visible.Clear(Rank);
        Span<double> seen = stackalloc double[states];
        for (int first = 0; first < forms.Length && Rank > 0; first += states)
        {
            double size = 0;
            for (int i = 0; i < states; i++)
            {
                size += forms[first + i] == 0 ? 0 : forms[first + i] * forms[first + i] * Vectors.Dot(root.AsSpan(i * states, Rank), root.AsSpan(i * states));
            }

            Matrices.Multiply(forms.Slice(first, states), root, states, seen);
            if (Vectors.Dot(seen, seen) > Rounding * size)
            {
                visible.Add(seen, Math.Sqrt(Rounding));
            }
        }

        return visible.Count;
    }

    /// <summary>Takes the spread through a motion that is linear in it, so that the differences from any one state are exact.</summary>
    public void Follow(Motion motion, DirectTransport transport, ReadOnlySpan<double> state)
    {
        if (Rank == 0)
        {
            return;
        }

        starts.Resize(states, Rank + 1);
        ends.Resize(states, Rank + 1);
        for (int i = 0; i < states; i++)
        {
            for (int axis = 0; axis <= Rank; axis++)
            {
                starts[axis, i] = state[i] + (axis < Rank ? root[i * states + axis] : 0);
            }
        }

        transport.Move(motion, starts, ends);
        for (int i = 0; i < states; i++)
        {
            // An involved state has nothing hidden, and would differ only by the steps that its batch took.
            for (int axis = 0; axis < Rank && !Involved[i] && motion.OwnCoordinate(i) >= 0; axis++)
            {
                root[i * states + axis] = ends[axis, i] - ends[Rank, i];
            }
        }
    }

    public void CopyTo(HiddenSpread other)
    {
        other.Rank = Rank;
        root.CopyTo(other.root, 0);
        Involved.CopyTo(other.Involved);
    }

    public void Transfer(Archive archive)
    {
        Rank = archive.Count(Rank, states);
        archive.Numbers(root);
        Involved.Transfer(archive);
    }

    // Rewrites the states that have lost something from the coordinates that the frame has kept.
    private void Strip(Ensemble particles, Frame frame, ReadOnlySpan<double> taken)
    {
        using var scratch = new Scratch(2 * states * Block.Lanes);
        Span<double> x = scratch.Span.Rows(0, states), y = scratch.Span.Rows(states, frame.Rank);
        for (int block = 0; block < particles.Blocks; block++)
        {
            frame.Whiten(particles.Block(block), y, x);
            frame.Colour(y, x);
            for (int i = 0; i < states; i++)
            {
                if (taken.Slice(i * states, states).ContainsAnyExcept(0.0))
                {
                    x.Row(i).CopyTo(particles.Row(block, i));
                }
            }
        }
    }
}
