using System.Collections.Immutable;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Writes calls: of a twin where the callee computes with the state, and of the user's own method otherwise.</summary>
internal sealed class CallWriter(Twin twin, ICopier copier, RoutineParts parts, KnownCallWriter known)
{
    private readonly Reach reach = parts.Reach;

    /// <summary>A call of the method itself, with all its arguments.</summary>
    public static string Spell(Reach reach, IMethodSymbol method, string? receiver, string[] arguments)
    {
        if (method.ContainingType.IsExtensionBlock())
        {
            string host = reach.Name(method.ContainingType.ContainingType);
            return $"{host}.{method.EscapedName()}({string.Join(", ", receiver is null ? arguments : arguments.Prepend(receiver))})";
        }

        if (!reach.Can(method) || method.MethodKind == MethodKind.ExplicitInterfaceImplementation)
        {
            return reach.Method(method, receiver, arguments);
        }

        string owner = receiver ?? reach.Name(method.ContainingType), list = string.Join(", ", arguments);
        string types = method.IsGenericMethod ? $"<{string.Join(", ", method.TypeArguments.Select(reach.Name))}>" : "";
        return method switch
        {
            { MethodKind: MethodKind.Constructor } => $"new {owner}({list})",
            { MethodKind: MethodKind.Conversion } => $"(({reach.Name(method.ReturnType)})({list}))",
            { MethodKind: MethodKind.UserDefinedOperator } => Operator(method, arguments),
            { AssociatedSymbol: IPropertySymbol property, ReturnsVoid: true } =>
                $"{Property(property, owner, arguments.Take(arguments.Length - 1))} = {arguments[arguments.Length - 1]}",
            { AssociatedSymbol: IPropertySymbol property } => Property(property, owner, arguments),
            _ => $"{owner}.{method.EscapedName()}{types}({list})",
        };
    }

    /// <summary>Null for an operation that is no call, or that can stand as it is.</summary>
    public string? Write(IOperation operation) => operation switch
    {
        IInvocationOperation invocation => Invocation(invocation),
        IObjectCreationOperation creation => Creation(creation),
        ITypeParameterObjectCreationOperation { Initializer: null } creation when Edges(creation, null).FirstOrDefault() is { } edge =>
            Call(creation, edge.Declared, null, []),
        IMethodReferenceOperation group => Group(group),
        IBinaryOperation { IsLifted: false } binary when binary.OperatorKind is not (BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr) =>
            Operator(binary, twin.Types.Operator(binary.OperatorMethod, binary.ConstrainedToType), binary.LeftOperand, binary.RightOperand),
        IUnaryOperation { IsLifted: false } unary => Operator(unary, twin.Types.Operator(unary.OperatorMethod, unary.ConstrainedToType), unary.Operand),
        IConversionOperation cast when twin.Types.Operator(cast.OperatorMethod, cast.ConstrainedToType) is { } method && IsRedirected(cast, method) =>
            Convert(cast, copier.Value(cast.Operand)),
        _ => null,
    };

    /// <summary>Applies a user-defined conversion, or returns null if the compiler may.</summary>
    public string? Convert(IConversionOperation conversion, string value) =>
        twin.Types.Operator(conversion.OperatorMethod, conversion.ConstrainedToType) is { } method && IsRedirected(conversion, method)
        && !twin.TypeOf(conversion.Operand).IsNullable()
            ? Call(conversion, method, null, [value])
            : null;

    /// <summary>Whether a call cannot be left as the user wrote it.</summary>
    public bool IsRedirected(IOperation operation, IMethodSymbol method) =>
        twin.Computes(operation) || Edges(operation, method).Any(NeedsTwin) || !reach.Can(method) || IsBaseCall(operation)
        || (method.MethodKind == MethodKind.ExplicitInterfaceImplementation && method.IsStatic) || method.ContainingType.IsExtensionBlock();

    /// <param name="operation">What makes the call.</param>
    /// <param name="method">The callee that the source names.</param>
    /// <param name="receiver">Null for a static one.</param>
    /// <param name="arguments">One for each parameter.</param>
    public string Call(IOperation operation, IMethodSymbol method, string? receiver, string[] arguments)
    {
        if (twin.Computes(operation) && !parts.Sources.Has(method))
        {
            return known.Write(operation, method, receiver, arguments);
        }

        Edge[] edges = [.. Edges(operation, method)];
        string list = string.Join(", ", receiver is null ? arguments : arguments.Prepend(receiver));
        if (edges.Any(NeedsTwin))
        {
            twin.Handle(operation);
            return edges.All(edge => edge is { Receiver: null, Callee: not null })
                ? $"{TwinOf(edges[0].Callee!.Method)}({list})"
                : $"{parts.Dispatchers.Method(method, edges, NeedsTwin, twin.Form)}({list})";
        }

        if (method.ContainingType.IsNumber() && KnownCallWriter.ExplicitMember(method, arguments) is { } member)
        {
            return member;
        }

        // A copy of a method serves where neither C# nor an accessor can call it.
        bool needsCopy = IsBaseCall(operation) || (!reach.Can(method) && !reach.HasAccessor(method));
        return !needsCopy ? Spell(reach, method, receiver, arguments)
            : parts.Sources.Body(method) is null ? throw reach.Refuse(method)
            : $"{TwinOf(method)}({list})";
    }

    /// <summary>The instance of a call. C# calls a method that may change a readonly struct on a copy.</summary>
    public string? Receiver(IOperation? instance, IMethodSymbol method) => instance is null ? null
        : twin.TypeOf(instance) is { IsValueType: true, IsReadOnly: false, SpecialType: SpecialType.None } && !method.IsReadOnly && IsReadOnly(instance)
            ? reach.Copy(copier.Value(instance))
            : copier.Primary(instance);

    /// <summary>All arguments, in the order of the parameters.</summary>
    public string[] Arguments(IOperation call, IReadOnlyList<IArgumentOperation> arguments)
    {
        IArgumentOperation[] written = [.. arguments.Where(argument => argument.ArgumentKind == ArgumentKind.Explicit)];
        bool isReordered = written.Zip(written.Skip(1), (a, b) => a.Parameter!.Ordinal > b.Parameter!.Ordinal).Any(isLater => isLater);
        if (isReordered && written.Any(argument => AssignmentWriter.Assigns(argument.Value)))
        {
            throw call.Unsupported("named arguments that are out of order and change a variable");
        }

        return [.. arguments.OrderBy(argument => argument.Parameter!.Ordinal).Select(Argument)];
    }

    private static string Property(IPropertySymbol property, string owner, IEnumerable<string> indices) =>
        property.IsIndexer ? $"{owner}[{string.Join(", ", indices)}]" : $"{owner}.{property.EscapedName()}";

    private static string Operator(IMethodSymbol method, string[] x)
    {
        string token = SyntaxFacts.GetText(SyntaxFacts.GetOperatorKind(method.Name));
        return x.Length == 1 ? $"({token}({x[0]}))" : $"(({x[0]}) {token} ({x[1]}))";
    }

    private static bool IsBaseCall(IOperation operation) =>
        ((operation as IInvocationOperation)?.Instance ?? (operation as IMemberReferenceOperation)?.Instance)?.Syntax is BaseExpressionSyntax;

    private bool IsReadOnly(IOperation variable) => variable switch
    {
        ILocalReferenceOperation local => local.Local.RefKind == RefKind.RefReadOnly,
        IParameterReferenceOperation parameter => parameter.Parameter.RefKind is RefKind.In or RefKind.RefReadOnlyParameter,
        IFieldReferenceOperation field => (field.Field.IsReadOnly && twin.Method.MethodKind != MethodKind.Constructor)
            || (field.Instance is { Type.IsValueType: true } owner && IsReadOnly(owner)),
        IPropertyReferenceOperation property => property.Property.RefKind != RefKind.Ref,
        IInvocationOperation call => call.TargetMethod.ReturnsByRefReadonly,
        IInstanceReferenceOperation => twin.Method.IsReadOnly,
        _ => false,
    };

    private IEnumerable<Edge> Edges(IOperation operation, IMethodSymbol? method) =>
        twin.Findings.Edges[operation].Where(edge => method is null || edge.Declared.Is(method));

    private bool NeedsTwin(Edge edge) => edge.Callee is null
        ? twin.IsTraced
        : edge.Callee.NeedsTwin && (twin.IsTraced || parts.Analysis.Of(edge.Callee.Method)!.MayNotEnd);

    private string TwinOf(IMethodSymbol method) =>
        method.MethodKind == MethodKind.Constructor ? parts.Creator(method, twin.Form) : parts.Twin(method, twin.Form);

    private string Argument(IArgumentOperation argument) => argument.ArgumentKind switch
    {
        ArgumentKind.DefaultValue => argument.Value.WithoutConversions().ConstantValue is { HasValue: true, Value: { } value }
            ? $"({reach.Name(twin.Types.Resolve(argument.Parameter!.Type))})({Renderer.Constant(value)})"
            : "default",
        ArgumentKind.Explicit => Reach.Argument(argument.Parameter!.RefKind) + copier.Value(argument.Value),
        _ => $"[{string.Join(", ", Elements(argument.Value.WithoutConversions()).Select(copier.Value))}]",
    };

    private static ImmutableArray<IOperation> Elements(IOperation collection) =>
        (collection as IArrayCreationOperation)?.Initializer?.ElementValues ?? ((ICollectionExpressionOperation)collection).Elements;

    private string? Operator(IOperation operation, IMethodSymbol? method, params IOperation[] operands) =>
        method is not null && IsRedirected(operation, method) ? Call(operation, method, null, [.. operands.Select(copier.Value)]) : null;

    private string Invocation(IInvocationOperation call)
    {
        IMethodSymbol method = twin.Types.Target(call.TargetMethod, call.ConstrainedToType);
        var syntax = (InvocationExpressionSyntax)call.Syntax;
        if (method.MethodKind == MethodKind.LocalFunction)
        {
            return (syntax.Expression is GenericNameSyntax generic ? copier.Children(generic) : syntax.Expression.ToString()) + copier.Node(syntax.ArgumentList);
        }

        if (IsRedirected(call, method))
        {
            return Call(call, method, Receiver(call.Instance, method), Arguments(call, call.Arguments));
        }

        // The arguments stay as they were written, so the compiler finds the same overload and infers the same types.
        IEnumerable<string> arguments = syntax.ArgumentList.Arguments.Select(copier.Node);
        if (method.IsExtensionMethod && call.Arguments[0] is { IsImplicit: true } first)
        {
            arguments = arguments.Prepend(Argument(first));
        }

        SimpleNameSyntax? name = syntax.Expression.DescendantNodesAndSelf(node => node is not SimpleNameSyntax).OfType<SimpleNameSyntax>().LastOrDefault();
        string types = name is GenericNameSyntax written && method.IsGenericMethod ? copier.Node(written.TypeArgumentList) : "";
        return $"{Owner(call.Instance, method)}.{method.EscapedName()}{types}({string.Join(", ", arguments)})";
    }

    /// <summary>What stands before the dot. With its type argument put in, an instance may have a member only through its interface.</summary>
    public string Owner(IOperation? instance, ISymbol member) =>
        instance is null ? reach.Name(member.ContainingType)
        : instance.Type is ITypeParameterSymbol && twin.TypeOf(instance) is INamedTypeSymbol type && member.ContainingType.TypeKind == TypeKind.Interface
            && type.FindImplementationForInterfaceMember(member is IMethodSymbol method ? method.ConstructedFrom : member)?.Name != member.Name
            ? $"(({reach.Name(member.ContainingType)}){copier.Primary(instance)})"
            : copier.Primary(instance);

    private string Creation(IObjectCreationOperation creation)
    {
        var syntax = (BaseObjectCreationExpressionSyntax)creation.Syntax;
        ITypeSymbol type = twin.TypeOf(creation)!;
        IMethodSymbol? constructor = creation.Constructor is null ? null : twin.Types.Member(creation.Constructor);
        if (constructor is null || !IsRedirected(creation, constructor))
        {
            string arguments = syntax.ArgumentList is null ? "()" : copier.Node(syntax.ArgumentList);
            return $"new {reach.Name(type)}{arguments} {copier.Node(syntax.Initializer)}";
        }

        string created = Call(creation, constructor, null, Arguments(creation, creation.Arguments));
        return syntax.Initializer is null ? created
            : type.IsValueType || type.IsRecord ? $"({created} with {copier.Node(syntax.Initializer)})"
            : Initialized(type, created, creation.Initializer!);
    }

    // C# allows an initializer only after 'new', so its assignments become the later items of a tuple.
    private string Initialized(ITypeSymbol type, string created, IObjectOrCollectionInitializerOperation initializer)
    {
        string made = twin.Fresh("made");
        string Step(IOperation step) => step switch
        {
            ISimpleAssignmentOperation { Type.IsRefLikeType: false, Target: IFieldReferenceOperation } => $"{made}.{copier.Value(step)}",
            ISimpleAssignmentOperation { Type.IsRefLikeType: false, Target: IPropertyReferenceOperation { Property: var property } }
                when property.Accessor(sets: true) is { IsInitOnly: false } =>
                $"{made}{(property.IsIndexer ? "" : ".")}{copier.Value(step)}",
            _ => throw step.Unsupported("this initializer after a constructor that computes with the state; assign the members afterwards"),
        };

        string[] steps = [.. initializer.Initializers.Select(Step)];
        return steps.Length == 0 ? created : reach.Copy($"({reach.Hold(type, created, made)}, {string.Join(", ", steps)}).Item1");
    }

    private string Group(IMethodReferenceOperation group)
    {
        IMethodSymbol method = twin.Types.Target(group.Method, group.ConstrainedToType);
        if (method.MethodKind == MethodKind.LocalFunction)
        {
            return method.EscapedName();
        }

        bool isExtension = method.IsExtensionMethod && group.Instance is not null;
        if (!IsRedirected(group, method) && !isExtension)
        {
            string types = method.IsGenericMethod ? $"<{string.Join(", ", method.TypeArguments.Select(reach.Name))}>" : "";
            return $"{Owner(group.Instance, method)}.{method.EscapedName()}{types}";
        }

        // A lambda reads its receiver later than a method group does, so that must be one that cannot change.
        bool isFixed = group.Instance?.Variable() is not { } variable
            ? group.Instance is null or IInstanceReferenceOperation or IMemberReferenceOperation
            : !twin.Operations.Any(use => variable.Is(use.Variable()) && ReadOnlyFields.IsAssigned(use));
        if (!isFixed || isExtension)
        {
            throw group.Unsupported("this method as a delegate; call it from a lambda");
        }

        string[] names = [.. method.Parameters.Select(parameter => twin.Fresh(parameter.Name))];
        string parameters = string.Join(", ", method.Parameters.Select(parameter => reach.Parameter(parameter, names[parameter.Ordinal])));
        string[] arguments = [.. method.Parameters.Select(parameter => Reach.Argument(parameter.RefKind) + names[parameter.Ordinal])];
        return $"(({parameters}) => {Call(group, method, Receiver(group.Instance, method), arguments)})";
    }
}
