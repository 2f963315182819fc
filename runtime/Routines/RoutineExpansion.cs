using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>One expansion of a routine. That is one run, unless a loop to convergence calls for more.</summary>
internal readonly ref struct RoutineExpansion(
    Routine routine, Run run, ReadOnlySpan<double> uniforms, ReadOnlySpan<double> inputs, int stride, IBranchWatcher? watcher)
{
    // The further turns of a loop may move an output by this share of its size, and made-up slopes by that share of its terms.
    private const double Nearby = 0.01, Unaffected = 1e-9;

    private readonly ReadOnlySpan<double> uniforms = uniforms;
    private readonly ReadOnlySpan<double> inputs = inputs;

    private int Length => run.Algebra.Length;

    /// <summary>Writes the outputs, and returns why some of them are not finite, or null.</summary>
    public string? Write(Span<double> outputs, out Thinness thinness)
    {
        run.Loops.Begin(inputs, stride);
        while (true)
        {
            string? failure = Settle(outputs);
            thinness = run.Margins.Found;
            if (failure is not null)
            {
                return failure;
            }

            bool tookFurtherTurns = run.Loops.TookFurtherTurns;
            if (run.Loops.Bracket is not { } site || IgnoresBrackets(outputs))
            {
                return tookFurtherTurns ? RestoreValues(outputs) : null;
            }

            if (!run.Loops.Safeguards.TryAnotherWay())
            {
                outputs.Fill(double.NaN);
                return $"the search at {site} narrows an interval by comparisons, which gives its result no derivatives. "
                    + "End it with a loop of Newton steps";
            }
        }
    }

    private string? Settle(Span<double> outputs)
    {
        while (true)
        {
            string? failure = Attempt(outputs);
            if (run.Margins.Found.IsExhausted)
            {
                return "a residual does not settle";
            }

            if (run.Loops.IsRefuted)
            {
                continue;
            }

            bool mayBeOurs = failure is not null && run.Loops.TookFurtherTurns && run.Loops.Failure is null;
            if (mayBeOurs && run.Loops.TryRestrain())
            {
                continue;
            }

            if (run.Loops.Failure is not { } unsettled)
            {
                return failure;
            }

            // Where the method fails by itself, that is the cause.
            outputs.Fill(double.NaN);
            run.Loops.AreForbidden = true;
            using var spare = new Scratch(outputs.Length);
            return Attempt(spare.Span) ?? unsettled;
        }
    }

    private string? Attempt(Span<double> outputs)
    {
        run.Restart(watcher);
        run.Loops.Restart();
        using var values = new Scratch(stackalloc double[Scratch.OnStack(routine.Size)], routine.Size);
        Span<double> x = values.Span[..routine.Inputs], y = values.Span[routine.Inputs..];
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = run.Import(inputs.Slice(i * stride, Length));
        }

        if (routine.Call(traced: true, uniforms, x, y) is { } thrown)
        {
            outputs.Fill(double.NaN);
            return thrown;
        }

        string? failure = null;
        for (int i = 0; i < y.Length; i++)
        {
            Span<double> output = outputs.Slice(i * stride, Length);
            run.Export(y[i], output);
            failure ??= Vectors.IsFinite(output) ? null : run.Failures.Explain(output);
        }

        return failure;
    }

    private bool IgnoresBrackets(ReadOnlySpan<double> outputs)
    {
        using var salted = new Scratch(outputs.Length);
        run.Loops.SaltsBrackets = true;
        bool isSame = Settle(salted.Span) is null;
        run.Loops.SaltsBrackets = false;
        for (int first = 0; first < outputs.Length && isSame; first += stride)
        {
            double size = 0, change = 0;
            for (int m = 0; m < Length; m++)
            {
                size += run.Loops.Weights[m] * Math.Abs(outputs[first + m]);
                change += run.Loops.Weights[m] * Math.Abs(outputs[first + m] - salted.Span[first + m]);
            }

            isSame = change <= Unaffected * size;
        }

        return isSame;
    }

    // The constant parts are those of the plain method. An output that the further turns have moved far keeps all its own terms.
    private string? RestoreValues(Span<double> outputs)
    {
        using var values = new Scratch(routine.Size);
        Span<double> x = values.Span[..routine.Inputs], y = values.Span[routine.Inputs..];
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = inputs[i * stride];
        }

        if (routine.Call(traced: false, uniforms, x, y) is { } thrown)
        {
            outputs.Fill(double.NaN);
            return thrown;
        }

        using var own = new Scratch(outputs.Length);
        string? failure = null;
        for (int i = 0; i < y.Length; i++)
        {
            Span<double> output = outputs.Slice(i * stride, Length);
            if (IsNear(output, y[i]))
            {
                output[0] = y[i];
                continue;
            }

            if (!run.Loops.AreForbidden)
            {
                run.Loops.AreForbidden = true;
                failure = Attempt(own.Span);
            }

            own.Span.Slice(i * stride, Length).CopyTo(output);
        }

        return failure;
    }

    private bool IsNear(ReadOnlySpan<double> output, double value)
    {
        double size = 0;
        for (int m = 0; m <= run.Algebra.Variables; m++)
        {
            size += run.Loops.Weights[m] * Math.Abs(output[m]);
        }

        return Math.Abs(output[0] - value) <= Nearby * size;
    }
}
