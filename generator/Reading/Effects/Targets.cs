using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>
/// Tells whose memory an expression in one method stands for: the method's own, that of an operand, or anybody's.
/// A reference that is loaded from a field, an element or a call is anybody's.
/// </summary>
internal sealed class Targets(IMethodSymbol method, IReadOnlyList<IOperation> operations)
{
    private readonly Dictionary<ISymbol, Writes> referents = new(SymbolEqualityComparer.Default);

    /// <summary>What assigning to an expression changes. A value that is no variable changes nothing.</summary>
    public Writes Variable(IOperation target) => target switch
    {
        ILocalReferenceOperation local => Writes.AnythingUnless(!local.Local.IsRef),
        IParameterReferenceOperation { Parameter: var parameter } when IsOwn(parameter) =>
            parameter.RefKind == RefKind.None ? Writes.Nothing : Writes.To(parameter.Ordinal),
        IParameterReferenceOperation { Parameter.ContainingSymbol: var owner } =>
            Writes.AnythingUnless(owner is IMethodSymbol { MethodKind: MethodKind.LocalFunction or MethodKind.LambdaMethod }),
        IInstanceReferenceOperation => Referent(target),
        IDeclarationExpressionOperation declaration => Variable(declaration.Expression),
        ITupleOperation tuple => Writes.Union(tuple.Elements.Select(Variable)),
        IFieldReferenceOperation { Instance: { } owner, Field.RefKind: RefKind.None } => Contents(owner),
        IArrayElementReferenceOperation element => Referent(element.ArrayReference),
        IInlineArrayAccessOperation element => Variable(element.Instance),
        IPropertyReferenceOperation { Property.RefKind: RefKind.None } => Writes.Nothing,
        IPropertyReferenceOperation { Instance: { } owner } when owner.Type.IsSpan() => Referent(owner),
        IImplicitIndexerReferenceOperation indexer when indexer.Instance.Type.IsSpan() => Referent(indexer.Instance),
        IInvocationOperation { TargetMethod.RefKind: RefKind.None } => Writes.Nothing,
        _ => Writes.AnythingUnless(target is IDiscardOperation or IObjectCreationOperation or IBinaryOperation or IConversionOperation),
    };

    /// <summary>What changing a field or an element of an expression changes.</summary>
    public Writes Contents(IOperation owner) => owner.Type switch
    {
        ITypeParameterSymbol => Variable(owner) | Referent(owner),
        { IsValueType: true } type when !type.IsSpan() => Variable(owner),
        _ => Referent(owner),
    };

    /// <summary>Whose array, span or object an expression gives.</summary>
    public Writes Referent(IOperation value) => value switch
    {
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => Writes.To(Writes.Receiver),
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver } => Writes.Nothing,
        IObjectCreationOperation creation => Writes.AnythingUnless(creation.Type!.IsReferenceType),
        IArrayCreationOperation or ICollectionExpressionOperation or IDefaultValueOperation or ILiteralOperation => Writes.Nothing,
        { Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax } => Writes.Nothing,
        IConversionOperation conversion when IsView(conversion) => Referent(conversion.Operand),
        IConditionalOperation { WhenFalse: { } otherwise } branch => Referent(branch.WhenTrue) | Referent(otherwise),
        IImplicitIndexerReferenceOperation slice when slice.Instance.Type.IsSpan() && slice.Type.IsSpan() => Referent(slice.Instance),
        IInvocationOperation { TargetMethod.Name: "Slice", Instance: { } whole } when whole.Type.IsSpan() => Referent(whole),
        IInvocationOperation call when call.TargetMethod.Path() == "System.MemoryExtensions.AsSpan" =>
            Referent(call.Arguments.First(argument => argument.Parameter!.Ordinal == 0).Value),
        IInvocationOperation call when call.TargetMethod.Path() is "System.Array.Clone" or "System.Linq.Enumerable.ToArray"
            or "System.Span.ToArray" or "System.ReadOnlySpan.ToArray" => Writes.Nothing,
        ILocalReferenceOperation { Local.IsRef: false } local => Held(local.Local),
        IParameterReferenceOperation { Parameter: { RefKind: RefKind.None } parameter } when IsOwn(parameter) => Held(parameter),
        _ => Writes.Anything,
    };

    private static bool IsView(IConversionOperation conversion) =>
        (conversion.OperatorMethod is null || conversion.OperatorMethod.ContainingType.IsSpan())
        && (conversion.Operand.Type is not { IsValueType: true } from || from.IsSpan());

    private static ISymbol? Named(IOperation operation) =>
        (operation as ILocalReferenceOperation)?.Local ?? (ISymbol?)(operation as IParameterReferenceOperation)?.Parameter;

    private bool IsOwn(IParameterSymbol parameter) => parameter.ContainingSymbol.Is(method);

    // All that a variable is ever given. One that is given to itself by way of another counts as anybody's.
    private Writes Held(ISymbol variable)
    {
        if (!referents.TryGetValue(variable, out Writes held))
        {
            referents[variable] = Writes.Anything;
            IEnumerable<IOperation> assigned = operations.Where(use => Named(use).Is(variable) && Usage.IsReplaced(use));
            referents[variable] = held = Initial(variable) | Writes.Union(assigned.Select(Given));
        }

        return held;
    }

    private Writes Given(IOperation use) =>
        use.Parent is ISimpleAssignmentOperation { IsRef: false } assignment ? Referent(assignment.Value) : Writes.Anything;

    private Writes Initial(ISymbol variable)
    {
        if (variable is IParameterSymbol parameter)
        {
            return Writes.To(parameter.Ordinal);
        }

        IVariableDeclaratorOperation? declarator = operations.OfType<IVariableDeclaratorOperation>()
            .FirstOrDefault(candidate => candidate.Symbol.Is(variable) && candidate.Parent is IVariableDeclarationOperation);
        return declarator is null ? Writes.Anything
            : declarator.GetVariableInitializer() is { } initializer ? Referent(initializer.Value)
            : Writes.Nothing;
    }
}
