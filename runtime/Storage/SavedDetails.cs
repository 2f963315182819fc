using System.Runtime.InteropServices;

namespace DaruffGen;

/// <summary>
/// What later formats add to a saved filter. Format 2 has the square root of a Kalman filter, or the state of a particle filter's
/// correction. Format 3 also has the history.
/// </summary>
internal static class SavedDetails
{
    public static void Write(BinaryWriter writer, SavedFilter filter, bool withHistory)
    {
        var archive = new Writer(writer);
        writer.Write(filter.Model.Fingerprint);
        filter.Estimate.TransferDetails(archive);
        if (withHistory)
        {
            archive.Count(filter.History.Count, int.MaxValue);
            filter.History.ForEach(call => call.Write(archive));
        }
    }

    public static void Read(BinaryReader reader, SavedFilter filter, bool withHistory)
    {
        var archive = new Reader(reader);
        ulong fingerprint = reader.ReadUInt64();
        Window window = filter.Estimate.Shape.Window;
        filter.Estimate.TransferDetails(archive);

        // A tape holds the inputs of kernels, so other kernels cannot replay it. The particles are then fitted when that is needed.
        if (window.Tape.Length > 0 && (fingerprint != filter.Model.Fingerprint || fingerprint == 0))
        {
            window.Close();
        }

        for (int calls = withHistory ? archive.Count(0, int.MaxValue) : 0; calls > 0; calls--)
        {
            PastCall call = PastCall.Read(archive, filter.Instance, filter.Model.States);
            filter.History.Add(fingerprint == filter.Model.Fingerprint ? call : call with { IsStale = true });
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

    private sealed class Writer(BinaryWriter writer) : Archive
    {
        public override void Numbers(Span<double> values)
        {
            if (BitConverter.IsLittleEndian)
            {
                writer.Write(MemoryMarshal.AsBytes(values));
                return;
            }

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
            if (BitConverter.IsLittleEndian)
            {
                reader.ReadExactly(MemoryMarshal.AsBytes(values));
                return;
            }

            foreach (ref double value in values)
            {
                value = reader.ReadDouble();
            }
        }
    }
}
