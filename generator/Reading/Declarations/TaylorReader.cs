using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DaruffGen.Generator.Reading;

/// <summary>Reads a <c>[Taylor]</c> method.</summary>
internal static class TaylorReader
{
    public const string Attribute = "Taylor";
    public const int MaxOutputs = 10_000;

    private static readonly SymbolDisplayFormat WithNullability =
        SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    public static Output<TaylorSpec> Read(IMethodSymbol method, ReadContext context)
    {
        method = method.PartialDefinitionPart ?? method;
        MethodReader.RequireOrdinary(method, Attribute);
        Annotation annotation = Annotation.On(method, Attribute)!;
        INamedTypeSymbol type = method.ContainingType;
        TypeSpec typeSpec = TypeReader.Read(type);
        ParameterRole[] roles = Roles(method);
        int variables = VectorLength(method, annotation, roles, "Variables", ParameterRole.Variables, roles.Count(role => role == ParameterRole.Variable), out int allVariables);
        int outputs = VectorLength(method, annotation, roles, "Outputs", ParameterRole.Outputs, roles.Count(role => role == ParameterRole.Output) + (method.ReturnsVoid ? 0 : 1), out int allOutputs);
        int order = annotation.Order(allVariables, "Variables");
        if (allOutputs > MaxOutputs)
        {
            throw annotation.Wrong("Outputs", $"A method can have at most {MaxOutputs} outputs; lower Outputs");
        }

        IMethodSymbol[] earlier = [.. type.GetMembers(method.Name).OfType<IMethodSymbol>().TakeWhile(other => !other.Is(method)).Where(IsAnnotated)];
        RequireFreeNames(method, roles, earlier);
        ParameterSpec[] parameters = [.. method.Parameters.Select((parameter, i) => new ParameterSpec(
            parameter.EscapedName(),
            roles[i] == ParameterRole.Constant ? parameter.Type.ToDisplayString(WithNullability) : parameter.Type.FullName(),
            roles[i],
            roles[i] switch { ParameterRole.Variables => variables, ParameterRole.Outputs => outputs, ParameterRole.Constant => 0, _ => 1 },
            Default(parameter)))];
        Translation translation = new Translator(method, context).Translate(Attribute, parameters, expectsAllOutputs: true);
        string modifiers = SyntaxFacts.GetText(method.DeclaredAccessibility) + (method.IsStatic ? " static" : "");
        return new(
            TypeReader.HintName(type, FormattableString.Invariant($"{method.Name}Taylor{(earlier.Length > 0 ? earlier.Length + 1 : null)}")),
            method.Name,
            new TaylorSpec(typeSpec, modifiers, method.Name, earlier.Length, new(parameters), !method.ReturnsVoid, order, translation));
    }

    private static bool IsAnnotated(IMethodSymbol method) => Annotation.On(method, Attribute) is not null;

    private static ParameterRole[] Roles(IMethodSymbol method)
    {
        IParameterSymbol[] free = [.. method.Parameters.Where(parameter => Annotation.On(parameter, "Constant") is null)];
        IParameterSymbol[] writable = [.. free.Where(parameter => MethodReader.IsVector(parameter) && !MethodReader.IsReadOnlyVector(parameter))];

        // Of arrays and writable spans, the last is the output, unless the method has other outputs and does not ask for more.
        int outputs = free.Count(parameter => parameter.RefKind == RefKind.Out) + (method.ReturnsVoid ? 0 : 1);
        IParameterSymbol? output = outputs == 0 || Annotation.On(method, Attribute)!.Number("Outputs") > outputs ? writable.LastOrDefault() : null;
        return [.. method.Parameters.Select(parameter => parameter switch
        {
            { RefKind: RefKind.Out } when parameter.Type.IsDouble() && free.Contains(parameter, SymbolEqualityComparer.Default) => ParameterRole.Output,
            { RefKind: RefKind.Out or RefKind.Ref } => throw MethodReader.Refuse(method, Attribute, $"pass '{parameter.Name}' by value, or make it an 'out double'", parameter),
            { Type.TypeKind: TypeKind.Pointer or TypeKind.FunctionPointer } => throw MethodReader.Refuse(method, Attribute, $"pass '{parameter.Name}' as a span", parameter),
            _ when !free.Contains(parameter, SymbolEqualityComparer.Default) => ParameterRole.Constant,
            _ when parameter.Type.IsDouble() => ParameterRole.Variable,
            _ when MethodReader.IsVector(parameter) => parameter.Is(output) ? ParameterRole.Outputs : ParameterRole.Variables,
            _ when parameter.Type.IsWhole() || parameter.Type.SpecialType is SpecialType.System_Boolean or SpecialType.System_String => ParameterRole.Constant,
            _ => throw MethodReader.Refuse(method, Attribute, $"only double and spans or arrays of double can be variables; mark '{parameter.Name}' [Constant], or pass its numbers in a span", parameter),
        })];
    }

    // The attribute gives the total, so the one span holds what the single numbers leave.
    private static int VectorLength(IMethodSymbol method, Annotation annotation, ParameterRole[] roles, string name, ParameterRole role, int singles, out int total)
    {
        IParameterSymbol[] vectors = [.. method.Parameters.Where((_, i) => roles[i] == role)];
        if (vectors.Length > 1)
        {
            throw MethodReader.Refuse(method, Attribute, $"only one span or array can hold variables; join '{vectors[0].Name}' and '{vectors[1].Name}', or mark one [Constant]", vectors[1]);
        }

        if (vectors.Length == 0 && singles == 0)
        {
            throw MethodReader.Refuse(method, Attribute, role == ParameterRole.Variables
                ? "it has no variable; add a double or a ReadOnlySpan<double> parameter that is not [Constant]"
                : "it has no output; return a double, or add a Span<double> or an 'out double' parameter");
        }

        total = vectors.Length == 0 ? annotation.Number(name) ?? singles : annotation.Required(name);
        return vectors.Length == 0 && total != singles ? throw annotation.Wrong(name, $"{name} is {total}, but the signature has {singles}; remove {name} from the attribute")
            : vectors.Length > 0 && total <= singles ? throw annotation.Wrong(name, $"{name} is {total}, which leaves nothing for '{vectors[0].Name}'; set it to the total number")
            : total - singles;
    }

    private static void RequireFreeNames(IMethodSymbol method, ParameterRole[] roles, IMethodSymbol[] earlier)
    {
        INamedTypeSymbol type = method.ContainingType;
        TypeReader.RequireFreePrefix(type, "Daruff");
        TypeReader.RequireFree(type, member => member.Name == method.Name + Attribute, $"the method that [Taylor] generates for '{method.Name}'");
        TypeReader.RequireFreePrefix(type, method.Name + Attribute);
        TypeReader.RequireFree(
            type,
            member => member is IMethodSymbol { Arity: 1 } other && other.Name == method.Name && other.Parameters.Length == roles.Length
                && other.Parameters.All(parameter => roles[parameter.Ordinal] == ParameterRole.Constant
                    ? parameter.Type.Is(method.Parameters[parameter.Ordinal].Type)
                    : (roles[parameter.Ordinal] is ParameterRole.Variable or ParameterRole.Output ? parameter.Type : parameter.Type.Element()) is ITypeParameterSymbol),
            $"the generic overload that [Taylor] generates for '{method.Name}'");
        if (earlier.Any(other => Inputs(other).SequenceEqual(Inputs(method))))
        {
            throw new ProblemException(method.Locations[0], Rules.NameClash, method.Name, $"an overload whose '{method.Name}Taylor' would have the same parameters");
        }
    }

    private static IEnumerable<string> Inputs(IMethodSymbol method) => Roles(method)
        .Select((role, i) => role switch
        {
            ParameterRole.Output or ParameterRole.Outputs => "",
            ParameterRole.Variables when method.Parameters[i].Type.IsSpan() => "global::System.ReadOnlySpan<double>",
            _ => method.Parameters[i].Type.FullName(),
        })
        .Where(type => type.Length > 0);

    private static string? Default(IParameterSymbol parameter) =>
        !parameter.HasExplicitDefaultValue ? null
        : parameter.ExplicitDefaultValue is not { } value ? "default"
        : parameter.Type.WithoutNullable() is { TypeKind: TypeKind.Enum } choice ? $"({choice.FullName()})({Renderer.Constant(value)})"
        : Renderer.Constant(value);
}
