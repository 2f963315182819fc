using System.Text;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DaruffGen.Generator.Libraries;

/// <summary>
/// Declares, without bodies, what an assembly shows its users and its stored source lacks: the types that are not shared, and
/// the output of generators. The text is only bound, never compiled, and <see cref="Bindings"/> finds any use that it misleads.
/// </summary>
internal sealed class Stubs
{
    private static readonly SymbolDisplayFormat Names = SymbolDisplayFormat.FullyQualifiedFormat;

    private static readonly SymbolDisplayFormat Member = new(
        SymbolDisplayGlobalNamespaceStyle.Included,
        SymbolDisplayTypeQualificationStyle.NameAndContainingTypesAndNamespaces,
        SymbolDisplayGenericsOptions.IncludeTypeParameters | SymbolDisplayGenericsOptions.IncludeTypeConstraints,
        SymbolDisplayMemberOptions.IncludeType | SymbolDisplayMemberOptions.IncludeRef | SymbolDisplayMemberOptions.IncludeParameters
            | SymbolDisplayMemberOptions.IncludeExplicitInterface,
        extensionMethodStyle: SymbolDisplayExtensionMethodStyle.StaticMethod,
        parameterOptions: SymbolDisplayParameterOptions.IncludeType | SymbolDisplayParameterOptions.IncludeName
            | SymbolDisplayParameterOptions.IncludeParamsRefOut | SymbolDisplayParameterOptions.IncludeExtensionThis,
        propertyStyle: SymbolDisplayPropertyStyle.ShowReadWriteDescriptor,
        kindOptions: SymbolDisplayKindOptions.IncludeMemberKeyword,
        miscellaneousOptions: Names.MiscellaneousOptions);

    private static readonly SymbolDisplayFormat Header = new(
        genericsOptions: SymbolDisplayGenericsOptions.IncludeTypeParameters | SymbolDisplayGenericsOptions.IncludeVariance,
        miscellaneousOptions: Names.MiscellaneousOptions);

    private readonly StringBuilder text = new();
    private readonly bool showsInternals;

    private Stubs(IAssemblySymbol real) =>
        showsInternals = real.Attribute("System.Runtime.CompilerServices.InternalsVisibleToAttribute") is not null;

    public static string Write(IAssemblySymbol real, IAssemblySymbol stored)
    {
        var stubs = new Stubs(real);
        stubs.WriteNamespace(real.GlobalNamespace, stored.GlobalNamespace);
        return stubs.text.ToString();
    }

    private static bool IsPartial(INamedTypeSymbol type) => type.DeclaringSyntaxReferences.Any(reference =>
        reference.GetSyntax() is TypeDeclarationSyntax declaration && declaration.Modifiers.Any(SyntaxKind.PartialKeyword));

    private static bool IsExplicit(ISymbol member) => member
        is IMethodSymbol { ExplicitInterfaceImplementations.IsEmpty: false, DeclaredAccessibility: Accessibility.Private }
        or IPropertySymbol { ExplicitInterfaceImplementations.IsEmpty: false, DeclaredAccessibility: Accessibility.Private };

    private static bool CanBeDeclared(ISymbol member) => member switch
    {
        IMethodSymbol { AssociatedSymbol: not null } or INamedTypeSymbol => false,
        IMethodSymbol { MethodKind: MethodKind.Constructor } => !(member.IsImplicitlyDeclared && member.ContainingType.IsValueType),
        IMethodSymbol { MethodKind: MethodKind.UserDefinedOperator or MethodKind.Conversion } => true,
        _ => member.CanBeReferencedByName || member is IPropertySymbol || IsExplicit(member),
    };

    private static string Words(params (bool Applies, string Word)[] words) =>
        string.Concat(words.Where(word => word.Applies).Select(word => word.Word + " "));

    private static string Access(ISymbol symbol) => IsExplicit(symbol) ? "" : SyntaxFacts.GetText(symbol.DeclaredAccessibility) + " ";

    private static string Value(ITypeSymbol type, object? value) =>
        value is null ? "default" : type.IsReferenceType ? Renderer.Constant(value) : $"({type.FullName()})({Renderer.Constant(value)})";

    // Being extern keeps a property from looking automatic, which would give it a field.
    private static string Declaration(ISymbol member)
    {
        string modifiers = member is IFieldSymbol { IsConst: true } ? "const " : Words(
            (member.IsStatic, "static"),
            (member.IsAbstract, "abstract"),
            (member.IsVirtual, "virtual"),
            (member.IsSealed && member.IsOverride, "sealed"),
            (member.IsOverride, "override"),
            (member is IFieldSymbol { IsReadOnly: true } or IMethodSymbol { IsReadOnly: true }, "readonly"),
            (member is IFieldSymbol { IsRequired: true } or IPropertySymbol { IsRequired: true }, "required"),
            (member is not IFieldSymbol && !member.IsAbstract, "extern"));
        string end = member switch
        {
            IFieldSymbol { IsConst: true } constant => $" = {Value(constant.Type, constant.ConstantValue)};",
            IPropertySymbol => "",
            _ => ";",
        };
        return Access(member) + modifiers + string.Concat(member.ToDisplayParts(Member).Select(WithDefaultValue)) + end;
    }

    private static string WithDefaultValue(SymbolDisplayPart part) =>
        part.Symbol is IParameterSymbol { HasExplicitDefaultValue: true } optional
            ? $"{part} = {Value(optional.Type, optional.ExplicitDefaultValue)}"
            : part.ToString();

    private static string Declaration(INamedTypeSymbol type, bool isRecord)
    {
        bool isClass = type.TypeKind == TypeKind.Class;
        string modifiers = Words(
            (type.IsStatic, "static"),
            (isClass && type.IsAbstract, "abstract"),
            (isClass && type.IsSealed, "sealed"),
            (type.IsReadOnly, "readonly"),
            (type.IsRefLikeType, "ref"));
        IEnumerable<INamedTypeSymbol> parent =
            isClass && type.BaseType is { SpecialType: not SpecialType.System_Object } known ? [known] : [];
        string bases = string.Join(", ", parent.Concat(type.Interfaces).Select(other => other.FullName()));
        string kind = Words((isRecord, "record")) + (type.TypeKind == TypeKind.Interface ? "interface" : isClass ? "class" : "struct");
        string header = $"{Access(type)}{modifiers}partial {kind} {type.ToDisplayString(Header)}";
        return (bases.Length > 0 ? $"{header} : {bases}" : header) + Constraints(type);
    }

    private static string Constraints(INamedTypeSymbol type)
    {
        string full = type.ToDisplayString(Member);
        int start = full.IndexOf(" where ", StringComparison.Ordinal);
        return start < 0 ? "" : full.Substring(start);
    }

    // Only what a reference assembly holds too, so that an editor and a build agree.
    private bool IsShown(ISymbol symbol) => symbol.DeclaredAccessibility switch
    {
        _ when symbol is INamedTypeSymbol { IsFileLocal: true } => false,
        Accessibility.Private => IsExplicit(symbol),
        Accessibility.Internal or Accessibility.ProtectedAndInternal => showsInternals,
        _ => true,
    };

    private void WriteNamespace(INamespaceSymbol real, INamespaceSymbol? stored)
    {
        WriteTypes(real, stored);
        foreach (INamespaceSymbol inner in real.GetNamespaceMembers())
        {
            text.Append($"namespace {inner.EscapedName()} {{\n");
            WriteNamespace(inner, stored?.GetNamespaceMembers().FirstOrDefault(other => other.Name == inner.Name));
            text.Append("}\n");
        }
    }

    private void WriteTypes(INamespaceOrTypeSymbol real, INamespaceOrTypeSymbol? stored)
    {
        foreach (INamedTypeSymbol type in real.GetTypeMembers().Where(IsShown).Where(type => type.CanBeReferencedByName))
        {
            INamedTypeSymbol? source = stored?.GetTypeMembers(type.Name, type.Arity).FirstOrDefault();
            if (source is null || IsPartial(source))
            {
                WriteType(type, source);
            }
        }
    }

    private void WriteType(INamedTypeSymbol type, INamedTypeSymbol? source)
    {
        string name = type.ToDisplayString(Header);
        if (type.DelegateInvokeMethod is { } invoke)
        {
            IEnumerable<SymbolDisplayPart> parts = invoke.ToDisplayParts(Member);
            IEnumerable<string> words = parts.Select(part => part.Kind == SymbolDisplayPartKind.MethodName ? name : WithDefaultValue(part));
            text.Append($"{Access(type)}delegate {string.Concat(words)}{Constraints(type)};\n");
        }
        else if (type.EnumUnderlyingType is { } whole)
        {
            IEnumerable<string> values = type.GetMembers().OfType<IFieldSymbol>().Where(field => field.IsConst)
                .Select(field => $"{field.EscapedName()} = {Renderer.Constant(field.ConstantValue)}");
            text.Append($"{Access(type)}enum {name} : {whole.FullName()} {{ {string.Join(", ", values)} }}\n");
        }
        else
        {
            text.Append(Declaration(type, source is { IsRecord: true })).Append(" {\n");
            WriteMembers(type, source);
            WriteTypes(type, source);
            text.Append("}\n");
        }
    }

    private void WriteMembers(INamedTypeSymbol type, INamedTypeSymbol? source)
    {
        HashSet<string> known = [.. source?.GetMembers().Select(Bindings.Signature) ?? []];
        foreach (ISymbol member in type.GetMembers().Where(member => IsShown(member) && CanBeDeclared(member)))
        {
            if (!known.Contains(Bindings.Signature(member)))
            {
                text.Append(Declaration(member)).Append('\n');
            }
        }
    }
}
