using DaruffGen.Generator.Specs;

namespace DaruffGen.Generator.Emit;

/// <summary>Writes the equations of those methods of a filter model that are routines.</summary>
/// <param name="spec">The model.</param>
/// <param name="code">Where to write.</param>
/// <param name="algebras">Is told each number of variables that needs a product.</param>
internal sealed class ModelRoutineEmitter(ModelSpec spec, CodeWriter code, ISet<int> algebras)
{
    // What a routine adds to the uniforms: the time, the step, a ticket of two numbers for the instance, and a signature.
    private const int TimeAt = 0, StepAt = 1, TicketAt = 2, SignatureAt = 4, OwnUniforms = 5;

    /// <summary>The property by which the equations of dynamics name their translation with the time as a variable, if they have one.</summary>
    public static string[] TimedProperty(string prefix, Translation dynamics) => dynamics.Timed is null ? [] : [$"Timed = {prefix}TimedEquations()"];

    public void WriteDynamics(string prefix, RoutineSpec routine) => WriteDynamics(prefix, routine, TimedProperty(prefix, routine));

    public void WriteTimed(string prefix, Translation? dynamics)
    {
        if (dynamics?.Timed is { } timed)
        {
            WriteDynamics($"{prefix}Timed", timed.Routine, timed.HidesTime ? [] : ["HiddenTime = []"]);
        }
    }

    public void WriteMeasurement(string prefix, MeasurementSpec measurement)
    {
        var routine = (RoutineSpec)measurement.Translation;
        int arguments = measurement.Arguments.End;
        string[] properties =
        [
            $"Values = {prefix}Kernels.Values",
            $"Angles = {List(measurement.Angles)}",
            $"Quaternions = {List(measurement.Quaternions)}",
        ];
        WriteEquations(prefix, measurement.Name, routine, arguments, properties);
        int[] results = [.. Enumerable.Range(0, routine.Outputs)];
        WriteRoutine(prefix, measurement.Name, routine, arguments, results, List(measurement.Angles), measurement.Arguments);
    }

    public void WriteLikelihood(string prefix, LikelihoodSpec likelihood)
    {
        var routine = (RoutineSpec)likelihood.Translation;
        code.Gap().Open($"private Daruff::LogDensity {prefix}Density() => new()");
        WriteShape(prefix, likelihood.Name, routine, likelihood.Arguments.End);
        code.Line($"Size = {likelihood.Size},\nValues = {prefix}Kernels.Values,").Close(";");
        WriteRoutine(prefix, likelihood.Name, routine, likelihood.Arguments.End, results: [0], angles: "null", likelihood.Arguments);
    }

    public void WriteTimedFunction(string prefix, string name, RoutineSpec routine)
    {
        code.Gap().Open($"private Daruff::TimedFunction {prefix}Function() => new()");
        WriteShape(prefix, name, routine, arguments: 0);
        code.Line($"HidesTime = {(Takes(routine, ModelSpec.Time) ? "true" : "false")},\nValues = {prefix}Kernels.Values,").Close(";");
        WriteRoutine(prefix, name, routine, arguments: 0, results: [0], angles: "null");
    }

    private static string List<T>(IEnumerable<T> values) => $"[{string.Join(", ", values)}]";

    private static bool Takes(RoutineSpec routine, string clock) =>
        routine.Parameters.Any(parameter => parameter.Role == ParameterRole.Constant && parameter.Name == clock);

    private void WriteDynamics(string prefix, RoutineSpec routine, string[] properties)
    {
        WriteEquations(prefix, "the dynamics", routine, arguments: 0, properties);
        WriteRoutine(prefix, "the dynamics", routine, arguments: 0, results: [.. routine.States], angles: "null");
    }

    private void WriteEquations(string prefix, string name, RoutineSpec routine, int arguments, string[] properties)
    {
        algebras.Add(routine.States.Count);
        code.Gap().Open($"private Daruff::Equations {prefix}Equations() => new()");
        WriteShape(prefix, name, routine, arguments);
        code.Line($"Algebra = DaruffAlgebra{routine.States.Count}.Instance,");
        code.Line($"DependsOnTime = {(Takes(routine, ModelSpec.Time) ? "true" : "false")},");
        code.Line($"Motion = {prefix}Kernels.Motion,\nLinearization = {prefix}Kernels.Linearization,");
        foreach (string property in properties)
        {
            code.Line(property + ",");
        }

        code.Close(";");
    }

    private void WriteShape(string prefix, string name, RoutineSpec routine, int arguments)
    {
        code.Line($"Name = {CodeWriter.Literal(name)},\nForms =\n[");
        foreach (int state in routine.States)
        {
            code.Line($"    {string.Join(", ", Enumerable.Range(0, spec.States).Select(other => other == state ? "1.0" : "0.0"))},");
        }

        code.Line($"],\nUniforms = {arguments + OwnUniforms},\nPrepare = {prefix}Prepare,");
    }

    private void WriteRoutine(
        string prefix, string name, RoutineSpec routine, int arguments, int[] results, string angles, ArgumentList? given = null)
    {
        string size = $"{CodeWriter.Literal(name)}, {routine.States.Count}, {results.Length}";
        code.Gap().Line($"private static readonly Daruff::RoutineKernels {prefix}Kernels = new(new({size}, {prefix}Plain, {prefix}Traced), {angles});");
        if (!routine.IsStatic)
        {
            string model = spec.Type.FullName;
            string copying = !routine.RunsOnCopy ? "null, null" : $"model => ({model})model.MemberwiseClone(), {prefix}Routine.AreSame";
            code.Line($"private static readonly Daruff::Parameters<{model}> {prefix}Parameters = new({copying});");
        }

        WritePrepare(prefix, routine, arguments);
        var call = new RoutineCall(routine, $"{prefix}Routine", "state", "result");
        WriteForm(prefix, "Plain", routine, arguments, results, () => call.Write(code, routine.Plain, "model", Argument));
        WriteForm(prefix, "Traced", routine, arguments, results, () => call.Write(code, routine.Traced, "model", Argument));
        call.WriteClass(code, name);

        string Argument(ParameterSpec parameter) => parameter.Role == ParameterRole.Constants
            ? $"u.Slice(0, {parameter.Length}){(parameter.Type.StartsWith("global::System.ReadOnlySpan", StringComparison.Ordinal) ? "" : ".ToArray()")}"
            : given?.Items.FirstOrDefault(argument => argument.Local == parameter.Name) is { } own ? SensorEmitter.Read(given, own)
            : $"u[{arguments + (parameter.Name == ModelSpec.Time ? TimeAt : StepAt)}]";
    }

    private void WritePrepare(string prefix, RoutineSpec routine, int arguments)
    {
        code.Gap().Open($"private void {prefix}Prepare(double time, double step, Sys::Span<double> u)");
        code.Line($"u.Slice({arguments}, {OwnUniforms}).Clear();");
        foreach ((string clock, int place) in new[] { (ModelSpec.Time, TimeAt), (ModelSpec.Step, StepAt) }.Where(entry => Takes(routine, entry.Item1)))
        {
            code.Line($"u[{arguments + place}] = {clock};");
        }

        if (!routine.IsStatic)
        {
            code.Line($"{prefix}Parameters.Issue(this, u.Slice({arguments + TicketAt}, {SignatureAt - TicketAt}));");
        }

        code.Close();
    }

    private void WriteForm(string prefix, string form, RoutineSpec routine, int arguments, int[] results, Action call)
    {
        code.Gap().Open($"private static void {prefix}{form}(Sys::ReadOnlySpan<double> u, Sys::Span<double> x, Sys::Span<double> y)");
        List<int> states = [.. routine.States];
        IEnumerable<string> entries = Enumerable.Range(0, spec.States).Select(state => states.IndexOf(state) is >= 0 and var i ? $"x[{i}]" : "0.0");
        code.Line($"Sys::Span<double> state = {List(entries)};");
        code.Line($"Sys::Span<double> result = {List(Enumerable.Repeat("0.0", routine.Outputs))};");
        if (!routine.IsStatic)
        {
            code.Line($"var model = {prefix}Parameters[u.Slice({arguments + TicketAt})];");
        }

        if (routine.HasEffects)
        {
            code.Gap().Line("// The method may change what it uses, so particles take turns.").Open($"lock (typeof({spec.Type.FullName}))");
            call();
            code.Close().Gap();
        }
        else
        {
            call();
        }

        for (int i = 0; i < results.Length; i++)
        {
            code.Line($"y[{i}] = result[{results[i]}];");
        }

        code.Close();
    }
}
