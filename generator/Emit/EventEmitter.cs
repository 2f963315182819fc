using DaruffGen.Generator.Derive;
using DaruffGen.Generator.Graph;
using DaruffGen.Generator.Lowering;
using DaruffGen.Generator.Specs;

namespace DaruffGen.Generator.Emit;

/// <summary>Writes the events of a filter model. The time of an event is a polynomial, so their kernels take it as an input.</summary>
internal sealed class EventEmitter(ModelSpec spec, CodeWriter code, ModelRoutineEmitter routines)
{
    private const string DynamicsPrefix = "DaruffTimedDynamics";

    // The states, and then the time.
    private int Inputs => spec.States + 1;

    /// <summary>Adds the events to the properties of the model's description.</summary>
    public static void Describe(ModelSpec spec, CodeWriter code)
    {
        if (spec.Events.Count > 0)
        {
            code.Line($"Events = () => [{string.Join(", ", spec.Events.Select(declared => $"{declared.Name}Event()"))}],");
        }

        if (TimedDynamics(spec) is not null)
        {
            code.Line($"TimedDynamics = {DynamicsPrefix}Function,");
        }
    }

    public void Write()
    {
        foreach (EventSpec declared in spec.Events)
        {
            string prefix = $"DaruffEvent_{declared.Name}_";
            WriteHandle(prefix, declared);
            if (declared.Translation is Unrolled unrolled)
            {
                WriteFunction(prefix, declared.Name, unrolled.Graph, isEvent: true);
            }
            else
            {
                routines.WriteTimedFunction(prefix, declared.Name, (RoutineSpec)declared.Translation);
            }
        }

        if (TimedDynamics(spec) is { } dynamics)
        {
            WriteFunction(DynamicsPrefix, "the dynamics", dynamics, isEvent: false);
        }
    }

    // The dynamics' own kernel will do unless they read the time.
    private static ExpressionGraph? TimedDynamics(ModelSpec spec) =>
        spec is { Events.Count: > 0, Dynamics: Unrolled { Graph: var graph } } && Clock.Timed(graph.Outputs).Count > 0 ? graph : null;

    private void WriteHandle(string prefix, EventSpec declared)
    {
        string settings = $"global::DaruffGen.EventDirection.{declared.Direction}, terminal: {(declared.Terminal ? "true" : "false")}";
        code.Gap().Line($"""
            /// <summary>The event <c>{declared.Name}</c> of this instance, for a propagator to find.</summary>
            public global::DaruffGen.ModelEvent {declared.Name}Event() =>
                Daruff::ModelDescription.CreateEvent({prefix}Function(), {settings});
            """);
    }

    private void WriteFunction(string prefix, string name, ExpressionGraph method, bool isEvent)
    {
        var graph = new GraphBuilder();
        var uniforms = new Uniforms(0);
        Node[] values = Clock.Promote(graph, graph.Import(method, graph.Input), graph.Input(spec.States));
        List<KernelClass> kernels =
        [
            new KernelClass($"{prefix}Values", "The method itself. x is the state and the time.", Inputs, values, uniforms)
                .OnPolynomials(graph, [])
                .OnNumbers(NumberSyntax.Scalar)
                .Checked(Cancellation.Suspects(values)),
        ];
        string? pieces = isEvent ? AddPieces(prefix, graph, values[0], uniforms, kernels) : null;

        code.Gap().Open($"private Daruff::TimedFunction {prefix}Function() => new()");
        code.Line($"Name = {CodeWriter.Literal(name)},\nUniforms = {uniforms.Count},\nPrepare = {prefix}Prepare,");
        code.Line($"HidesTime = {(uniforms.Uses(ModelSpec.Time) ? "true" : "false")},\nValues = {prefix}Values.Instance,");
        code.Line($"Pieces = {pieces ?? "null"},").Close(";");

        code.Gap().Line("// The values that depend on neither the state nor the visible time.");
        const string Parameters = $"double {ModelSpec.Time}, double {ModelSpec.Step}, Sys::Span<double> {ModelSpec.Uniforms}";
        code.Open($"private void {prefix}Prepare({Parameters})");
        uniforms.WritePrepare(code, ModelSpec.Uniforms, new Names([ModelSpec.Time, ModelSpec.Step, ModelSpec.Uniforms]));
        code.Close();
        kernels.ForEach(kernel => kernel.Write(code));
    }

    /// <summary>Adds the kernels of an event's switches and narrow features, and returns the expression that names them, if any.</summary>
    private string? AddPieces(string prefix, GraphBuilder graph, Node value, Uniforms uniforms, List<KernelClass> kernels)
    {
        // The time counts as one more state.
        var pieces = new Piecewise(graph, [value], Inputs, ofTime: false);
        List<(string Kind, Node Value)> monitors = pieces.Monitors(mode => graph.Input(Inputs + 1 + mode));
        monitors.AddRange([.. Phases(graph, value).Select(phase => (Features.Phase, phase)).Except(monitors)]);
        if (monitors.Count == 0)
        {
            return null;
        }

        const string Watched = "Margins, then what can make the event narrow. x is the state, the time, a spare input and the modes.";
        Node[] outputs = [.. monitors.Select(monitor => monitor.Value)];
        var watched = new KernelClass($"{prefix}Monitors", Watched, Inputs + 1 + pieces.Switches.Count, outputs, uniforms);
        kernels.Add(watched.OnNumbers(NumberSyntax.Scalar));
        string kinds = string.Join(", ", monitors.Select(monitor => $"Daruff::MonitorKind.{monitor.Kind}"));
        string members = $"Kinds = [{kinds}], Monitors = {prefix}Monitors.Instance";
        if (pieces.Switches.Count > 0)
        {
            var choice = new KernelClass($"{prefix}Choice", "The mode of each switch.", Inputs, pieces.Modes(), uniforms);
            kernels.Add(choice.OnNumbers(NumberSyntax.Scalar));
            members += $", Choice = {prefix}Choice.Instance";
        }

        return $"new() {{ {members} }}";
    }

    // No error control sees the waves of an event, so all of them are watched.
    private static IEnumerable<Node> Phases(GraphBuilder graph, Node value) =>
        ExpressionGraph.Reachable([value])
            .Where(node => node is { IsVarying: true, Op: Op.Call })
            .SelectMany(node => Features.Of(node, new Terms(graph, node.Operands, node.Site)))
            .Where(feature => feature.Kind == Features.Phase)
            .Select(feature => feature.Argument.Node);
}
