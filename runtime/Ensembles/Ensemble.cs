using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Particles in blocks, so that a pass reads memory once, in order. Lanes past the last particle mean nothing.</summary>
internal sealed class Ensemble
{
    /// <summary>The blocks that a thread takes at a time. It is fixed, so that sums do not depend on the thread count.</summary>
    public const int BlocksPerChunk = 128;

    private const int Lanes = DaruffGen.Block.Lanes;

    private readonly int mostStates;
    private AlignedBuffer values;

    /// <param name="states">The rows of a block. Room is kept for this many whatever the size, so that fewer and then more allocate nothing.</param>
    /// <param name="count">The number of particles.</param>
    public Ensemble(int states = 0, int count = 0)
    {
        mostStates = states;
        (States, Count) = (states, count);
        values = new AlignedBuffer(Length);
    }

    public int States { get; private set; }

    public int Count { get; private set; }

    public int Blocks => (Count + Lanes - 1) / Lanes;

    public int Chunks => (Blocks + BlocksPerChunk - 1) / BlocksPerChunk;

    public Span<double> Values => values.Span[..Length];

    private int Length => Blocks * Lanes * States;

    public ref double this[int particle, int state] => ref values.Span[(particle / Lanes * States + state) * Lanes + particle % Lanes];

    public Span<double> Block(int block) => values.Span.Slice(block * States * Lanes, States * Lanes);

    public Span<double> Row(int block, int state) => values.Span.Slice((block * States + state) * Lanes, Lanes);

    /// <summary>The first block of a chunk, and the one after its last.</summary>
    public (int First, int End) BlocksOf(int chunk) => (chunk * BlocksPerChunk, Math.Min(Blocks, (chunk + 1) * BlocksPerChunk));

    /// <summary>The number of particles in a block.</summary>
    public int Filled(int block) => Math.Min(Lanes, Count - block * Lanes);

    /// <summary>Changes the size, after which the values mean nothing. Memory is only ever added.</summary>
    public void Resize(int states, int count)
    {
        (States, Count) = (states, count);
        if (values.Span.Length < Length)
        {
            values = new AlignedBuffer(Blocks * Lanes * Math.Max(states, mostStates));
        }
    }

    public void CopyTo(Ensemble other)
    {
        other.Resize(States, Count);
        Values.CopyTo(other.Values);
    }

    /// <summary>Makes another ensemble of the chosen particles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(Ensemble other, ReadOnlySpan<int> chosen)
    {
        other.Resize(States, chosen.Length);
        Span<double> source = Values, target = other.Values;
        int blockLength = States * Lanes;
        for (int p = 0; p < chosen.Length; p++)
        {
            int from = chosen[p] / Lanes * blockLength + chosen[p] % Lanes, to = p / Lanes * blockLength + p % Lanes;
            for (int row = 0; row < blockLength; row += Lanes)
            {
                target[to + row] = source[from + row];
            }
        }

        other.Pad();
    }

    public void Get(int particle, Span<double> state)
    {
        for (int i = 0; i < States; i++)
        {
            state[i] = this[particle, i];
        }
    }

    public void Set(int particle, ReadOnlySpan<double> state)
    {
        for (int i = 0; i < States; i++)
        {
            this[particle, i] = state[i];
        }
    }

    /// <summary>Fills the lanes past the last particle with copies of the first.</summary>
    public void Pad()
    {
        for (int i = 0; i < States; i++)
        {
            Row(Blocks - 1, i)[Filled(Blocks - 1)..].Fill(this[0, i]);
        }
    }

    /// <summary>Saves or restores the size and the values, row by row of each block.</summary>
    public void Transfer(Archive archive, int mostStates, int count)
    {
        Resize(archive.Count(States, mostStates), count);
        for (int block = 0; block < Blocks; block++)
        {
            for (int state = 0; state < States; state++)
            {
                archive.Numbers(Row(block, state)[..Filled(block)]);
            }
        }

        Pad();
    }
}
