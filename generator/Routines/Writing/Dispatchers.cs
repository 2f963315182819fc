using DaruffGen.Generator.Emit;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Routines;

/// <summary>Writes the methods that stand for virtual calls: each picks the twin by the type of the object.</summary>
internal sealed class Dispatchers(Members members, Reach reach, TwinNamer twin)
{
    private const string Self = "daruffTarget", Type = "daruffType";

    public string Method(IMethodSymbol method, Edge[] edges, Func<Edge, bool> needsTwin, Form form)
    {
        bool isOpen = form == Form.Traced && edges.Any(edge => edge.Callee is null);
        string[] arguments = [.. method.Parameters.Select(parameter => Reach.Argument(parameter.RefKind) + parameter.EscapedName())];
        string own = CallWriter.Spell(reach, method, Self, arguments);
        IEnumerable<string> cases =
            from edge in edges
            where edge.Receiver is not null && (!isOpen || reach.Can(edge.Receiver))
            group edge by reach.Name(edge.Receiver!) into same
            let translated = same.FirstOrDefault(needsTwin)
            where isOpen || translated is not null
            orderby same.Key
            select $"if ({Type} == typeof({same.Key})) {Return(method, translated is null ? own : Call(translated, arguments, form))}";
        string name = CodeWriter.Literal((method.AssociatedSymbol ?? method).Name);
        string otherwise = isOpen ? $"throw Daruff::Run.Unknown({Self}, {name});" : Return(method, own);
        IEnumerable<string> parameters = method.Parameters.Select(parameter => reach.Parameter(parameter, parameter.EscapedName()));
        string rest = $"({string.Join(", ", parameters.Prepend($"{reach.Name(method.ContainingType)} {Self}"))}) "
            + $"{{ Sys::Type {Type} = {Self}.GetType(); {string.Join(" ", cases)} {otherwise} }}";
        string result = reach.Result(method);
        return members.Ask($"dispatch {rest}", $"{method.ContainingType.Name}_{method.Name}", fresh => $"private static {result} {fresh}{rest}");
    }

    private static string Return(IMethodSymbol method, string call) =>
        method.ReturnsVoid ? $"{{ {call}; return; }}" : $"{{ return {(method.RefKind == RefKind.None ? "" : "ref ")}{call}; }}";

    private string Call(Edge edge, string[] arguments, Form form)
    {
        IMethodSymbol callee = edge.Callee!.Method;
        string type = reach.Name(callee.ContainingType);
        string receiver = callee.ContainingType.IsValueType ? $"Jit::Unsafe.Unbox<{type}>({Self})" : $"({type}){Self}";
        return $"{twin(callee, form)}({string.Join(", ", arguments.Prepend(receiver))})";
    }
}
