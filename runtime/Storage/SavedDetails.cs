using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>What format 2 adds to a saved filter: the square root of a Kalman filter, or the state of a particle filter's correction.</summary>
internal static class SavedDetails
{
    public static void Write(BinaryWriter writer, ModelDescription model, Estimate estimate)
    {
        writer.Write(model.Fingerprint);
        Transfer(new Writer(writer), estimate);
    }

    public static void Read(BinaryReader reader, ModelDescription model, Estimate estimate)
    {
        ulong fingerprint = reader.ReadUInt64();
        Transfer(new Reader(reader), estimate);

        // A tape holds the inputs of kernels, so other kernels cannot replay it. The particles are then fitted when that is needed.
        if (estimate.Shape.Window.Tape.Length > 0 && (fingerprint != model.Fingerprint || fingerprint == 0))
        {
            estimate.Shape.Window.Close();
        }
    }

    /// <summary>Sets the details from the moments and the particles, which are all that format 1 has.</summary>
    public static void Derive(Estimate estimate)
    {
        if (!estimate.HasParticles)
        {
            Matrices.Factor(estimate.Covariance, estimate.Mean.Length, estimate.Root);
            return;
        }

        estimate.Mean.CopyTo(estimate.Cloud.Mean);
        estimate.Covariance.CopyTo(estimate.Cloud.Covariance);
        estimate.Cloud.Particles.Pad();
        estimate.Cloud.Weights.SetEqual(estimate.Cloud.Count);
        estimate.Shape.Reset(estimate.Mean, estimate.Covariance, untestedBend: 1);
        estimate.Shape.Error.Clear();
    }

    private static void Transfer(Archive archive, Estimate estimate)
    {
        archive.Numbers(estimate.Root);
        if (estimate.HasParticles)
        {
            archive.Numbers(estimate.Cloud.Covariance);
            estimate.Cloud.Weights.Transfer(archive, estimate.Cloud.Count);
            estimate.Shape.Transfer(archive, estimate.Cloud.Count);
        }
    }

    private sealed class Writer(BinaryWriter writer) : Archive
    {
        public override void Numbers(Span<double> values)
        {
            foreach (double value in values)
            {
                writer.Write(value);
            }
        }
    }

    private sealed class Reader(BinaryReader reader) : Archive
    {
        public override void Numbers(Span<double> values)
        {
            foreach (ref double value in values)
            {
                value = reader.ReadDouble();
            }
        }
    }
}
