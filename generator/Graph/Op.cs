namespace DaruffGen.Generator.Graph;

internal enum Op
{
    /// <summary>A real or a Boolean (0 or 1) in <see cref="Node.Number"/>.</summary>
    Constant,

    /// <summary>The variable numbered <see cref="Node.Number"/>.</summary>
    Input,

    /// <summary>A number that the runtime supplies for each evaluation, the same for all particles.</summary>
    Argument,

    /// <summary>
    /// C# that does not depend on the state. <see cref="Node.Text"/> is a composite format string whose holes are the
    /// operands after the first. The first operand is the condition under which it runs. An operand without a hole only has to
    /// run first, and externals run in the order of their ids. <see cref="Node.Number"/> keeps equal ones from being shared.
    /// </summary>
    External,

    /// <summary>Whether its operand, an <see cref="External"/>, threw. Asking makes the generated code catch.</summary>
    Threw,

    /// <summary>The value of a path that fails: a NaN that stands for the message in <see cref="Node.Text"/>.</summary>
    Failure,

    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,

    /// <summary>The primitive of <see cref="Functions"/> named by <see cref="Node.Text"/>.</summary>
    Call,

    /// <summary>Condition, value if true, value if false. The value not chosen has no effect.</summary>
    Select,

    Less,
    LessOrEqual,
    Equal,
    And,
    Or,
    Not,
}
