using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// A Gaussian part of the estimate that is kept as a matrix instead of in the particles, so that no sampling error enters it.
/// It lies in the states that are not involved: those that no sensor sees, that the dynamics treat linearly, and that affect
/// no involved state.
/// </summary>
internal sealed class HiddenSpread(int states)
{
    // What the involved states explain of another below this share of its variance is rounding.
    private const double Unrelated = 1e-20;

    private readonly bool[] involved = new bool[states];
    private readonly double[] root = new double[states * states];
    private readonly Ensemble starts = new();
    private readonly Ensemble ends = new();

    public int Rank { get; private set; }

    public ReadOnlySpan<double> Root => root;

    public bool AllInvolved => !involved.AsSpan().Contains(false);

    public void Clear()
    {
        Array.Clear(involved);
        Discard();
    }

    /// <summary>Forgets the spread, for particles that are about to be drawn anew.</summary>
    public void Discard()
    {
        Rank = 0;
        Array.Clear(root);
    }

    /// <summary>Involves the states that a sensor depends on, and returns whether any of those has hidden spread.</summary>
    public bool Involve(ModelDescription model, SensorFunction sensor)
    {
        for (int i = 0; i < states; i++)
        {
            involved[i] |= sensor.Sees(i) || (model.ProcessNoise is not null && model.NoiseDependsOnState);
        }

        foreach (int angle in model.Angles)
        {
            involved[angle] = true;
        }

        foreach (int first in model.Quaternions)
        {
            involved.AsSpan(first, 4).Fill(true);
        }

        if (model.Dynamics is { } dynamics)
        {
            InvolveCauses(dynamics);
        }

        bool touched = false;
        for (int i = 0; i < states; i++)
        {
            touched |= involved[i] && root.AsSpan(i * states, states).ContainsAnyExcept(0.0);
        }

        return touched;
    }

    /// <summary>Takes the coordinates of a frame that are neither curved nor involved. The frame keeps the others.</summary>
    /// <param name="frame">Of the states.</param>
    /// <param name="kept">The curved directions, in the frame's coordinates.</param>
    public void Take(Frame frame, Basis kept)
    {
        for (int i = 0; i < states; i++)
        {
            if (involved[i])
            {
                kept.Add(frame.Root[(i * frame.Rank)..]);
            }
        }

        int count = kept.Count;
        if (count == frame.Rank)
        {
            return;
        }

        frame.Turn(kept);
        using var taken = new Scratch(states * states);
        taken.Span.Clear();
        for (int i = 0; i < states; i++)
        {
            ReadOnlySpan<double> row = frame.Root.Slice(i * frame.Rank, frame.Rank);
            row[(involved[i] ? row.Length : count)..].CopyTo(taken.Span[(i * states)..]);
            bool unrelated = Vectors.Dot(row[..count], row) < Unrelated * Vectors.Dot(row, row);
            for (int axis = 0; axis < count && unrelated; axis++)
            {
                frame.Axes[axis * states + i] = 0;
            }
        }

        frame.Keep(count);
        Rank = Roots.Add(root, taken.Span, states, root);
    }

    /// <summary>Rewrites the states that are not involved from the coordinates that a frame has kept.</summary>
    public void Strip(Ensemble particles, Frame frame)
    {
        using var scratch = new Scratch(2 * states * Block.Lanes);
        Span<double> x = scratch.Span.Rows(0, states), y = scratch.Span.Rows(states, frame.Rank);
        for (int block = 0; block < particles.Blocks; block++)
        {
            frame.Whiten(particles.Block(block), y, x);
            frame.Colour(y, x);
            for (int i = 0; i < states; i++)
            {
                if (!involved[i])
                {
                    x.Row(i).CopyTo(particles.Row(block, i));
                }
            }
        }
    }

    /// <summary>Takes the spread through a motion. That is linear in it, so the differences from any one particle are exact.</summary>
    public void Follow(Motion motion, DirectTransport transport, Ensemble particles, int particle)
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
                starts[axis, i] = particles[particle, i] + (axis < Rank ? root[i * states + axis] : 0);
            }
        }

        transport.Move(motion, starts, ends);
        for (int i = 0; i < states; i++)
        {
            for (int axis = 0; axis < Rank && !involved[i] && motion.OwnCoordinate(i) >= 0; axis++)
            {
                root[i * states + axis] = ends[axis, i] - ends[Rank, i];
            }
        }
    }

    public void CopyTo(HiddenSpread other)
    {
        other.Rank = Rank;
        involved.CopyTo(other.involved, 0);
        root.CopyTo(other.root, 0);
    }

    public void Transfer(Archive archive)
    {
        Rank = archive.Count(Rank, states);
        archive.Numbers(root);
        foreach (ref bool flag in involved.AsSpan())
        {
            flag = archive.Flag(flag);
        }
    }

    private void InvolveCauses(Equations dynamics)
    {
        Span<int> stateOf = stackalloc int[dynamics.Coordinates];
        for (int i = 0; i < stateOf.Length; i++)
        {
            stateOf[i] = dynamics.Forms.AsSpan(i * states, states).IndexOf(1.0);
            involved[stateOf[i]] |= dynamics.Bends?.AsSpan().Contains(i) ?? true;
        }

        for (bool grew = true; grew && dynamics.Reads is { } reads;)
        {
            grew = false;
            for (int i = 0; i < stateOf.Length; i++)
            {
                foreach (int cause in involved[stateOf[i]] ? reads[i] : [])
                {
                    grew |= !involved[stateOf[cause]];
                    involved[stateOf[cause]] = true;
                }
            }
        }
    }
}
