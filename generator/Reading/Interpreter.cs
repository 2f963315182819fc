using System.Globalization;
using System.Numerics;
using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>
/// Runs one annotated method on symbolic inputs, which inlines its calls and unrolls its loops into a graph.
/// Each part below knows one side of C#; this class only holds them together and makes the simplest values.
/// </summary>
internal sealed class Interpreter
{
    public Interpreter(IMethodSymbol method, ReadContext context, bool isOrdered)
    {
        Timeline = new Timeline(isOrdered);
        (Compilation, Sources, Host) = (context.Compilation, context.Sources, method.ContainingType);
        Double = Compilation.GetSpecialType(SpecialType.System_Double);
        Boolean = Compilation.GetSpecialType(SpecialType.System_Boolean);
        Int32 = Compilation.GetSpecialType(SpecialType.System_Int32);
        Cursor = new Cursor(Sources.Declarations(method).First(), Graph, context.Problems, context.Cancellation);
        Frame = new Frame(Host, null, null, new TypeMap(Compilation));
        (Flow, Failures, Merger, InlineArrays) = (new(this), new(this), new(this), new(this));
        (Statements, Loops, Expressions, Places, Assignments, Patterns) = (new(this), new(this), new(this), new(this), new(this), new(this));
        (Operators, Integers, Stepped, Conversions) = (new(this), new(this), new(this), new(this));
        (Calls, Constructors, Objects, Sequences, ReadOnlyFields) = (new(this), new(this), new(this), new(this), new(this));
        SideEffects = new SideEffects(Sources, Host);
        Effects = new EffectAnalysis(Compilation, Sources, SideEffects);
        (Handover, CallSyntax, CopiedCall, FoldChecks) = (new(this), new(this), new(this), new(this));
        (Externals, Renderer, Access, PassThrough, Library) = (new(this), new(this), new(this), new(this), new(this));
    }

    public Compilation Compilation { get; }
    public Sources Sources { get; }

    /// <summary>The type that the generated code stands in.</summary>
    public INamedTypeSymbol Host { get; }
    public ITypeSymbol Double { get; }
    public ITypeSymbol Boolean { get; }
    public ITypeSymbol Int32 { get; }

    public GraphBuilder Graph { get; } = new();
    public Store Store { get; } = new();
    public Frame Frame { get; set; }
    public Cursor Cursor { get; }
    public Flow Flow { get; }
    public Failures Failures { get; }
    public Merger Merger { get; }

    public Statements Statements { get; }
    public Loops Loops { get; }
    public Expressions Expressions { get; }
    public Places Places { get; }
    public Assignments Assignments { get; }
    public Patterns Patterns { get; }
    public Operators Operators { get; }
    public Integers Integers { get; }
    public SteppedIntegers Stepped { get; }
    public Conversions Conversions { get; }
    public Calls Calls { get; }
    public Constructors Constructors { get; }
    public Objects Objects { get; }
    public Sequences Sequences { get; }
    public InlineArrays InlineArrays { get; }

    public ReadOnlyFields ReadOnlyFields { get; }
    public Externals Externals { get; }
    public Renderer Renderer { get; }
    public Access Access { get; }
    public PassThrough PassThrough { get; }
    public Library Library { get; }
    public Timeline Timeline { get; }
    public SideEffects SideEffects { get; }
    public EffectAnalysis Effects { get; }
    public Handover Handover { get; }
    public CallSyntax CallSyntax { get; }
    public CopiedCall CopiedCall { get; }
    public FoldChecks FoldChecks { get; }

    public Value Evaluate(IOperation operation) => Expressions.Evaluate(operation);

    public Node Test(IOperation condition) => NodeOf(Evaluate(condition));

    public ITypeSymbol TypeOf(IOperation operation) => Frame.Types.Resolve(operation.Type ?? Compilation.ObjectType);

    public Scalar Real(Node node) => new(Double, node);

    public Scalar Real(double number) => Real(Graph.Constant(number));

    public Scalar Truth(Node node) => new(Boolean, node);

    public Scalar Truth(bool truth) => Truth(Graph.Constant(truth));

    public Whole Int(int number) => new(Int32, number);

    public Node NodeOf(Value value) => value switch
    {
        Scalar scalar => scalar.Node,
        Choice choice => Graph.Select(choice.Condition, NodeOf(choice.IfTrue), NodeOf(choice.IfFalse)),
        _ => throw Cursor.Unsupported("this value as a number"),
    };

    public Value Constant(object? content, ITypeSymbol type) => content switch
    {
        null => Value.Null,
        double number => Real(number),
        bool truth => Truth(truth),
        ulong number => new Whole(type.WithoutNullable(), number),
        _ when type.WithoutNullable().IsWhole() => new Whole(type.WithoutNullable(), new BigInteger(Convert.ToInt64(content, CultureInfo.InvariantCulture))),
        _ when content is string or float or decimal => new Literal(type.WithoutNullable(), content),
        _ => throw Cursor.Unsupported($"a constant of type '{type.Name}'"),
    };

    public Value Default(ITypeSymbol type) => type switch
    {
        { SpecialType: SpecialType.System_Double } => Real(0),
        { SpecialType: SpecialType.System_Boolean } => Truth(false),
        { SpecialType: SpecialType.System_Single } => new Literal(type, 0f),
        { SpecialType: SpecialType.System_Decimal } => new Literal(type, 0m),
        ITypeParameterSymbol => new Opaque(type, $"default({Access.Name(type)})"),
        _ when type.IsWhole() => new Whole(type, 0),
        _ when type.IsSpan() => Sequences.Of(type.Element()!, []),
        _ when type.IsReferenceType || type.IsNullable() => Value.Null,
        _ when InlineArrays.Length(type) is { } length => InlineArrays.Zero(type, length),
        _ => new Struct(type, Struct.NoFields, null, () => $"default({Access.Name(type)})"),
    };

    /// <summary>Whether any part of a value depends on the state, or may: what a delegate captures is not examined.</summary>
    public bool Varies(Value? value) => Varies(value, []);

    /// <summary>A place outside the model, which it may read and must not change.</summary>
    public Place Shared(Func<Value> read, string name) => new(read, _ => throw Cursor.Error(Rules.SideEffect, $"This changes {name}"), IsLocal: false);

    private bool Varies(Cell? home, HashSet<object> seen) => home is { Value: Choice choice } && Varies(choice, seen);

    private bool Varies(Value? value, HashSet<object> seen)
    {
        Cursor.Step();
        return value switch
        {
            Scalar scalar => scalar.Node.IsVarying,
            Stepped stepped => stepped.Node.IsVarying,
            Choice choice => choice.Condition.IsVarying || Varies(choice.IfTrue, seen) || Varies(choice.IfFalse, seen),
            Struct fields => fields.Fields.Values.Any(field => Varies(field.Value, seen)) || Varies(fields.Rest, seen),
            Row row => row.Items.Any(item => Varies(item, seen)),
            _ when value is not null && Handover.Home(value)?.Value is Opaque => false,
            _ when value is not null && Varies(Handover.Home(value), seen) => true,
            Instance instance => seen.Add(instance.Cells) && instance.Cells.Values.Any(cell => Varies(cell.Value, seen)),
            Sequence { Storage.IsComputed: true } => true,
            Sequence { Storage.Source: null } items => Enumerable.Range(0, items.Length).Any(index => Varies(items[index].Get(), seen)),
            Reference reference => Varies(reference.Place.Get(), seen),
            Position position => Varies(position.Offset, seen),
            Extent extent => Varies(extent.From, seen) || Varies(extent.To, seen),
            Closure closure => closure.Scope is not null || Varies(closure.Receiver?.Get(), seen),
            _ => false,
        };
    }
}
