using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>
/// The values and Jacobian of a method that may have a removable singularity. Beside one, they come from its mended expansion.
/// To tell when, the generated code follows the Jacobian with the value and slopes of the argument of each operation.
/// </summary>
/// <param name="method">The method on polynomials.</param>
/// <param name="algebra">Polynomials in its inputs.</param>
/// <param name="temporaries">The length of t in <see cref="EvaluateAsWritten"/>.</param>
/// <param name="singular">The number of arguments that are singular at zero. They come first.</param>
/// <param name="entire">The number of arguments of other functions.</param>
/// <param name="switches">The number of values whose signs decide branches. They come last.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class SingularLinearization(SingularKernel method, Algebra algebra, int temporaries, int singular, int entire, int switches)
    : Kernel(
        method.Inputs,
        method.Outputs * (method.Inputs + 1),
        temporaries + (method.Outputs + singular + entire + switches) * (method.Inputs + 1),
        slots: 0,
        method.Faults)
{
    private readonly Algebra lines = algebra.Truncated(1);

    /// <inheritdoc/>
    public sealed override void Evaluate(ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> y, Span<double> t)
    {
        int length = Inputs + 1, arguments = singular + entire + switches;
        Span<double> all = t[..(Outputs + arguments * length)];
        EvaluateAsWritten(u, x, all, t[all.Length..]);
        all[..Outputs].CopyTo(y);

        var proximity = Proximity.Begin(lines, next: null, suspected: true);
        for (int i = 0; i < Inputs; i++)
        {
            proximity.NoteVariable(i, x[i]);
        }

        // The slope of |w| is 0 or NaN at 0, so an argument that is exactly zero tells nothing by its rate.
        bool onSingularPoint = false;
        for (int i = 0; i < arguments; i++)
        {
            ReadOnlySpan<double> argument = all.Slice(Outputs + i * length, length);
            if (i < singular)
            {
                onSingularPoint |= argument[0] == 0;
                proximity.NoteOperation(Reach.ToZero(argument[0]), argument);
            }
            else if (i < singular + entire)
            {
                proximity.NoteOperation(Reach.Entire, argument);
            }
            else
            {
                proximity.Watch(argument);
            }
        }

        if (proximity.End() is not (false, false) || onSingularPoint)
        {
            Mend(u, x, y);
        }
    }

    /// <summary>Writes the values, the whole Jacobian by rows, and then each argument followed by its slopes.</summary>
    public abstract void EvaluateAsWritten(ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> y, Span<double> t);

    private void Mend(ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> y)
    {
        int size = Workspace.Size(method.Slots, lines);
        using var scratch = new Scratch(size + method.Temporaries);
        scratch.Span.Clear();
        var workspace = new Workspace(method.Slots, lines, scratch.Span[..size]);
        for (int i = 0; i < Inputs; i++)
        {
            workspace[i] = x[i];
            workspace.Slot(i)[1 + i] = 1;
        }

        if (!method.ExpandAndRepair(u, in workspace, scratch.Span[size..]))
        {
            return;
        }

        for (int output = 0; output < method.Outputs; output++)
        {
            y[output] = workspace[Inputs + output];
            workspace.Slot(Inputs + output)[1..].CopyTo(y[(method.Outputs + output * Inputs)..]);
        }
    }
}
