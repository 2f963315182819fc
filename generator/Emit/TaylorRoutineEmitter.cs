using DaruffGen.Generator.Lowering;
using DaruffGen.Generator.Specs;

namespace DaruffGen.Generator.Emit;

/// <summary>Writes the kernel of a <c>[Taylor]</c> method that is a routine. It is made for each call, and holds that call's constants.</summary>
internal sealed class TaylorRoutineEmitter(TaylorSpec spec, string prefix, Names names)
{
    private readonly RoutineSpec routine = (RoutineSpec)spec.Translation;

    public void Write(CodeWriter code)
    {
        string u = names.Fresh("u"), x = names.Fresh("x"), y = names.Fresh("y"), self = names.Fresh("self");
        var call = new RoutineCall(routine, $"{prefix}Routine", x, y);
        ParameterSpec[] constants = [.. spec.Parameters.Where(parameter => parameter.Role == ParameterRole.Constant)];
        string parameters = string.Join(", ", constants.Select(parameter => $"{parameter.Type} {parameter.Name}"));
        code.Gap().Open($"private {(routine.IsStatic ? "static " : "")}Daruff::Kernel {prefix}Kernel({parameters})");
        if (!routine.IsStatic)
        {
            code.Line($"var {self} = this;");
        }

        Dictionary<string, string> captured = constants.ToDictionary(parameter => parameter.Name, parameter => Capture(code, parameter));
        bool isStruct = spec.Type.Declarations[spec.Type.Declarations.Count - 1].Split(' ').Contains("struct");
        int variables = spec.Parameters.Where(IsVariable).Sum(parameter => parameter.Length);
        code.Line($"return new Daruff::Routine({CodeWriter.Literal(spec.Name)}, {variables}, {routine.Outputs}, DaruffPlain, DaruffTraced).Kernel;");
        foreach ((string form, string member) in new[] { ("DaruffPlain", routine.Plain), ("DaruffTraced", routine.Traced) })
        {
            code.Gap().Open($"void {form}(Sys::ReadOnlySpan<double> {u}, Sys::Span<double> {x}, Sys::Span<double> {y})");
            call.Write(code, member, isStruct ? $"in {self}" : self, parameter => captured[parameter.Name]);
            code.Close();
        }

        code.Close();
        call.WriteClass(code, spec.Name);
    }

    private static bool IsVariable(ParameterSpec parameter) => parameter.Role is ParameterRole.Variable or ParameterRole.Variables;

    // A local function cannot capture a span.
    private string Capture(CodeWriter code, ParameterSpec constant)
    {
        if (!constant.Type.StartsWith("global::System.ReadOnlySpan<", StringComparison.Ordinal)
            && !constant.Type.StartsWith("global::System.Span<", StringComparison.Ordinal))
        {
            return constant.Name;
        }

        string copy = names.Fresh(constant.Name.TrimStart('@') + "Copy");
        code.Line($"var {copy} = {constant.Name}.ToArray();");
        return copy;
    }
}
