using DaruffGen.Generator.Derive;
using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Emit;

/// <summary>Builds the kernels by which an integrator finds the switches and narrow features of continuous dynamics.</summary>
internal sealed class PiecesEmitter
{
    private readonly GraphBuilder graph;
    private readonly string prefix;
    private readonly Node[] rates;
    private readonly Piecewise state;

    /// <param name="graph">Holds the rates.</param>
    /// <param name="prefix">Begins the names of the kernels.</param>
    /// <param name="rates">The dynamics, in their coordinates.</param>
    public PiecesEmitter(GraphBuilder graph, string prefix, Node[] rates)
    {
        this.graph = graph;
        this.prefix = prefix;
        this.rates = Clock.Promote(graph, rates, graph.Input(rates.Length));
        state = new Piecewise(graph, this.rates, rates.Length, ofTime: false);
    }

    /// <summary>The number of first uniforms in which the runtime passes modes.</summary>
    public int Arguments => state.Switches.Count;

    // The coordinates, and then the time.
    private int Inputs => rates.Length + 1;

    /// <summary>Adds the kernels, and the properties of the equations that name them.</summary>
    public void Add(Uniforms uniforms, List<string> properties, List<KernelClass> kernels)
    {
        AddPieces("State", state, uniforms, properties, kernels);
        AddPieces("Time", new Piecewise(graph, rates, rates.Length, ofTime: true), uniforms, properties, kernels);
        properties.Add($"HiddenTime = [{string.Join(", ", Clock.Hidden(rates).Select(uniforms.IndexOf))}]");
    }

    private void AddPieces(string of, Piecewise pieces, Uniforms uniforms, List<string> properties, List<KernelClass> kernels)
    {
        List<(string Kind, Node Value)> monitors = pieces.Monitors(mode => graph.Input(Inputs + mode), maySlide: pieces == state);
        if (monitors.Count == 0)
        {
            return;
        }

        List<string> members = [$"Kinds = [{string.Join(", ", monitors.Select(monitor => $"Daruff::MonitorKind.{monitor.Kind}"))}]"];
        KernelClass Kernel(string role, string summary, int inputs, IReadOnlyList<Node> outputs)
        {
            members.Add($"{role} = {prefix}{of}{role}.Instance");
            kernels.Add(new KernelClass($"{prefix}{of}{role}", summary, inputs, outputs, uniforms));
            return kernels[^1];
        }

        const string Watched = "Margins, which turn negative where a mode ends, then what can make a function narrow. x is z, the time and the modes.";
        Kernel("Monitors", Watched, Inputs + pieces.Switches.Count, [.. monitors.Select(monitor => monitor.Value)])
            .OnNumbers(pieces == state ? NumberSyntax.All : [NumberSyntax.Scalar]);
        if (pieces.Switches.Count > 0)
        {
            Kernel("Choice", "The mode of each switch. x is z and the time.", Inputs, pieces.Modes()).OnNumbers(NumberSyntax.Scalar);
        }

        if (pieces == state && Arguments > 0)
        {
            (Node[] held, Node[] margins) = pieces.Piece(graph.Argument);
            Kernel("Held", "The rates and the margins with the modes held as in u. x is z and the time.", Inputs, [.. held, .. margins])
                .OnPolynomials(graph, [])
                .Checked(Cancellation.Suspects(held))
                .OnNumbers(NumberSyntax.Scalar);
            Kernel("Slopes", "The slopes of those margins. x is z, the time, and a direction for each.", 2 * Inputs, Slopes(margins))
                .OnPolynomials(graph, [])
                .OnNumbers(NumberSyntax.Scalar);
        }

        properties.Add($"{of}Pieces = new()\n{{\n{string.Concat(members.Select(member => $"    {member},\n"))}}}");
    }

    private Node[] Slopes(Node[] margins) =>
    [
        .. Jacobian.Of(graph, margins, Inputs).Select(row => graph.Sum(row.Select((slope, i) => graph.Multiply(slope, graph.Input(Inputs + i))))),
    ];
}
