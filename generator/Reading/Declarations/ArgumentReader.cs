using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>Finds the parameters of a sensor's method that are given with each reading.</summary>
internal sealed class ArgumentReader(IMethodSymbol method, string attribute, Compilation compilation)
{
    // The runtime stores 32 bits in a uniform, and no number or its padding takes more than 64.
    private const int UniformsPerNumber = 2;
    private const int MostNumbers = 256, Deepest = 8;

    /// <param name="first">The first uniform that is free for them.</param>
    public ArgumentList Read(int first)
    {
        IParameterSymbol[] parameters = Given();
        List<ArgumentSpec> arguments = [];
        foreach (IParameterSymbol parameter in parameters)
        {
            int length = LengthOf(parameter), offset = arguments.Sum(earlier => earlier.Length);
            string name = parameter.EscapedName();
            arguments.Add(new ArgumentSpec(name, parameter.Type.FullName(), offset, length, new(Reals(parameter.Type, name))));
        }

        return new ArgumentList(first, new(arguments), AccessibilityFor(parameters));
    }

    private static bool IsSingle(ITypeSymbol type) => type.IsNumber() || type.IsBoolean() || type.TypeKind == TypeKind.Enum;

    private static IEnumerable<IFieldSymbol> Fields(INamedTypeSymbol type) =>
        type.IsTupleType ? type.TupleElements : type.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic);

    // More than MostNumbers for a type that is not made of numbers alone.
    private static int NumbersIn(ITypeSymbol type, int depth)
    {
        const int Unfit = MostNumbers + 1;
        if (IsSingle(type))
        {
            return type.SpecialType == SpecialType.System_Decimal ? 2 : 1;
        }

        if (depth == Deepest || type is not INamedTypeSymbol { TypeKind: TypeKind.Struct, IsRefLikeType: false } named || type.IsNullable())
        {
            return Unfit;
        }

        long numbers = (long)Fields(named).Sum(field => NumbersIn(field.Type, depth + 1)) * (type.InlineLength() ?? 1);
        return (int)Math.Min(Unfit, Math.Max(1, numbers));
    }

    private static IEnumerable<INamedTypeSymbol> NamedIn(ITypeSymbol type) => type is INamedTypeSymbol named
        ? named.AndContainers().SelectMany(part => part.TypeArguments.SelectMany(NamedIn).Append(part))
        : [];

    private static string AccessibilityFor(IParameterSymbol[] parameters)
    {
        Accessibility[] all = [.. parameters.SelectMany(parameter => NamedIn(parameter.Type)).Select(type => type.DeclaredAccessibility)];
        return all.All(access => access == Accessibility.Public) ? "public"
            : all.All(access => access is Accessibility.Public or Accessibility.Internal or Accessibility.ProtectedOrInternal) ? "internal"
            : "private";
    }

    // A lone double is the time whatever its name. Beside other parameters, only its name makes it so.
    private IParameterSymbol[] Given()
    {
        IParameterSymbol[] others = [.. method.Parameters.Where(parameter => !MethodReader.IsVector(parameter))];
        return others is [var lone] && lone.Type.IsDouble() ? [] : [.. others.Where(parameter => !Clocks.IsNamed(parameter))];
    }

    private int LengthOf(IParameterSymbol parameter)
    {
        if (parameter.RefKind is not (RefKind.None or RefKind.In))
        {
            throw MethodReader.Refuse(method, attribute, $"pass '{parameter.Name}' by value", parameter);
        }

        int numbers = NumbersIn(parameter.Type, depth: 0);
        if (numbers > MostNumbers || !parameter.Type.IsUnmanagedType)
        {
            string advice = $"'{parameter.Name}' is stored with each reading, so make it a number, or a tuple or struct of at most "
                + $"{MostNumbers} numbers; for anything else, pass an index into a property";
            throw MethodReader.Refuse(method, attribute, advice, parameter);
        }

        return parameter.Type.IsDouble() ? 1 : UniformsPerNumber * numbers;
    }

    private IEnumerable<string> Reals(ITypeSymbol type, string path)
    {
        if (IsSingle(type) || type.InlineLength() is not null)
        {
            return type.SpecialType is SpecialType.System_Double or SpecialType.System_Single ? [path] : [];
        }

        return Fields((INamedTypeSymbol)type).Select(field => field.Declared())
            .Where(IsReadable)
            .SelectMany(member => Reals(member.ValueType(), $"{path}.{member.EscapedName()}"));
    }

    private bool IsReadable(ISymbol member) =>
        member.CanBeReferencedByName
        && (member is IPropertySymbol property ? property.GetMethod : member) is { } reader
        && compilation.IsSymbolAccessibleWithin(reader, method.ContainingType);
}
