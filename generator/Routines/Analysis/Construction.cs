using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>The steps of a constructor, in the order in which they run.</summary>
internal sealed class Construction
{
    public Construction(IMethodSymbol constructor, Sources sources)
    {
        INamedTypeSymbol type = constructor.ContainingType;
        var body = sources.Body(constructor) as IConstructorBodyOperation;
        Body = body?.Syntax is TypeDeclarationSyntax ? null : body?.BlockBody ?? body?.ExpressionBody;
        Chained = (body?.Initializer as IExpressionStatementOperation)?.Operation as IInvocationOperation ?? body?.Initializer as IInvocationOperation;
        ImpliedBase = Chained is null && !type.IsValueType ? type.BaseType?.InstanceConstructors.FirstOrDefault(other => other.Parameters.IsEmpty) : null;

        bool delegates = Chained?.TargetMethod is { IsImplicitlyDeclared: false } other && other.ContainingType.OriginalDefinition.Is(type.OriginalDefinition);
        bool isPrimary = !constructor.IsImplicitlyDeclared && sources.Declarations(constructor).FirstOrDefault() is TypeDeclarationSyntax;
        IEnumerable<IParameterSymbol> parameters = isPrimary ? Sources.Definition(constructor).Parameters : [];
        foreach (IFieldSymbol field in type.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic && !delegates))
        {
            IParameterSymbol? captured = parameters.FirstOrDefault(parameter => field.Name == $"<{parameter.Name}>P");
            if (captured is not null)
            {
                Members.Insert(0, (constructor.Parameters[captured.Ordinal], null, captured));
            }
            else if (sources.Initializer(field) is { } initializer)
            {
                Members.Add((field, initializer, null));
            }
            else if (sources.Declarations(field.Declared()).FirstOrDefault() is ParameterSyntax
                && parameters.FirstOrDefault(parameter => parameter.Name == field.Declared().Name) is { } positional)
            {
                Members.Add((field, null, positional));
            }
        }
    }

    /// <summary>The fields and captured parameters that are set first, each from an initializer or from a parameter.</summary>
    public List<(ISymbol Member, IOperation? Value, IParameterSymbol? Parameter)> Members { get; } = [];

    /// <summary>The call after the colon.</summary>
    public IInvocationOperation? Chained { get; }

    public IMethodSymbol? ImpliedBase { get; }

    public IBlockOperation? Body { get; }
}
