using System.Numerics;
using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Differences of states, with each angle taken on the turn, and each quaternion on the side, of the state that is subtracted.</summary>
internal static class Deviations
{
    public static void Of(ModelDescription model, ReadOnlySpan<double> state, ReadOnlySpan<double> centre, Span<double> deviation)
    {
        Vectors.Combine(deviation, 1, state, -1, centre);
        foreach (int angle in model.Angles)
        {
            deviation[angle] = DaMath.WrapAngle(deviation[angle]);
        }

        foreach (int first in model.Quaternions)
        {
            double side = Vectors.Dot(state.Slice(first, 4), centre[first..]) < 0 ? -1 : 1;
            Vectors.Combine(deviation.Slice(first, 4), side, state[first..], -1, centre[first..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void OfBlock(ModelDescription model, Span<double> block, ReadOnlySpan<double> centre, Span<double> deviations)
    {
        Block.Subtract(block, centre, deviations);
        foreach (int angle in model.Angles)
        {
            foreach (ref Vector<double> value in deviations.Row(angle).AsVectors())
            {
                value -= Math.Tau * Vector.Round(value / Math.Tau);
            }
        }

        foreach (int first in model.Quaternions)
        {
            TurnToCentre(block.Rows(first, 4), centre.Slice(first, 4), deviations.Rows(first, 4));
        }
    }

    private static void TurnToCentre(Span<double> quaternions, ReadOnlySpan<double> centre, Span<double> deviations)
    {
        for (int lane = 0; lane < Block.Lanes; lane++)
        {
            double agreement = 0;
            for (int i = 0; i < 4; i++)
            {
                agreement += centre[i] * quaternions.Row(i)[lane];
            }

            for (int i = 0; i < 4 && agreement < 0; i++)
            {
                deviations.Row(i)[lane] = -quaternions.Row(i)[lane] - centre[i];
            }
        }
    }
}
