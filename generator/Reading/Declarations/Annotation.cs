using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DaruffGen.Generator.Reading;

/// <summary>One of our attributes on a declaration, with its arguments checked.</summary>
internal sealed class Annotation(AttributeData data)
{
    private const int QuaternionLength = 4;

    public string Name { get; } = data.AttributeClass!.Name.Replace(nameof(Attribute), "");

    public static string MetadataName(string name) => $"DaruffGen.{name}Attribute";

    public static Annotation? On(ISymbol symbol, string name) => symbol.Attribute(MetadataName(name)) is { } data ? new Annotation(data) : null;

    public int? Number(string name) => Argument(name).Value as int?;

    public bool Flag(string name) => Argument(name).Value is true;

    public int Required(string name) => Number(name) ?? throw Wrong(name, $"[{Name}] needs a value for {name}; add '{name} = …' to the attribute");

    /// <summary>The place of an argument or, where it is absent, of the attribute.</summary>
    public Location Locate(string name = "")
    {
        var syntax = (AttributeSyntax)data.ApplicationSyntaxReference!.GetSyntax();
        return (syntax.ArgumentList?.Arguments.FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == name) ?? (SyntaxNode)syntax).GetLocation();
    }

    public ProblemException Wrong(string name, FormattableString message) => new(Locate(name), Rules.AttributeArgument, FormattableString.Invariant(message));

    /// <summary>The order, once it is known to be supported with this many variables.</summary>
    public int Order(int variables, string variablesName)
    {
        int order = Required("Order");
        return Monomials.Refusal(variables, order) is { } reason ? throw new ProblemException(Locate(), Rules.Size, variables, order, reason, $"{variablesName} or Order") : order;
    }

    /// <summary>The angles and the quaternions of a vector, each in range and none on another.</summary>
    public (EquatableArray<int> Angles, EquatableArray<int> Quaternions) Geometry(int length)
    {
        HashSet<int> taken = [];
        return (Indices("Angles", 1), Indices("Quaternions", QuaternionLength));

        EquatableArray<int> Indices(string name, int width)
        {
            int[] firsts = Argument(name) is { Kind: TypedConstantKind.Array, IsNull: false } array ? [.. array.Values.Select(item => item.Value).OfType<int>()] : [];
            foreach (int first in firsts)
            {
                if (first < 0 || first > length - width)
                {
                    throw Wrong(name, $"{name} lists {first}, which needs the entries {first} to {(long)first + width - 1}, but there are only 0 to {length - 1}; correct the index");
                }

                if (!Enumerable.Range(first, width).All(taken.Add))
                {
                    throw Wrong(name, $"{name} lists {first}, which overlaps another angle or quaternion; list each angle once, and each quaternion by its first index alone");
                }
            }

            return new(firsts);
        }
    }

    private TypedConstant Argument(string name) => data.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value;
}
