using System.Runtime.InteropServices;

namespace DaruffGen;

/// <summary>A whole estimate as plain numbers, from which a filter goes on bit for bit.</summary>
internal static class Checkpoint
{
    public static double[] Of(Estimate estimate)
    {
        var counter = new Cursor(null, reads: false);
        Transfer(counter, estimate);
        double[] numbers = GC.AllocateUninitializedArray<double>(counter.Position);
        Transfer(new Cursor(numbers, reads: false), estimate);
        return numbers;
    }

    public static void Restore(double[] numbers, Estimate estimate) => Transfer(new Cursor(numbers, reads: true), estimate);

    private static void Transfer(Archive archive, Estimate estimate)
    {
        Span<ulong> draws = [estimate.Draws.Seed, estimate.Draws.Count];
        archive.Numbers(MemoryMarshal.Cast<ulong, double>(draws));
        estimate.Draws.Seed = draws[0];
        estimate.Draws.Count = draws[1];
        estimate.Time = archive.Number(estimate.Time);
        archive.Numbers(estimate.Mean);
        archive.Numbers(estimate.Covariance);
        if (estimate.HasParticles)
        {
            archive.Numbers(estimate.Cloud.Mean);
            estimate.Cloud.Particles.Transfer(archive, estimate.Mean.Length, estimate.Cloud.Count);
        }

        estimate.TransferDetails(archive);
    }

    // Without numbers, it only counts.
    private sealed class Cursor(double[]? numbers, bool reads) : Archive
    {
        public int Position { get; private set; }

        public override void Numbers(Span<double> values)
        {
            if (reads)
            {
                numbers.AsSpan(Position, values.Length).CopyTo(values);
            }
            else if (numbers is not null)
            {
                values.CopyTo(numbers.AsSpan(Position));
            }

            Position = checked(Position + values.Length);
        }
    }
}
