using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Mends one expansion beside a removable singularity. Each coefficient is a smooth function of the point, and is accurate
/// further off, so it can be interpolated. Outside a guard, none is moved by more than rounding can explain.
/// </summary>
internal sealed partial class Repair
{
    // Relative rounding errors: a coefficient below the first stays as it is, one above the second starts a repair, and one
    // above the third must be mended.
    private const double Accurate = 1e-11, Spoiled = 1e-9, Lost = 1e-5;

    // The same where the coefficient is inaccurate further off too, so that the singular point may not be the cause.
    private const double RoughlyLost = 1e-2;

    // How many times its estimate an error may be.
    private const double NoiseMargin = 128, LimitMargin = 16;

    private const int MaxSingleLines = 6;

    private readonly SingularKernel kernel;
    private readonly Algebra algebra;
    private readonly Trials trials;
    private readonly Survey survey;
    private readonly int length;
    private readonly double[] plain;
    private readonly double[] noise;
    private readonly double[] result;

    // The coefficients that rounding may have spoiled and that are not mended yet, and the most error that each can bear, or 0.
    private readonly bool[] doubtful;
    private readonly double[] bearable;
    private readonly Pace usualPace;
    private bool failed;

    private Repair(SingularKernel kernel, ReadOnlySpan<double> uniforms, in Workspace workspace)
    {
        (this.kernel, algebra, length) = (kernel, workspace.Algebra, workspace.Algebra.Length);
        double[] point = new double[kernel.Inputs], copy = uniforms.ToArray();
        trials = new Trials(kernel, algebra, copy, point, workspace.HasConstantInputs);
        for (int i = 0; i < kernel.Inputs; i++)
        {
            point[i] = workspace[i];
            workspace.Slot(i).CopyTo(trials.Input(i));
        }

        int size = kernel.Outputs * length;
        (plain, noise, doubtful, bearable) = (new double[size], new double[size], new bool[size], new double[size]);
        for (int output = 0; output < kernel.Outputs; output++)
        {
            workspace.Slot(kernel.Inputs + output).CopyTo(plain.AsSpan(output * length));
        }

        result = [.. plain];
        usualPace = algebra.Order > 6 ? Pace.Slow : Pace.BothSides;
        survey = new Survey(kernel, algebra.Order, copy, point);
    }

    /// <summary>Mends the outputs that a kernel has left in a workspace, or makes them its fault. Returns whether they changed.</summary>
    /// <param name="kernel">The function.</param>
    /// <param name="uniforms">Its uniforms.</param>
    /// <param name="workspace">Its inputs and outputs.</param>
    /// <param name="near">Whether an operation was near its singular point.</param>
    /// <param name="thin">Whether a comparison was close to turning.</param>
    public static bool Apply(SingularKernel kernel, ReadOnlySpan<double> uniforms, in Workspace workspace, bool near, bool thin)
    {
        // An operation that failed outright has its own error.
        if (workspace.Explain(kernel) is not null)
        {
            return false;
        }

        var repair = new Repair(kernel, uniforms, in workspace);
        repair.Run(near, thin);
        if (repair.failed)
        {
            Array.Fill(repair.result, Fault.Value(kernel.CancellationFault));
        }

        for (int output = 0; output < kernel.Outputs; output++)
        {
            repair.result.AsSpan(output * repair.length, repair.length).CopyTo(workspace.Slot(kernel.Inputs + output));
        }

        return !repair.result.AsSpan().SequenceEqual(repair.plain);
    }

    private void Run(bool near, bool thin)
    {
        if (near && !FindDoubts())
        {
            return;
        }

        bool spoiled = IsSpoiled(), found = near && (thin || spoiled) && survey.Search();
        if (thin && (found || survey.SearchOutsideGuard()))
        {
            SeeThroughGuard();
        }

        if (found && spoiled)
        {
            MendCancellation();
        }
    }

    /// <summary>Measures the rounding of each coefficient. Returns false if the method does not repeat itself.</summary>
    private bool FindDoubts()
    {
        trials.Run();
        if (!trials.Outputs.AsSpan().SequenceEqual(plain))
        {
            return false;
        }

        trials.MeasureNoise(runs: 3);
        trials.Noise.CopyTo(noise, 0);
        for (int m = 0; m < plain.Length; m++)
        {
            // The powers of a reciprocal can overflow where the value does not.
            noise[m] = double.IsFinite(plain[m]) ? noise[m] : double.PositiveInfinity;
            bool accurate = double.IsFinite(plain[m]) && noise[m] <= Accurate * Math.Abs(plain[m]);
            doubtful[m] = !accurate && double.IsFinite(plain[m - m % length]);
        }

        return true;
    }

    private bool IsSpoiled()
    {
        for (int m = 0; m < plain.Length; m++)
        {
            if (doubtful[m] && !(noise[m] < Spoiled * Math.Abs(plain[m])))
            {
                return true;
            }
        }

        return false;
    }

    private void MendCancellation()
    {
        Line across = survey.Across(variant: 0);
        Mend(across, usualPace);

        // One coordinate may be beside a removable point while another is beside a true pole.
        for (int i = 0; i < survey.Involved && survey.Involved is > 1 and <= MaxSingleLines && HasLost(); i++)
        {
            Mend(survey.Along(i), usualPace);
        }

        if (doubtful.Contains(true) && OwnSide(across) is { } side)
        {
            Mend(across, Pace.OneSide, side);
        }

        failed |= HasLost();
    }

    private bool HasLost() => Enumerable.Range(0, plain.Length).Any(IsLost);

    private bool IsLost(int m)
    {
        if (!doubtful[m] || bearable[m] == 0 || noise[m] < Math.Max(bearable[m], Lost * Math.Abs(plain[m])))
        {
            return false;
        }

        // At high orders any function has small coefficients that share the rounding of the large ones of their degree.
        int degree = algebra.Monomials.Degree[m % length], first = m - m % length;
        double[] peers = plain[(first + algebra.Monomials.Start(degree))..(first + algebra.Monomials.Start(degree + 1))];
        return !(noise[m] < Spoiled * peers.Max(Math.Abs));
    }

    /// <summary>The sign of the steps that lead away from the end of a domain or straight away from a kink, or null.</summary>
    private int? OwnSide(Line line)
    {
        double distance = survey.Distance(line, 0);
        int side = survey.Distance(line, distance / 32) > distance ? 1 : -1;
        double once = survey.Distance(line, side * distance), twice = survey.Distance(line, 2 * side * distance);
        bool straight = Math.Abs(twice - 2 * once + distance) < 1e-6 * distance;
        return straight || !survey.IsDefined(line, -8 * side * distance) ? side : null;
    }

    private double FarStep(Line line) => !line.HasScale ? 1e9 : algebra.Order > 3 ? Math.Max(12, 2 * algebra.Order) : 3;

    private void Mend(Line line, Pace pace, int side = 1)
    {
        double near = 1.5 * survey.Distance(line, 0), far = Math.Max(FarStep(line) * (pace == Pace.OneSide ? 4 : 1), 8 * near);
        if (!double.IsFinite(near))
        {
            return;
        }

        foreach (Approach approach in Approach.Run(trials, length, doubtful, line, far * side, near, pace))
        {
            bool explained = IsWithinRounding(approach);
            for (int k = 0, m = approach.Output * length; k < length; k++, m++)
            {
                if (!doubtful[m] || approach.Limits[k] is not { } limit)
                {
                    continue;
                }

                double rough = limit.RoughSize > 0 ? RoughlyLost * Math.Max(limit.RoughSize, Math.Abs(plain[m])) : 0;
                bearable[m] = Math.Max(bearable[m], limit.Size > 0 ? Lost * limit.Size : rough);
                if (explained && limit.IsKnown)
                {
                    doubtful[m] = false;
                    result[m] = limit.Error < noise[m] ? limit.Value : plain[m];
                }
            }
        }
    }

    private bool IsWithinRounding(Approach approach) => Enumerable.Range(0, length).All(k => !Differs(approach, k, NoiseMargin));

    private bool Differs(Approach approach, int k, double noiseMargin)
    {
        int m = approach.Output * length + k;
        return approach.Limits[k] is { IsKnown: true } limit
            && Math.Abs(limit.Value - plain[m]) > noiseMargin * noise[m] + LimitMargin * limit.Error + Accurate * limit.Size;
    }
}
