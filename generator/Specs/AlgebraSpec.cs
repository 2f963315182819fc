namespace DaruffGen.Generator.Specs;

/// <summary>A <c>[DifferentialAlgebra]</c> struct.</summary>
internal sealed record AlgebraSpec(TypeSpec Type, int Variables, int Order);
