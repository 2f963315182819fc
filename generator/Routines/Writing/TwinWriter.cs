using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Writes one twin: a static method that takes the instance first. That of a constructor takes a blank one.</summary>
internal sealed class TwinWriter(Twin twin, RoutineParts parts)
{
    private readonly Copier copier = new(twin, parts);
    private readonly Reach reach = parts.Reach;
    private readonly IMethodSymbol method = twin.Method;

    public string Write(string name)
    {
        IMethodSymbol definition = Sources.Definition(method);
        SyntaxNode? declaration = parts.Sources.Declarations(definition).FirstOrDefault();
        reach.Location = definition.Locations[0];
        List<string> prologue = [];
        List<string> parameters = [.. method.Parameters.Select(parameter => reach.Parameter(parameter, definition.Parameters[parameter.Ordinal].EscapedName()))];
        if (!method.IsStatic)
        {
            parameters.Insert(0, Instance(declaration, prologue));
        }

        bool isConstructor = method.MethodKind == MethodKind.Constructor;
        if ((method.IsStatic || isConstructor) && method.ContainingType.StaticConstructors.Any(first => !first.IsImplicitlyDeclared))
        {
            prologue.Add($"Jit::RuntimeHelpers.RunClassConstructor(typeof({reach.Name(method.ContainingType)}).TypeHandle);");
        }

        string result = isConstructor ? "void" : reach.Result(method);
        IOperation? body = parts.Sources.Body(method);
        string entry = body is null || declaration is null ? "" : copier.Loops.Descend(definition, body, declaration);
        string statements = isConstructor ? Construct() : copier.Statements(body, method);
        if (twin.Unhandled is { } missed)
        {
            throw missed.Unsupported($"{Constructs.Describe(missed)} on the state; write it out in plain statements");
        }

        prologue.AddRange(twin.UsesRun ? [$"Daruff::Run {twin.Run} = Daruff::Run.Current;"] : []);
        return $"public static {result} {name}({string.Join(", ", parameters)}) {{ {string.Join(" ", prologue)} {entry} {statements} }}";
    }

    private string Instance(SyntaxNode? declaration, List<string> prologue)
    {
        ITypeSymbol type = method.ContainingType;
        bool changes = !method.IsReadOnly;
        if (type.IsExtensionBlock())
        {
            ParameterSyntax syntax = declaration!.Ancestors().OfType<TypeDeclarationSyntax>().First().ParameterList!.Parameters[0];
            type = twin.Types.Resolve(parts.Sources.Model(syntax).GetTypeInfo(syntax.Type!).Type!);
            if (!syntax.Modifiers.Any(modifier => modifier.Text == "ref"))
            {
                return $"{reach.Name(type)} {twin.Self}";
            }
        }

        if (type.IsValueType && twin.Operations.FirstOrDefault(operation => operation.Kind == OperationKind.YieldReturn) is { } yields)
        {
            throw yields.Unsupported("yield in a struct");
        }

        if (!type.IsValueType || !changes)
        {
            return reach.Instance(type, twin.Self);
        }

        string given = twin.Fresh("instance");
        prologue.Add($"ref {reach.Name(type)} {twin.Self} = ref Jit::Unsafe.AsRef(in {given});");
        return reach.Instance(type, given);
    }

    private string Construct()
    {
        var steps = new Construction(method, parts.Sources);
        List<string> statements =
        [
            .. steps.Members.Select(step => $"{copier.References.Initialized(step.Member)} = {step.Parameter?.EscapedName() ?? Initial(step.Value!)};"),
        ];
        IMethodSymbol? next = steps.Chained is { } chained ? twin.Types.Member(chained.TargetMethod) : steps.ImpliedBase;
        if (next is { ContainingType.SpecialType: not SpecialType.System_Object } && !(next.IsImplicitlyDeclared && next.ContainingType.IsValueType))
        {
            statements.Add(Chain(next, steps.Chained));
        }

        return string.Join(" ", statements.Append(copier.Statements(steps.Body, method)));
    }

    private string Initial(IOperation value) => value.WithoutConversions() is IArrayCreationOperation { IsImplicit: true, Initializer: { } items } array
        ? $"new {reach.Name(twin.TypeOf(array)!)} {copier.Children(items.Syntax)}"
        : copier.Value(value);

    private string Chain(IMethodSymbol constructor, IInvocationOperation? call)
    {
        if (!parts.Sources.Has(constructor.ContainingType))
        {
            throw reach.Refuse(constructor);
        }

        if (call is not null)
        {
            twin.Handle(call);
        }

        string[] arguments = call is null ? [] : copier.Calls.Arguments(call, call.Arguments);
        return $"{parts.Twin(constructor, twin.Form)}({string.Join(", ", arguments.Prepend(twin.Self))});";
    }
}
