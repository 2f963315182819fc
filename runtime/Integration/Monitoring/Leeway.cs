using System.Numerics;
using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>How much a monitor may change over one step.</summary>
/// <param name="Zone">Further from zero than this, the function of it is flat.</param>
/// <param name="Change">What it may change within the zone. For a margin or a divisor, only its distance from zero counts.</param>
internal readonly record struct Leeway(double Zone, double Change)
{
    public static Leeway Of(MonitorKind kind) => kind switch
    {
        MonitorKind.Exponent => new(60, 12),
        MonitorKind.Saturating => new(20, 6),
        MonitorKind.Phase => new(double.PositiveInfinity, 3),
        MonitorKind.Wave => new(0, double.PositiveInfinity),
        _ => new(0, 0),
    };

    /// <summary>Whether samples between these bounds leave no doubt, even if the value strays as far again between them.</summary>
    public bool Covers(double least, double most) =>
        !(most - least > (Change / 3) + Math.Max(0, Math.Max(least, -most) - Zone));

    /// <summary>Whether that holds for each of many monitors of one kind, from three samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Covers(ReadOnlySpan<double> first, ReadOnlySpan<double> second, ReadOnlySpan<double> third)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= first.Length; i += Vector<double>.Count)
        {
            Vector<double> a = new(first[i..]), b = new(second[i..]), c = new(third[i..]);
            Vector<double> least = Vector.MinNative(a, Vector.MinNative(b, c)), most = Vector.MaxNative(a, Vector.MaxNative(b, c));
            Vector<double> distance = Vector.MaxNative(Vector<double>.Zero, Vector.MaxNative(least, -most) - Vector.Create(Zone));
            if (Vector.GreaterThanAny(most - least, Vector.Create(Change / 3) + distance))
            {
                return false;
            }
        }

        for (; i < first.Length; i++)
        {
            double least = double.MinNative(first[i], double.MinNative(second[i], third[i]));
            if (!Covers(least, double.MaxNative(first[i], double.MaxNative(second[i], third[i]))))
            {
                return false;
            }
        }

        return true;
    }
}
