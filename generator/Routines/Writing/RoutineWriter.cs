using DaruffGen.Generator.Reading;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Routines;

/// <summary>Writes a method that has been analysed as a routine: its two forms, and all that they call.</summary>
internal sealed class RoutineWriter
{
    private readonly Members members = new();
    private readonly IMethodSymbol method;
    private readonly Compilation compilation;
    private readonly RoutineParts parts;
    private readonly Reach reach;

    public RoutineWriter(IMethodSymbol method, StateAnalysis analysis, ReadContext context)
    {
        this.method = method;
        compilation = context.Compilation;
        reach = new Reach(compilation, method.ContainingType, members) { Location = method.Locations[0] };
        var formulas = new Formulas(members);
        var dispatchers = new Dispatchers(members, reach, TwinOf);
        parts = new RoutineParts(analysis, context.Sources, members, reach, formulas, dispatchers, new GenericCalls(members, reach, formulas), TwinOf, CreatorOf);
    }

    /// <param name="parameters">The method's, with their types.</param>
    /// <param name="states">For a method of a filter model, those that it uses; otherwise none.</param>
    public RoutineSpec Write(ParameterSpec[] parameters, int[] states)
    {
        if (method.Parameters.FirstOrDefault(parameter => parameter.Type.IsRefLikeType && !parameter.Type.IsSpan()) is { } held)
        {
            throw reach.Refuse(held.Type);
        }

        string traced = TwinOf(method, Form.Traced);
        string plain = parts.Analysis.Of(method)!.MayNotEnd ? TwinOf(method, Form.Plain) : Forwarder();
        bool hasEffects = parts.Analysis.Memory.HasEffects;
        bool isCopied = states.Length > 0 && !method.IsStatic && !parts.Analysis.Memory.MayChangeModel && AddComparison();
        int outputs = parameters.Where(parameter => parameter.Role is ParameterRole.Output or ParameterRole.Outputs).Sum(parameter => parameter.Length);
        outputs += method.ReturnsVoid ? 0 : 1;
        return new RoutineSpec(outputs, members.Write(), plain, traced, new(parameters), !method.ReturnsVoid, method.IsStatic, new(states), hasEffects, isCopied);
    }

    private static string Wish(IMethodSymbol callee, Form form)
    {
        string name = callee.MethodKind == MethodKind.Constructor ? "Construct" : Library.ShortName(callee);
        return $"{callee.ContainingType.Name}_{name}{(form == Form.Plain ? "_Plain" : "")}";
    }

    private static IEnumerable<string> Arguments(IMethodSymbol callee) =>
        callee.Parameters.Select(parameter => Reach.Argument(parameter.RefKind) + parameter.EscapedName());

    private IEnumerable<string> Parameters(IMethodSymbol callee) => callee.Parameters.Select(parameter => reach.Parameter(parameter, parameter.EscapedName()));

    private string TwinOf(IMethodSymbol callee, Form form) => members.Ask($"{form} {Reach.Key(callee)}", Wish(callee, form), name =>
    {
        Findings findings = parts.Analysis.Of(callee) ?? new Findings(callee, new TypeMap(compilation).Enter(callee), []);
        return new TwinWriter(new Twin(findings, form, [.. parts.Analysis.Operations(callee)]), parts).Write(name);
    });

    private string CreatorOf(IMethodSymbol constructor, Form form)
    {
        string type = reach.Name(constructor.ContainingType), parameters = string.Join(", ", Parameters(constructor));
        string blank = constructor.ContainingType.IsValueType ? "default" : $"({type})Jit::RuntimeHelpers.GetUninitializedObject(typeof({type}))";
        string call = $"{TwinOf(constructor, form)}({string.Join(", ", Arguments(constructor).Prepend("daruffMade"))});";
        return members.Ask(
            $"new {form} {Reach.Key(constructor)}",
            $"{constructor.ContainingType.Name}_New",
            name => $"private static {type} {name}({parameters}) {{ {type} daruffMade = {blank}; {call} return daruffMade; }}");
    }

    private string Forwarder()
    {
        IEnumerable<string> parameters = Parameters(method);
        parameters = method.IsStatic ? parameters : parameters.Prepend(reach.Instance(method.ContainingType, "daruffModel"));
        string call = CallWriter.Spell(reach, method, method.IsStatic ? null : "daruffModel", [.. Arguments(method)]);
        string rest = $"({string.Join(", ", parameters)}) => {call};";
        return members.Ask("forwarder", Wish(method, Form.Plain), name => $"public static {reach.Result(method)} {name}{rest}");
    }

    /// <summary>Adds the method that compares the fields of two instances, and returns false if a shallow copy would not do for one.</summary>
    private bool AddComparison()
    {
        INamedTypeSymbol[] types = [.. method.ContainingType.AndBases().Where(type => type.SpecialType != SpecialType.System_Object)];
        IFieldSymbol[] fields = [.. types.SelectMany(type => type.GetMembers()).OfType<IFieldSymbol>().Where(field => field is { IsStatic: false, IsReadOnly: false })];
        bool hasFinalizer = types.Any(type => type.GetMembers().Any(member => member is IMethodSymbol { MethodKind: MethodKind.Destructor }));
        if (hasFinalizer || !types.All(parts.Sources.Has) || !fields.All(field => reach.HasAccessor(field) && reach.Can(field.Type)))
        {
            return false;
        }

        string Of(string owner, IFieldSymbol field) =>
            field.CanBeReferencedByName && field.ContainingType.Is(method.ContainingType) ? $"{owner}.{field.EscapedName()}" : reach.Field(field, owner);
        string tests = string.Join(" && ", fields.Select(field => $"Daruff::Run.Same({Of("a", field)}, {Of("b", field)})").DefaultIfEmpty("true"));
        string model = reach.Name(method.ContainingType);
        members.Ask("comparison", "Comparison", _ => $"public static bool AreSame({model} a, {model} b) => {tests};");
        return true;
    }
}
