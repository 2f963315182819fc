using DaruffGen.Generator.Specs;

namespace DaruffGen.Generator.Emit;

/// <summary>Writes the method that makes a sensor and, if it takes arguments with each reading, the class that gives them.</summary>
/// <param name="name">The name of the model's method.</param>
/// <param name="arguments">Its arguments.</param>
/// <param name="code">Where to write.</param>
internal sealed class SensorEmitter(string name, ArgumentList arguments, CodeWriter code)
{
    private const string Sensor = "global::DaruffGen.Sensor";
    private const string Values = "daruffArguments";

    private bool IsFamily => arguments.Items.Count > 0;

    private string Result => IsFamily ? $"{arguments.Accessibility} {name}Sensors" : $"public {Sensor}";

    /// <summary>The C# that takes an argument from the uniforms.</summary>
    public static string Read(ArgumentList arguments, ArgumentSpec argument)
    {
        int first = arguments.First + argument.Offset;
        return argument.IsDouble
            ? $"{ModelSpec.Uniforms}[{first}]"
            : $"Daruff::SensorArguments.Read<{argument.Type}>({ModelSpec.Uniforms}.Slice({first}, {argument.Length}))";
    }

    public void WriteMeasurement(string prefix, int size)
    {
        code.Gap().Line($"""
            /// <summary>Makes a sensor that measures <c>{name}</c> with the parameters of this instance.</summary>
            /// <param name="noise">The covariance of the measurement noise: {size} by {size}, row after row.</param>
            {Result} {name}Sensor(Sys::ReadOnlySpan<double> noise) =>
                {Made($"DaruffDescribe().CreateSensor({prefix}Equations(), noise)")};
            """);
        WriteFamily();
    }

    public void WriteLikelihood(string prefix)
    {
        code.Gap().Line($"""
            /// <summary>Makes a sensor of the likelihood <c>{name}</c> with the parameters of this instance.</summary>
            {Result} {name}Sensor() => {Made($"DaruffDescribe().CreateSensor({prefix}Density())")};
            """);
        WriteFamily();
    }

    private string Made(string sensor) => IsFamily ? $"new({sensor})" : sensor;

    private void WriteFamily()
    {
        if (!IsFamily)
        {
            return;
        }

        string parameters = string.Join(", ", arguments.Items.Select(argument => $"{argument.Type} {argument.Name}"));
        string names = string.Join(", ", arguments.Items.Select(argument => argument.Name));
        string packed = $"DaruffPack(stackalloc double[{arguments.End - arguments.First}], {names})";
        code.Gap().Line($"/// <summary>The sensors of <c>{name}</c>. <c>To</c> and <c>Once</c> take its arguments.</summary>");
        code.Open($"{arguments.Accessibility} sealed class {name}Sensors : global::DaruffGen.SensorFamily");
        code.Line($$"""
            internal {{name}}Sensors({{Sensor}} shared) : base(shared) { }

            /// <summary>The sensor for these arguments, which may be kept. Arguments that recur allocate nothing.</summary>
            public {{Sensor}} To({{parameters}}) => base.Bind({{packed}});

            /// <summary>The same without allocating, for arguments that do not recur. Do not keep it after its one reading.</summary>
            public {{Sensor}} Once({{parameters}}) => base.BindOnce({{packed}});
            """);
        WritePack(parameters);
        code.Close();
    }

    private void WritePack(string parameters)
    {
        code.Gap().Open($"private static Sys::ReadOnlySpan<double> DaruffPack(Sys::Span<double> {Values}, {parameters})");
        foreach (ArgumentSpec argument in arguments.Items)
        {
            foreach (string real in argument.Reals)
            {
                code.Line($"Daruff::SensorArguments.RequireFinite({real}, {CodeWriter.Literal(real)});");
            }

            code.Line(argument.IsDouble
                ? $"{Values}[{argument.Offset}] = {argument.Name};"
                : $"Daruff::SensorArguments.Write({argument.Name}, {Values}.Slice({argument.Offset}, {argument.Length}));");
        }

        code.Line($"return {Values};").Close();
    }
}
