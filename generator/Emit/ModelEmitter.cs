using DaruffGen.Generator.Derive;
using DaruffGen.Generator.Graph;
using DaruffGen.Generator.Lowering;
using DaruffGen.Generator.Specs;
using DaruffGen.Generator.TimeSeries;

namespace DaruffGen.Generator.Emit;

/// <summary>Writes the members of a <c>[FilterModel]</c> class: its description, its sensors and their kernels.</summary>
internal sealed class ModelEmitter(ModelSpec spec, CodeWriter code)
{
    private const string DynamicsPrefix = "DaruffDynamics";

    private readonly SortedSet<int> algebras = [];

    public static string Emit(ModelSpec spec) =>
        CodeWriter.File(spec.Type, RoutineCall.Usings(spec.Translations), "global::DaruffGen.IFilterModel", code => new ModelEmitter(spec, code).Write());

    private static string List<T>(IEnumerable<T> values) => $"[{string.Join(", ", values)}]";

    private static string Truth(bool value) => value ? "true" : "false";

    private static KernelClass Values(string prefix, int inputs, Node[] values, Uniforms uniforms) =>
        new KernelClass($"{prefix}Values", "The method itself, for particles.", inputs, values, uniforms).OnNumbers(NumberSyntax.All);

    private static KernelClass Linearization(string prefix, Node[] values, Node[][] jacobian, Uniforms uniforms) =>
        new KernelClass(
            $"{prefix}Linearization",
            "The values, then the Jacobian by rows.",
            jacobian[0].Length,
            [.. values, .. jacobian.SelectMany(row => row).Select(entry => entry.Is(0) ? null : entry)],
            uniforms).OnNumbers(NumberSyntax.Scalar);

    /// <summary>The Jacobian of a method that may cancel. <paramref name="method"/> names its checked kernel on polynomials.</summary>
    private static KernelClass CheckedLinearization(string prefix, string method, GraphBuilder graph, Node[] values, Node[][] jacobian, Uniforms uniforms)
    {
        int inputs = jacobian[0].Length;
        var arguments = Arguments.Of(graph, values);
        const string Summary = "The values, the Jacobian by rows, and then the arguments that tell whether a singular point is near.";
        Node[] outputs = [.. values, .. jacobian.SelectMany(row => row), .. arguments.WithSlopes(graph, inputs)];
        return new KernelClass($"{prefix}Linearization", Summary, inputs, outputs, uniforms)
            .OnNumbers(NumberSyntax.Scalar)
            .CheckedAgainst(prefix + method, $"DaruffAlgebra{inputs}", arguments);
    }

    private static KernelClass Motion(string prefix, string summary, GraphBuilder graph, int inputs, IReadOnlyList<Node> outputs, Uniforms uniforms) =>
        new KernelClass($"{prefix}Motion", summary, inputs, outputs, uniforms)
            .OnPolynomials(graph, Switches.InEffect(graph, outputs))
            .OnNumbers(NumberSyntax.All);

    private void Write()
    {
        WriteDescription();
        var routines = new ModelRoutineEmitter(spec, code, algebras);
        if (spec.Dynamics is Unrolled dynamics)
        {
            WriteDynamics(dynamics.Graph);
        }
        else if (spec.Dynamics is RoutineSpec routine)
        {
            routines.WriteDynamics(DynamicsPrefix, routine);
        }

        routines.WriteTimed(DynamicsPrefix, spec.Dynamics);
        foreach (MeasurementSpec measurement in spec.Measurements)
        {
            if (measurement.Translation is Unrolled unrolled)
            {
                WriteMeasurement(measurement, unrolled.Graph);
            }
            else
            {
                routines.WriteMeasurement(Prefix(measurement.Name), measurement);
            }
        }

        foreach (LikelihoodSpec likelihood in spec.Likelihoods)
        {
            if (likelihood.Translation is Unrolled unrolled)
            {
                WriteLikelihood(likelihood, unrolled.Graph);
            }
            else
            {
                routines.WriteLikelihood(Prefix(likelihood.Name), likelihood);
            }
        }

        new EventEmitter(spec, code, routines).Write();
        code.Gap().Line("// Tells a saved filter whether the kernels above are those that it was saved with.");
        code.Line($"private const ulong DaruffFingerprint = 0x{code.Hash():X16};");
        foreach (int variables in algebras)
        {
            AlgebraEmitter.Emit(code, $"DaruffAlgebra{variables}", variables, spec.Order, fused: true);
        }
    }

    private void WriteDescription()
    {
        code.Line("Daruff::ModelDescription global::DaruffGen.IFilterModel.Describe() => DaruffDescribe();");
        foreach (MeasurementSpec measurement in spec.Measurements)
        {
            var sensor = new SensorEmitter(measurement.Name, measurement.Arguments, code);
            sensor.WriteMeasurement(Prefix(measurement.Name), measurement.Translation.Outputs);
        }

        foreach (LikelihoodSpec likelihood in spec.Likelihoods)
        {
            new SensorEmitter(likelihood.Name, likelihood.Arguments, code).WriteLikelihood(Prefix(likelihood.Name));
        }

        code.Gap().Open("private Daruff::ModelDescription DaruffDescribe() => new()");
        code.Line($"Name = {CodeWriter.Literal(spec.Type.FullName.Replace("global::", ""))},\nStates = {spec.States},\nOrder = {spec.Order},");
        code.Line($"Angles = {List(spec.Angles)},\nQuaternions = {List(spec.Quaternions)},");
        if (spec.Dynamics is not null)
        {
            code.Line($"Dynamics = DaruffDynamicsEquations(),\nDiscrete = {Truth(spec.Discrete)},");
        }

        if (spec.ProcessNoise is { } noise)
        {
            code.Line($"ProcessNoise = ({ModelSpec.Time}, {ModelSpec.Step}, state, noise) => {noise.Call},");
            code.Line($"NoiseDependsOnTime = {Truth(noise.UsesTime)},\nNoiseDependsOnState = {Truth(noise.UsesState)},");
        }

        code.Line($"Measurements = () => {List(spec.Measurements.Select(measurement => $"{Prefix(measurement.Name)}Equations()"))},");
        code.Line($"Likelihoods = () => {List(spec.Likelihoods.Select(likelihood => $"{Prefix(likelihood.Name)}Density()"))},");
        EventEmitter.Describe(spec, code);
        code.Line("Fingerprint = DaruffFingerprint,");
        code.Close(";");
    }

    private static string Prefix(string sensor) => $"Daruff_{sensor}_";

    private void WriteDynamics(ExpressionGraph dynamics)
    {
        const string Prefix = DynamicsPrefix;
        var graph = new GraphBuilder();
        var coordinates = Coordinates.OfDynamics(dynamics, spec.Discrete);
        Node[] all = coordinates.Import(graph, dynamics), rates = [.. coordinates.Pivots.Select(state => all[state])];
        PiecesEmitter? pieces = spec.Discrete ? null : new PiecesEmitter(graph, Prefix, rates);
        var uniforms = new Uniforms(pieces?.Arguments ?? 0);
        KernelClass motion = Motion(Prefix, spec.Discrete ? "The next state." : "The equations of motion.", graph, rates.Length, rates, uniforms);
        Node[][] jacobian = Jacobian.Of(graph, rates, coordinates.Count);
        string? suspects = Cancellation.Suspects(rates);
        KernelClass linearization = suspects is null
            ? Linearization(Prefix, rates, jacobian, uniforms)
            : CheckedLinearization(Prefix, "Motion", graph, rates, jacobian, uniforms);
        List<string> properties = [$"Reads = {List(rates.Select(rate => List(Structure.Reads(rate))))}", $"Bends = {List(Structure.Bends(rates))}"];
        List<KernelClass> kernels = [motion.Checked(suspects), linearization];
        pieces?.Add(uniforms, properties, kernels);
        properties.AddRange(ModelRoutineEmitter.TimedProperty(Prefix, spec.Dynamics!));
        SeriesClasses? series = spec.Discrete ? null : SeriesClasses.Of(Prefix, graph, rates, uniforms);
        properties.AddRange(series is null ? [] : [series.Property]);
        WriteEquations(Prefix, "the dynamics", coordinates, uniforms, [.. properties], [.. kernels]);
        series?.Write(code);
    }

    private void WriteMeasurement(MeasurementSpec measurement, ExpressionGraph method)
    {
        string prefix = Prefix(measurement.Name);
        var graph = new GraphBuilder();
        var coordinates = Coordinates.OfMeasurement(method, spec.States);
        Node[] h = coordinates.Import(graph, method);
        Node[][] jacobian = Jacobian.Of(graph, h, coordinates.Count);
        var uniforms = new Uniforms(measurement.Arguments.End) { Given = measurement.Arguments };
        KernelClass flow = Motion(
            prefix,
            "The flow: for each component, its column of G = P·Hᵀ/σ and its residual. x holds the coordinates, then the lower triangle of P.",
            graph,
            coordinates.Count * (coordinates.Count + 3) / 2,
            FlowEquations.Derive(graph, h, jacobian, measurement.Angles),
            uniforms);
        string[] properties =
        [
            $"Values = {prefix}Values.Instance",
            $"Bends = {List(Structure.Bends(h))}",
            $"Angles = {List(measurement.Angles)}",
            $"Quaternions = {List(measurement.Quaternions)}",
        ];
        KernelClass[] kernels = Cancellation.Suspects(h) is { } suspects
            ?
            [
                flow.Checked(suspects, flowCoordinates: coordinates.Count),
                CheckedLinearization(prefix, "Values", graph, h, jacobian, uniforms),
                Values(prefix, coordinates.Count, h, uniforms).OnPolynomials(graph, Switches.Of(graph, h)).Checked(suspects),
            ]
            : [flow, Linearization(prefix, h, jacobian, uniforms), Values(prefix, coordinates.Count, h, uniforms)];
        WriteEquations(prefix, measurement.Name, coordinates, uniforms, properties, kernels);
    }

    private void WriteLikelihood(LikelihoodSpec likelihood, ExpressionGraph method)
    {
        string prefix = Prefix(likelihood.Name);
        var coordinates = Coordinates.OfMeasurement(method, spec.States);
        var uniforms = new Uniforms(likelihood.Arguments.End) { Given = likelihood.Arguments };
        KernelClass values = Values(prefix, coordinates.Count, coordinates.Import(new GraphBuilder(), method), uniforms);
        code.Gap().Open($"private Daruff::LogDensity {prefix}Density() => new()");
        WriteShape(prefix, likelihood.Name, coordinates, uniforms);
        code.Line($"Size = {likelihood.Size},\nValues = {prefix}Values.Instance,").Close(";");
        WriteKernels(prefix, uniforms, [values]);
    }

    private void WriteEquations(string prefix, string name, Coordinates coordinates, Uniforms uniforms, string[] properties, KernelClass[] kernels)
    {
        algebras.Add(coordinates.Count);
        code.Gap().Open($"private Daruff::Equations {prefix}Equations() => new()");
        WriteShape(prefix, name, coordinates, uniforms);
        code.Line($"Algebra = DaruffAlgebra{coordinates.Count}.Instance,");
        code.Line($"DependsOnTime = {Truth(uniforms.Uses(ModelSpec.Time))},");
        code.Line($"Motion = {prefix}Motion.Instance,\nLinearization = {prefix}Linearization.Instance,");
        foreach (string property in properties)
        {
            code.Line(property + ",");
        }

        code.Close(";");
        WriteKernels(prefix, uniforms, kernels);
    }

    private void WriteShape(string prefix, string name, Coordinates coordinates, Uniforms uniforms)
    {
        code.Line($"Name = {CodeWriter.Literal(name)},\nForms =\n[");
        foreach (double[] row in coordinates.Rows)
        {
            code.Line($"    {string.Join(", ", row.Select(CodeWriter.Literal))},");
        }

        code.Line($"],\nUniforms = {uniforms.Count},\nPrepare = {prefix}Prepare,");
    }

    private void WriteKernels(string prefix, Uniforms uniforms, KernelClass[] kernels)
    {
        code.Gap().Line("// The values that do not depend on the state.");
        code.Open($"private void {prefix}Prepare(double {ModelSpec.Time}, double {ModelSpec.Step}, Sys::Span<double> {ModelSpec.Uniforms})");
        List<string> inScope = [ModelSpec.Time, ModelSpec.Step, ModelSpec.Uniforms];
        foreach (ArgumentSpec argument in uniforms.Given?.Items ?? Enumerable.Empty<ArgumentSpec>())
        {
            code.Line($"{argument.Type} {argument.Local} = {SensorEmitter.Read(uniforms.Given!, argument)};");
            inScope.Add(argument.Local);
        }

        uniforms.WritePrepare(code, ModelSpec.Uniforms, new Names(inScope));
        code.Close();
        foreach (KernelClass kernel in kernels)
        {
            kernel.Write(code);
        }
    }
}
