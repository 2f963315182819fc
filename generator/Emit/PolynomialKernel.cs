using System.Globalization;
using System.Text.RegularExpressions;
using DaruffGen.Generator.Graph;
using DaruffGen.Generator.Lowering;

namespace DaruffGen.Generator.Emit;

/// <summary>Writes lowered instructions as calls on the workspace, each with its formula in a comment.</summary>
internal static class PolynomialKernel
{
    private const int InstructionsPerPart = 100;

    private static readonly Regex UnitFactor = new(@"(?<=[=+] )1\.0 (?=\w)|(?<=[=+] -)1\.0 (?=[\w(])", RegexOptions.CultureInvariant);

    public static KernelBody Build(IEnumerable<Instruction> instructions, Uniforms uniforms)
    {
        var body = new KernelBody(NumberSyntax.Scalar, uniforms, InstructionsPerPart);
        foreach (Instruction instruction in instructions)
        {
            body.Begin(1);
            if (instruction.Defines is { } node)
            {
                IEnumerable<string> values = instruction.Operands.Select(operand => operand is Polynomial value ? $"w[{value.Slot}]" : body.Read((Node)operand));
                body.Define(node, NumberSyntax.Scalar.Operation(node, [.. values]));
                continue;
            }

            string Fill(string format, Func<Polynomial, object> show) => string.Format(
                CultureInfo.InvariantCulture,
                format,
                [.. instruction.Operands.Prepend(instruction.Result).Select(operand => operand switch
                {
                    Polynomial value => show(value),
                    Node number => body.Read(number),
                    _ => "",
                })]);
            string comment = UnitFactor.Replace(Fill(instruction.Comment, value => value.Name), "").Replace("+ -", "- ");
            body.Add(Fill(instruction.Format, value => value.Slot) + (comment.Length > 0 ? $" // {comment}" : ""));
        }

        return body;
    }
}
