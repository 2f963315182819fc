namespace DaruffGen.Generator.Reading;

/// <summary>
/// What a call may change that outlives it: some of its operands, or anything at all. To write an operand is to assign its variable,
/// if it is passed by reference, or else an element or a field of the very array, span or object that is passed.
/// </summary>
internal readonly record struct Writes(ulong Bits)
{
    /// <summary>The number of the receiver among the operands. The arguments count from zero.</summary>
    public const int Receiver = -1;

    private const int MaxOperands = 62;

    public static Writes Nothing => default;

    public static Writes Anything => new(ulong.MaxValue);

    public bool IsUnbounded => this == Anything;

    public static Writes operator |(Writes a, Writes b) => new(a.Bits | b.Bits);

    public static Writes To(int operand) => operand < MaxOperands ? new(1UL << (operand - Receiver)) : Anything;

    public static Writes Union(IEnumerable<Writes> all) => all.Aggregate(Nothing, (a, b) => a | b);

    public static Writes AnythingUnless(bool isHarmless) => isHarmless ? Nothing : Anything;

    public bool Includes(int operand) => (this | To(operand)) == this;
}
