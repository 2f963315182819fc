using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>Turns C# that does not depend on the state into external nodes.</summary>
internal sealed class Externals(GraphBuilder graph, Cursor cursor, Timeline timeline, Visibility visibility, Flow flow, Failures failures)
{
    public const string This = Opaque.This;

    /// <summary>Set while an initializer is being folded, whose value must not depend on when it runs.</summary>
    public bool AreForbidden { get; set; }

    /// <summary>
    /// A primary expression that names something. It stays text while it can neither throw nor change, so that <c>this.A.B</c> is one node.
    /// </summary>
    public Value Refer(ITypeSymbol type, Code code, bool mayThrow) =>
        AreForbidden || mayThrow || timeline.IsOrdered || type.IsDouble() || type.IsBoolean()
            ? Compute(type, code, mayThrow)
            : new Opaque(type, code);

    /// <summary>An expression that is evaluated once, here. Equal ones are shared while no call with effects comes between.</summary>
    public Value Compute(ITypeSymbol type, Code code, bool mayThrow) => Evaluate(type, code, mayThrow, serial: 0);

    /// <summary>An expression that may give a new object each time, and so is never shared.</summary>
    public Value Create(ITypeSymbol type, Code code) => Evaluate(type, code, mayThrow: true, timeline.NextSerial());

    /// <summary>The expression that makes a call. One with effects is never shared, and all later externals follow it.</summary>
    public Value Call(OutsideCall call, ITypeSymbol type, Code code)
    {
        if (!call.HasEffects)
        {
            return call.ReturnsReferences ? Create(type, code) : Compute(type, code, mayThrow: true);
        }

        RequireAllowed();
        if (!timeline.IsOrdered)
        {
            throw new OrderNeededException();
        }

        timeline.LastEffect ??= graph.ExternalAt(Node.Gate, "object", $"typeof({visibility.Host.FullName()})", graph.Constant(true));
        Node effect = NewNode(type, code, mayThrow: true, timeline.NextSerial());
        timeline.LastEffect = effect;
        return ValueOf(type, effect);
    }

    /// <summary>A Boolean expression that runs on every path, whatever has been called before.</summary>
    public Node Check(Code code)
    {
        (string format, List<Node> used) = code.ToFormat();
        return graph.External(Node.Boolean, format, graph.Constant(true), [.. used]);
    }

    private void RequireAllowed()
    {
        if (AreForbidden)
        {
            throw cursor.Unsupported("a run-time value in a constant");
        }
    }

    private Value Evaluate(ITypeSymbol type, Code code, bool mayThrow, int serial)
    {
        RequireAllowed();

        // Generated code could not keep a span in a local across a try block.
        return type.IsRefLikeType ? new Opaque(type, $"({code})") : ValueOf(type, NewNode(type, code, mayThrow, serial));
    }

    private static Value ValueOf(ITypeSymbol type, Node node) =>
        type.IsDouble() || type.IsBoolean() ? new Scalar(type, node) : new Opaque(type, $"{node}");

    private Node NewNode(ITypeSymbol type, Code code, bool mayThrow, int serial)
    {
        (string format, List<Node> used) = code.ToFormat();
        used.AddRange(timeline.LastEffect is { } effect ? [effect] : []);
        Node condition = mayThrow ? graph.And(failures.NoneSoFar, flow.Route.Prepared) : graph.Constant(true);
        Node node = graph.ExternalAt(serial, visibility.Name(type), format, condition, [.. used]);
        timeline.Externals++;
        if (mayThrow)
        {
            failures.MayThrow(node);
        }

        return node;
    }
}
