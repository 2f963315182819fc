namespace DaruffGen.Tests;

// Named by variables and order. The products of the first group are unrolled, and those of the second are loops.
[DifferentialAlgebra(Variables = 1, Order = 10)]
public partial struct Da1x10;

[DifferentialAlgebra(Variables = 2, Order = 4)]
public partial struct Da2x4;

[DifferentialAlgebra(Variables = 2, Order = 8)]
public partial struct Da2x8;

[DifferentialAlgebra(Variables = 3, Order = 3)]
public partial struct Da3x3;

[DifferentialAlgebra(Variables = 5, Order = 1)]
public partial struct Da5x1;

[DifferentialAlgebra(Variables = 6, Order = 4)]
public partial struct Da6x4;

[DifferentialAlgebra(Variables = 10, Order = 2)]
public partial struct Da10x2;

[DifferentialAlgebra(Variables = 30, Order = 2)]
public partial struct Da30x2;

[DifferentialAlgebra(Variables = 2, Order = 20)]
public partial struct Da2x20;

[DifferentialAlgebra(Variables = 4, Order = 7)]
public partial struct Da4x7;

[DifferentialAlgebra(Variables = 6, Order = 8)]
public partial struct Da6x8;

[DifferentialAlgebra(Variables = 12, Order = 4)]
public partial struct Da12x4;

// Generated files have a namespace alias of this name.
[DifferentialAlgebra(Variables = 1, Order = 2)]
internal partial struct Num;
