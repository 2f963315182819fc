using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Follows the state through delegates and local functions.</summary>
internal sealed class ClosureTracer(ITracer tracer, Memory memory, CallTracer calls, Sources sources)
{
    /// <summary>The delegate of a readonly field that is given one in its declaration and never another.</summary>
    public static IOperation? FixedDelegate(IFieldReferenceOperation reference, Sources sources) =>
        reference.Field is { IsReadOnly: true, Type.TypeKind: TypeKind.Delegate, ContainingType.IsGenericType: false } field
        && sources.Initializer(field)?.WithoutConversions() is IDelegateCreationOperation creation
        && !creation.Descendants().OfType<IParameterReferenceOperation>().Any(use => !use.Parameter.IsDeclaredIn(creation.Syntax))
        && !sources.Uses(field).Any(ReadOnlyFields.IsAssigned)
            ? creation
            : null;

    public IOperation? FixedDelegate(IFieldReferenceOperation reference) => FixedDelegate(reference, sources);

    public Facts CallLocal(Activation call, IInvocationOperation invocation) =>
        Enter(call, invocation.TargetMethod.OriginalDefinition, sources.Body(invocation.TargetMethod), calls.Arguments(call, invocation.Arguments));

    public Facts Create(Activation call, IDelegateCreationOperation creation)
    {
        Cell closure = call.Object(creation);
        switch (creation.Target)
        {
            case IAnonymousFunctionOperation lambda:
                closure.Invoke = arguments => Enter(call, lambda.Symbol, lambda.Body, arguments);
                Capture(call, closure, lambda.Body, []);
                break;
            case IMethodReferenceOperation { Method: { MethodKind: MethodKind.LocalFunction, OriginalDefinition: var local } }:
                closure.Invoke = arguments => Enter(call, local, sources.Body(local), arguments);
                Capture(call, closure, sources.Body(local), []);
                break;
            case IMethodReferenceOperation group:
                Bind(call, closure, group);
                break;
            default:
                return tracer.Trace(call, creation.Target);
        }

        return Facts.Of(closure);
    }

    private void Bind(Activation call, Cell closure, IMethodReferenceOperation group)
    {
        IMethodSymbol method = call.Types.Target(group.Method, group.ConstrainedToType);
        Facts receiver = calls.Receiver(call, group.Instance);
        memory.Store(Facts.Of(closure), receiver, group);
        closure.Invoke = arguments => arguments.Length == method.Parameters.Length && (method.IsStatic || group.Instance is not null)
            ? calls.Call(new CallSite(call, group, method, receiver, arguments) { IsVirtual = group.IsVirtual, ReceiverType = call.TypeOf(group.Instance) })
            : memory.Reaches(receiver | Facts.Union(arguments)) ? throw group.Unsupported("an extension method as a delegate") : memory.Outside;
    }

    // A delegate refers to the variables that it uses, so whatever holds it can reach what they hold.
    private void Capture(Activation call, Cell closure, IOperation? body, List<IOperation> seen)
    {
        if (body is null || seen.Contains(body))
        {
            return;
        }

        seen.Add(body);
        SyntaxNode function = body.Parent?.Syntax ?? body.Syntax;
        foreach (IOperation use in body.Descendants())
        {
            if (use is IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }
                || use.Variable() is IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } })
            {
                memory.Store(Facts.Of(closure), Facts.Of(call.This), use);
            }

            if (use.Variable() is { } variable && !variable.IsDeclaredIn(function) && !variable.IsImplicitlyDeclared)
            {
                memory.Store(Facts.Of(closure), Facts.Of(call.Variable(variable)), use);
            }

            IMethodSymbol? callee = (use as IInvocationOperation)?.TargetMethod ?? (use as IMethodReferenceOperation)?.Method;
            Capture(call, closure, callee?.MethodKind == MethodKind.LocalFunction ? sources.Body(callee) : null, seen);
        }
    }

    private Facts Enter(Activation call, IMethodSymbol function, IOperation? body, Facts[] arguments)
    {
        if (body is null)
        {
            return memory.Outside;
        }

        if ((function.IsAsync || function.IsGenericMethod) && memory.Reaches(Facts.Union(arguments)))
        {
            throw body.Unsupported(function.IsAsync ? "an async method" : "a generic local function");
        }

        for (int i = 0; i < Math.Min(arguments.Length, function.Parameters.Length); i++)
        {
            memory.Store(Facts.Of(call.Variable(function.Parameters[i])), arguments[i], body);
        }

        calls.RunOnce(call, function, () => tracer.Trace(call, body));
        return memory.Load(Facts.Of(call.Result(function)));
    }
}
