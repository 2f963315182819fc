namespace DaruffGen.Generator.Graph;

/// <summary>How often a value changes.</summary>
internal enum Level
{
    /// <summary>Depends on parameters and time alone, so it is computed before the kernels run.</summary>
    Prepared,

    /// <summary>Depends on an <see cref="Op.Argument"/>.</summary>
    Argument,

    /// <summary>Depends on the state.</summary>
    Varying,
}

/// <summary>One value of an expression graph. Operands have smaller ids, so no pass needs recursion.</summary>
internal sealed class Node(int id, Op op, string type, double number, string text, Node[] operands)
{
    public const string Real = "double";
    public const string Boolean = "bool";

    /// <summary>The <see cref="Number"/> of the external whose text names the object to lock while calls with effects run.</summary>
    public const int Gate = -1;

    public int Id { get; } = id;

    public Op Op { get; } = op;

    /// <summary><see cref="Real"/>, <see cref="Boolean"/> or, at the prepared level only, any fully qualified C# type.</summary>
    public string Type { get; } = type;

    public double Number { get; } = number;

    public string Text { get; } = text;

    public Node[] Operands { get; } = operands;

    public Level Level { get; } = op switch
    {
        Op.Input => Level.Varying,
        Op.Argument => Level.Argument,
        _ => Highest(operands),
    };

    /// <summary>Where a call or division stands in the user's source, such as "Model.cs line 12".</summary>
    public string Site { get; set; } = "";

    /// <summary>The user's name for this value, which generated code reuses.</summary>
    public string Name { get; set; } = "";

    public bool IsConstant => Op == Op.Constant;

    public bool IsGate => Op == Op.External && Number == Gate;

    public bool IsVarying => Level == Level.Varying;

    public int Index => (int)Number;

    public Node this[int operand] => Operands[operand];

    public bool Is(double value) => IsConstant && Number == value;

    /// <summary>Whether both are the same operation on operands with the same ids.</summary>
    public bool SameOperation(Node other)
    {
        bool isSame = Op == other.Op && Type == other.Type && Text == other.Text && Operands.Length == other.Operands.Length
            && BitConverter.DoubleToInt64Bits(Number) == BitConverter.DoubleToInt64Bits(other.Number);
        for (int i = 0; isSame && i < Operands.Length; i++)
        {
            isSame = Operands[i].Id == other.Operands[i].Id;
        }

        return isSame;
    }

    private static Level Highest(Node[] operands)
    {
        Level highest = Level.Prepared;
        foreach (Node operand in operands)
        {
            highest = operand.Level > highest ? operand.Level : highest;
        }

        return highest;
    }
}
