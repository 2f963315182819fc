using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <remarks>A particle that meets a switch is followed alone. It then stands in every lane.</remarks>
internal sealed partial class ParticleSystem : IFollowed
{
    private readonly Follower? follower;
    private readonly BatchLookout? batchLookout;
    private int[]? places;
    private bool isAlone;

    public override ILookout? Lookout => isAlone ? follower : batchLookout;

    int IFollowed.Stride => width;

    ReadOnlySpan<int> IFollowed.Places => places ??= [.. Enumerable.Range(0, motion.Coordinates)];

    // Without a lookout of their own, the lanes cannot share their steps.
    private bool MayShareSteps => follower is null || batchLookout is not null || motion.Options.PropagationStep is not null;

    void IFollowed.Place(ReadOnlySpan<double> coordinates) => Broadcast(coordinates, Point);

    void IFollowed.Cross(Regime before, int margin, Regime after, Course course)
    {
    }

    void IFollowed.Inspect(Regime regime, double time, IStepper? stepper, double fraction)
    {
    }

    // Writes the rates of the regime, unless the model's own kernel has to stand in past the edge of a domain.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryEvaluateHeld(double time)
    {
        if (!isAlone || follower is not { IsHolding: true })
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
        for (int lane = 0; lane < Batch; lane += width)
        {
            for (int row = 0; row < motion.Coordinates; row++)
            {
                lanes.Slice(First(lane) + (row * width), width).Fill(values[row]);
            }
        }
    }
}
