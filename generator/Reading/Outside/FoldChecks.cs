using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Makes generated code check that a folded instance field still has its initial value, since reflection can set it.</summary>
internal sealed class FoldChecks(
    Sources sources, Visibility visibility, Basics basics, Failures failures, Renderer renderer, Externals externals, Access access)
{
    // The compiler is slow on long list patterns.
    private const int MaxPatternLength = 32;

    // The reader and .NET may round a computed value differently.
    private const double Rounding = 1e-13;

    private const string Any = "_";

    private readonly Dictionary<(Opaque Owner, string Field), Node?> checks = [];

    /// <param name="hasKnownEntries">Whether the entries of an array are folded, and not only its length.</param>
    public void Require(Opaque owner, IFieldSymbol field, Value value, bool hasKnownEntries)
    {
        if (!checks.TryGetValue((owner, Field.Key(field)), out Node? check))
        {
            checks[(owner, Field.Key(field))] = check = Check(owner, field, value, hasKnownEntries);
        }

        if (check is not null)
        {
            failures.Keep(check);
        }
    }

    private static bool IsComputed(IOperation part) =>
        !part.ConstantValue.HasValue && part is IInvocationOperation or IObjectCreationOperation or IMemberReferenceOperation;

    private static string Real(double number, double tolerance)
    {
        double slack = tolerance * Math.Abs(number);
        return slack > 0 && !double.IsInfinity(Math.Abs(number) + slack)
            ? $">= {Renderer.Constant(number - slack)} and <= {Renderer.Constant(number + slack)}"
            : Renderer.Constant(number);
    }

    private Node? Check(Opaque owner, IFieldSymbol field, Value value, bool hasKnownEntries)
    {
        double tolerance = sources.Initializer(field).DescendantsAndSelf().Any(IsComputed) ? Rounding : 0;
        Code? holds;
        try
        {
            holds = Holds(access.Spell(owner, field), field.Type, value, hasKnownEntries, tolerance);
        }
        catch (ProblemException exception) when (exception.Is(Rules.Inaccessible))
        {
            return null;
        }

        if (holds is null)
        {
            return null;
        }

        string fix = field.Declared() is IPropertySymbol ? "give it a setter" : "remove 'readonly'";
        string message = Renderer.Constant($"'{field.ContainingType.Name}.{field.Declared().Name}' no longer has the value of its "
            + $"initializer, for which the model was compiled; {fix}, so that it is read at run time.");
        if (!owner.IsThis)
        {
            holds = $"{owner.Code} is null || {holds}";
        }

        return externals.Check($"{holds} ? true : throw new global::System.InvalidOperationException({message})");
    }

    private Code? Holds(Code code, ITypeSymbol type, Value value, bool hasKnownEntries, double tolerance)
    {
        if (value is not Sequence items)
        {
            string pattern = Pattern(value, type, tolerance);
            if (pattern == Any)
            {
                return null;
            }

            return $"{code} is {pattern}";
        }

        string length = Renderer.Constant(items.Length);
        if (type is not IArrayTypeSymbol && type.Name != "ImmutableArray")
        {
            return $"global::System.Linq.Enumerable.Count({code}) == {length}";
        }

        if (items.Storage.Dimensions.Length > 1 || (hasKnownEntries && items.Length > MaxPatternLength))
        {
            string test = Table(items, hasKnownEntries, tolerance);
            return Access.Lambda("bool", $"return {test};", [new LambdaInput(visibility.Name(type), "table", code)]);
        }

        return $"{code} is {(hasKnownEntries ? Entries(items, type, tolerance) : $"{{ Length: {length} }}")}";
    }

    private string Table(Sequence items, bool hasKnownEntries, double tolerance)
    {
        Storage storage = items.Storage;
        List<string> tests = [$"table is {{ Length: {Renderer.Constant(items.Length)} }}"];
        for (int axis = 1; axis < storage.Dimensions.Length; axis++)
        {
            tests.Add($"table.GetLength({Renderer.Constant(axis)}) == {Renderer.Constant(storage.Dimensions[axis])}");
        }

        for (int i = 0; hasKnownEntries && i < items.Length; i++)
        {
            string subscripts = Renderer.Subscripts(storage.Subscripts(i));
            string pattern = Pattern(items[i].Get(), storage.Element, tolerance);
            tests.AddRange(pattern == Any ? [] : [$"table[{subscripts}] is {pattern}"]);
        }

        return string.Join(" && ", tests);
    }

    // The rows of an immutable array can still be written to, so only their lengths are folded.
    private string Entries(Sequence items, ITypeSymbol type, double tolerance)
    {
        string Entry(Value entry) => entry is Sequence row && type is not IArrayTypeSymbol && items.Storage.Element is IArrayTypeSymbol
            ? $"{{ Length: {Renderer.Constant(row.Length)} }}"
            : Pattern(entry, items.Storage.Element, tolerance);
        return $"[{string.Join(", ", Enumerable.Range(0, items.Length).Select(i => Entry(items[i].Get())))}]";
    }

    private string Pattern(Value value, ITypeSymbol type, double tolerance) => value switch
    {
        Scalar { Node.IsConstant: true } real when real.Type.IsDouble() => Real(real.Node.Number, tolerance),
        Scalar { Node.IsConstant: true } truth => Renderer.Constant(truth.Node.Is(1)),
        Whole whole => renderer.Integer(whole),
        Literal literal => Renderer.Constant(literal.Content),
        Sequence row when type is IArrayTypeSymbol { Rank: 1 } => Entries(row, type, tolerance),
        Struct { Type: INamedTypeSymbol named, Rest: null } parts when type.WithoutNullable().Is(named) => Fields(parts, named, tolerance),
        _ => Any,
    };

    private string Fields(Struct value, INamedTypeSymbol type, double tolerance)
    {
        IEnumerable<string> parts =
            from field in type.InstanceFields()
            where visibility.IsNamed(field, type)
            let content = value.Fields.TryGetValue(Field.Key(field), out Field? known) ? known.Value : basics.Default(field.Type)
            select $"{Visibility.MemberName(field)}: {Pattern(content, field.Type, tolerance)}";
        return $"{{ {string.Join(", ", parts)} }}";
    }
}
