using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DaruffGen;

/// <remarks>A particle that meets a switch is followed alone. It then stands in every lane.</remarks>
internal sealed partial class ParticleSystem : IFollowed
{
    private readonly Follower? follower;
    private readonly BatchLookout? batchLookout;
    private int[]? places;
    private bool isAlone;

    public override ILookout? Lookout => isAlone || batchLookout is null ? follower : batchLookout;

    int IFollowed.Stride => width;

    ReadOnlySpan<int> IFollowed.Places => places ??= [.. Enumerable.Range(0, motion.Coordinates)];

    bool IFollowed.CanHalt => true;

    void IFollowed.Place(ReadOnlySpan<double> coordinates) => Broadcast(coordinates, Point);

    void IFollowed.Cross(Regime before, int margin, Regime after, Course course)
    {
    }

    void IFollowed.Halt(double time)
    {
    }

    void IFollowed.Inspect(Regime regime, double time, IStepper? stepper, double fraction)
    {
    }

    // Returns false if the lanes cannot share their steps. A routine has no lookout for them all.
    private bool PrepareLookouts()
    {
        if (motion is not Propagation propagation || follower is null)
        {
            return true;
        }

        follower.Prepare(propagation);
        follower.IsForOthers = !isAlone;
        batchLookout?.Prepare(propagation);
        return isAlone || batchLookout is not null || motion.Options.PropagationStep is not null
            || follower.SpeaksForOthers(Point, propagation.From);
    }

    // Writes the rates of the regime, unless the model's own kernel has to stand in past the edge of a domain.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryEvaluateHeld(double time)
    {
        if (!isAlone || follower is not { IsHolding: true, PrefersRegime: true })
        {
            return false;
        }

        Span<double> rates = stackalloc double[motion.Coordinates];
        follower.Regime.Evaluate(Arithmetic.Numbers, follower.Read(Point, time), rates);
        Broadcast(rates, Rate);
        return Vectors.IsFinite(rates);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Broadcast(ReadOnlySpan<double> values, Span<double> lanes)
    {
        for (int lane = 0, rows = motion.Rows, coordinates = motion.Coordinates; lane < Batch; lane += width)
        {
            for (int row = 0; row < coordinates; row++)
            {
                Fill(lanes.Slice((lane * rows) + (row * width), width), values[row]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fill(Span<double> row, double value)
    {
        if (row.Length == 1)
        {
            row[0] = value;
        }
        else if (Vector512.IsHardwareAccelerated)
        {
            Vector512.Create(value).CopyTo(row);
        }
        else
        {
            Vector.Create(value).CopyTo(row);
        }
    }
}
