using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Follows the state through patterns and switches.</summary>
internal sealed class PatternTracer(ITracer tracer, Memory memory, PlaceTracer places)
{
    public Facts Trace(Activation call, IOperation operation) => operation switch
    {
        IIsPatternOperation test => Match(call, test.Pattern, tracer.Trace(call, test.Value)),
        ISwitchExpressionOperation choice => Choose(call, choice),
        _ => Switch(call, (ISwitchOperation)operation),
    };

    private Facts Choose(Activation call, ISwitchExpressionOperation choice)
    {
        Facts value = tracer.Trace(call, choice.Value), result = Facts.None;
        foreach (ISwitchExpressionArmOperation arm in choice.Arms)
        {
            Match(call, arm.Pattern, value);
            tracer.Trace(call, arm.Guard);
            result |= tracer.Trace(call, arm.Value);
        }

        return result;
    }

    private Facts Switch(Activation call, ISwitchOperation choice)
    {
        Facts value = tracer.Trace(call, choice.Value);
        foreach (ICaseClauseOperation clause in choice.Cases.SelectMany(section => section.Clauses))
        {
            if (clause is IPatternCaseClauseOperation pattern)
            {
                Match(call, pattern.Pattern, value);
                tracer.Trace(call, pattern.Guard);
            }
            else if (clause is ISingleValueCaseClauseOperation single && !IsNull(single.Value) && memory.Reaches(value))
            {
                call.Computing.Add(clause);
            }
        }

        foreach (IOperation statement in choice.Cases.SelectMany(section => section.Body))
        {
            tracer.Trace(call, statement);
        }

        return Facts.None;
    }

    private static bool IsNull(IOperation constant) => constant.WithoutConversions().ConstantValue is { HasValue: true, Value: null };

    private Facts Match(Activation call, IPatternOperation pattern, Facts value)
    {
        ITypeSymbol input = call.Types.Resolve(pattern.InputType), narrowed = call.Types.Resolve(pattern.NarrowedType);
        Facts typed = memory.As(input.IsReferenceType && narrowed.IsValueType ? memory.Load(value) : value, narrowed);
        switch (pattern)
        {
            case IRelationalPatternOperation or IConstantPatternOperation when memory.Carries(typed) && narrowed.IsDouble():
                call.Computing.Add(pattern);
                break;
            case IDeclarationPatternOperation declaration:
                Bind(call, declaration.DeclaredSymbol, typed, pattern);
                break;
            case IRecursivePatternOperation parts:
                Bind(call, parts.DeclaredSymbol, typed, pattern);
                MatchParts(call, parts, typed, narrowed);
                break;
            case IListPatternOperation list:
                Bind(call, list.DeclaredSymbol, typed, pattern);
                MatchItems(call, list, typed);
                break;
            case IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } both when input.IsReferenceType:
                Match(call, both.LeftPattern, value);
                Match(call, both.RightPattern, call.Types.Resolve(both.RightPattern.InputType).IsValueType ? memory.Load(value) : value);
                break;
            default:
                foreach (IPatternOperation inner in pattern.ChildOperations.OfType<IPatternOperation>())
                {
                    Match(call, inner, value);
                }

                break;
        }

        return Facts.None;
    }

    private void Bind(Activation call, ISymbol? variable, Facts value, IOperation cause)
    {
        if (variable is not null)
        {
            memory.Store(Facts.Of(call.Variable(variable)), value, cause);
        }
    }

    private void MatchParts(Activation call, IRecursivePatternOperation pattern, Facts whole, ITypeSymbol type)
    {
        int count = pattern.DeconstructionSubpatterns.Length;
        (Facts Value, ITypeSymbol? Type)[] parts = count == 0 ? [] : [.. places.Parts(call, pattern, whole, type, count)];
        for (int i = 0; i < count; i++)
        {
            Match(call, pattern.DeconstructionSubpatterns[i], parts[i].Value);
        }

        foreach (IPropertySubpatternOperation part in pattern.PropertySubpatterns)
        {
            Match(call, part.Pattern, places.Within(call, part, whole, part.Member));
        }
    }

    private void MatchItems(Activation call, IListPatternOperation list, Facts items)
    {
        foreach (IPatternOperation part in list.Patterns)
        {
            Match(call, part, part is ISlicePatternOperation ? items : places.Elements(items, list));
        }
    }
}
