using System.Numerics;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>The range of an integer, character or enum type.</summary>
internal readonly record struct IntegerType(int Bits, bool Signed)
{
    public BigInteger Min => Signed ? -(BigInteger.One << (Bits - 1)) : 0;

    public BigInteger Max => (BigInteger.One << (Signed ? Bits - 1 : Bits)) - 1;

    public BigInteger Modulus => BigInteger.One << Bits;

    /// <summary>The width in which C# shifts a value of this type.</summary>
    public int PromotedBits => Math.Max(Bits, 32);

    public static IntegerType? Of(ITypeSymbol type) => ((type as INamedTypeSymbol)?.EnumUnderlyingType ?? type).SpecialType switch
    {
        SpecialType.System_SByte => new(8, true),
        SpecialType.System_Byte => new(8, false),
        SpecialType.System_Int16 => new(16, true),
        SpecialType.System_UInt16 or SpecialType.System_Char => new(16, false),
        SpecialType.System_Int32 => new(32, true),
        SpecialType.System_UInt32 => new(32, false),
        SpecialType.System_Int64 => new(64, true),
        SpecialType.System_UInt64 => new(64, false),
        _ => null,
    };

    public bool Holds(BigInteger number) => number >= Min && number <= Max;

    public BigInteger Wrap(BigInteger number) => Holds(number) ? number : ((number - Min) & (Modulus - 1)) + Min;
}
