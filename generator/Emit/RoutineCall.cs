using DaruffGen.Generator.Specs;

namespace DaruffGen.Generator.Emit;

/// <summary>Writes the class of a routine, and the statements that call it on the spans of a <c>Routine.Body</c>.</summary>
/// <param name="routine">The method.</param>
/// <param name="className">The class that holds its members.</param>
/// <param name="x">The span of all variables.</param>
/// <param name="y">The span of all outputs.</param>
internal sealed class RoutineCall(RoutineSpec routine, string className, string x, string y)
{
    /// <summary>Query expressions keep their form, and so need their extension methods.</summary>
    public static string[] Usings(IEnumerable<Translation?> methods) =>
        methods.Any(method => method is RoutineSpec) ? ["global::System.Linq"] : [];

    public void WriteClass(CodeWriter code, string name)
    {
        code.Gap().Line($"// {name}, statement by statement. A double that depends on the state stands for a polynomial of the run.");
        code.Line("#pragma warning disable // This repeats the model's code, which gets its own warnings.");
        code.Open($"private static class {className}").Line(routine.Members).Close();
        code.Line($"#pragma warning restore\n{CodeWriter.Tolerated}");
    }

    /// <param name="code">Where to write.</param>
    /// <param name="member">One of the two forms of the method.</param>
    /// <param name="instance">The first argument, unless the method is static.</param>
    /// <param name="constant">Gives the argument for a parameter that is neither a variable nor an output.</param>
    public void Write(CodeWriter code, string member, string instance, Func<ParameterSpec, string> constant)
    {
        List<string> arguments = routine.IsStatic ? [] : [instance];
        string? copyBack = null;
        int variables = 0, outputs = routine.Returns ? 1 : 0;
        foreach (ParameterSpec parameter in routine.Parameters)
        {
            bool isArray = parameter.Type.EndsWith("[]", StringComparison.Ordinal);
            string asGiven = isArray ? ".ToArray()" : "";
            if (parameter.Role == ParameterRole.Outputs && isArray)
            {
                code.Line($"double[] {y}Array = new double[{parameter.Length}];");
                copyBack = $"Sys::MemoryExtensions.CopyTo({y}Array, {y}.Slice({outputs}));";
            }

            arguments.Add(parameter.Role switch
            {
                ParameterRole.Variable => $"{x}[{variables}]",
                ParameterRole.Variables => $"{x}.Slice({variables}, {parameter.Length}){asGiven}",
                ParameterRole.Output => $"out {y}[{outputs}]",
                ParameterRole.Outputs => isArray ? $"{y}Array" : $"{y}.Slice({outputs}, {parameter.Length})",
                _ => constant(parameter),
            });
            variables += parameter.Role is ParameterRole.Variable or ParameterRole.Variables ? parameter.Length : 0;
            outputs += parameter.Role is ParameterRole.Output or ParameterRole.Outputs ? parameter.Length : 0;
        }

        code.Line($"{(routine.Returns ? $"{y}[0] = " : "")}{className}.{member}({string.Join(", ", arguments)});");
        if (copyBack is not null)
        {
            code.Line(copyBack);
        }
    }
}
