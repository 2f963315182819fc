using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Follows the state through operators and conversions.</summary>
internal sealed class OperatorTracer(ITracer tracer, Memory memory, CallTracer calls)
{
    /// <summary>Whether a conversion only moves a value, or the elements of a tuple.</summary>
    public static bool KeepsValue(ITypeSymbol from, ITypeSymbol to) => (from.WithoutNullable(), to.WithoutNullable()) switch
    {
        (INamedTypeSymbol { IsTupleType: true } a, INamedTypeSymbol { IsTupleType: true } b) =>
            a.TupleElements.Zip(b.TupleElements, (x, y) => KeepsValue(x.Type, y.Type) || x.Type.IsWhole()).All(keeps => keeps),
        var (a, b) => a.Is(b) || ((a.IsReferenceType || a.IsSpan()) && (b.IsReferenceType || b.IsSpan())),
    };

    public Facts Trace(Activation call, IOperation operation) => operation switch
    {
        IBinaryOperation binary =>
            Apply(call, binary, call.Types.Operator(binary.OperatorMethod, binary.ConstrainedToType), binary.LeftOperand, binary.RightOperand),
        IUnaryOperation unary => Apply(call, unary, call.Types.Operator(unary.OperatorMethod, unary.ConstrainedToType), unary.Operand),
        ICompoundAssignmentOperation compound =>
            Update(call, compound, call.Types.Operator(compound.OperatorMethod, compound.ConstrainedToType), compound.Target, compound.Value),
        IIncrementOrDecrementOperation step => Update(call, step, call.Types.Operator(step.OperatorMethod, step.ConstrainedToType), step.Target),
        _ => Convert(call, (IConversionOperation)operation),
    };

    private Facts Update(Activation call, IOperation operation, IMethodSymbol? method, params IOperation[] operands)
    {
        IOperation target = operands[0];
        if (method is { IsStatic: false })
        {
            calls.Call(new CallSite(call, operation, method, calls.Receiver(call, target), Values(call, method, operands.Skip(1))));
            return tracer.Trace(call, target);
        }

        Facts result = Apply(call, operation, method, operands);
        ITypeSymbol type = call.TypeOf(target)!;
        bool converts = method is null ? !type.IsReal() : !KeepsValue(method.ReturnType, type) || !KeepsValue(type, method.Parameters[0].Type);
        if (converts && memory.Reaches(result | tracer.Trace(call, target)))
        {
            throw operation.Unsupported("a compound assignment that converts the state");
        }

        tracer.Assign(call, target, result, null);
        return result;
    }

    private Facts[] Values(Activation call, IMethodSymbol method, IEnumerable<IOperation> operands) =>
        [.. operands.Select((operand, i) => method.Parameters[i].RefKind == RefKind.None ? tracer.Trace(call, operand) : tracer.Locate(call, operand))];

    private Facts Apply(Activation call, IOperation operation, IMethodSymbol? method, params IOperation[] operands)
    {
        if (method is not null)
        {
            return calls.Call(new CallSite(call, operation, method, Facts.None, Values(call, method, operands)));
        }

        Facts value = Facts.Union(operands.Select(operand => tracer.Trace(call, operand)));
        if (operands.Any(operand => operand.WithoutConversions().ConstantValue is { HasValue: true, Value: null }) || !memory.Reaches(value))
        {
            return call.TypeOf(operation) is { TypeKind: TypeKind.Delegate } ? value : Facts.None;
        }

        if (operands.Any(operand => call.TypeOf(operand).IsReal()))
        {
            call.Computing.Add(operation);
            return memory.State;
        }

        // What is left is a comparison of references, or the joining of texts or delegates.
        bool isHarmless = call.TypeOf(operation).IsBoolean() || Messages.IsInThrow(operation);
        return isHarmless ? Facts.None : throw operation.Unsupported("this operator on a value that holds the state");
    }

    private Facts Convert(Activation call, IConversionOperation conversion)
    {
        if (call.Types.Operator(conversion.OperatorMethod, conversion.ConstrainedToType) is { } method)
        {
            Facts converted = Apply(call, conversion, method, conversion.Operand);
            bool goesOn = memory.Carries(converted) && !KeepsValue(method.ReturnType, call.TypeOf(conversion)!);
            return goesOn ? throw conversion.Unsupported("two conversions in one cast") : converted;
        }

        if (conversion.GetConversion().IsInlineArray)
        {
            return tracer.Locate(call, conversion.Operand);
        }

        Facts value = tracer.Trace(call, conversion.Operand);
        if (call.TypeOf(conversion.Operand) is not { } from || call.TypeOf(conversion) is not { } to || KeepsValue(from, to))
        {
            return value;
        }

        if (from.IsValueType && to.IsReferenceType)
        {
            return Box(call, conversion, value, from.WithoutNullable());
        }

        if (from.IsReferenceType && to.IsValueType)
        {
            return memory.Load(value);
        }

        if (!memory.Reaches(value))
        {
            return value;
        }

        if (from.IsDouble() && to.IsWhole())
        {
            call.Computing.Add(conversion);
            return Facts.None;
        }

        throw to.WithoutNullable().IsOtherReal() ? conversion.Refuse(Rules.Precision, to) : conversion.Unsupported("this conversion of the state");
    }

    private Facts Box(Activation call, IConversionOperation conversion, Facts value, ITypeSymbol type)
    {
        if (Containers.IsContainer(type))
        {
            return value;
        }

        Facts box = Facts.Of(call.Object(conversion, type));
        memory.Store(box, value, conversion);
        return box;
    }
}
