namespace DaruffGen;

/// <summary>
/// Particles in blocks. A block holds a row of <see cref="Lanes"/> values for each state, so vectors run along particles
/// and a pass reads memory once, in order. Lanes past the last particle mean nothing.
/// </summary>
internal sealed class Ensemble(int states, int count)
{
    public const int Lanes = 32;

    /// <summary>The blocks that a thread takes at a time. It is fixed, so that sums do not depend on the thread count.</summary>
    public const int BlocksPerChunk = 128;

    private readonly AlignedBuffer values = new((count + Lanes - 1) / Lanes * Lanes * states);

    public int States => states;

    public int Count => count;

    public int Blocks => (count + Lanes - 1) / Lanes;

    public int Chunks => (Blocks + BlocksPerChunk - 1) / BlocksPerChunk;

    public ref double this[int particle, int state] => ref values.Span[(particle / Lanes * states + state) * Lanes + particle % Lanes];

    public Span<double> Block(int block) => values.Span.Slice(block * states * Lanes, states * Lanes);

    public Span<double> Row(int block, int state) => values.Span.Slice((block * states + state) * Lanes, Lanes);

    /// <summary>The first block of a chunk, and the one after its last.</summary>
    public (int First, int End) BlocksOf(int chunk) => (chunk * BlocksPerChunk, Math.Min(Blocks, (chunk + 1) * BlocksPerChunk));

    /// <summary>The number of particles in a block.</summary>
    public int Filled(int block) => Math.Min(Lanes, count - block * Lanes);

    public void CopyTo(Ensemble other) => values.Span.CopyTo(other.values.Span);

    public void Get(int particle, Span<double> state)
    {
        for (int i = 0; i < states; i++)
        {
            state[i] = this[particle, i];
        }
    }

    public void Set(int particle, ReadOnlySpan<double> state)
    {
        for (int i = 0; i < states; i++)
        {
            this[particle, i] = state[i];
        }
    }

    /// <summary>Fills the lanes past the last particle with copies of the first.</summary>
    public void Pad()
    {
        for (int i = 0; i < states; i++)
        {
            Row(Blocks - 1, i)[Filled(Blocks - 1)..].Fill(this[0, i]);
        }
    }
}
