using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Solves (I − shift·J)·x = r on a whole point, where J is the Jacobian of the trajectory that an entry belongs to.</summary>
internal class NewtonMatrix
{
    private readonly StiffLayout layout;
    private readonly ComplexLu[] groups;
    private readonly double[] interleaved;

    public NewtonMatrix(Jacobians jacobians)
    {
        Jacobians = jacobians;
        layout = jacobians.Layout;
        groups = [.. Enumerable.Range(0, layout.Trajectories / layout.Lanes).Select(_ => new ComplexLu(layout.Rows, layout.Lanes))];
        interleaved = new double[layout.Rows * layout.Rows * layout.Lanes];
    }

    protected Jacobians Jacobians { get; }

    /// <summary>The factors for the first group of trajectories.</summary>
    protected ComplexLu Factors => groups[0];

    /// <summary>Prepares for the Jacobians as they now are.</summary>
    public virtual void Factor(Complex shift)
    {
        for (int group = 0; group < groups.Length; group++)
        {
            Interleave(group);
            groups[group].Set(1, -shift, interleaved);
            groups[group].Factor();
        }
    }

    /// <summary>Replaces r by x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual void Solve(Span<double> re, Span<double> im)
    {
        if (layout.Columns > 1)
        {
            Factors.SolveColumns(re, im, layout.Columns, layout.Columns);
            return;
        }

        for (int group = 0; group < groups.Length; group++)
        {
            int first = group * layout.Rows * layout.Lanes;
            groups[group].Solve(re[first..], im[first..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interleave(int group)
    {
        int lanes = layout.Lanes;
        for (int lane = 0; lane < lanes; lane++)
        {
            ReadOnlySpan<double> jacobian = Jacobians.Of((group * lanes) + lane);
            for (int i = 0; i < jacobian.Length; i++)
            {
                interleaved[(i * lanes) + lane] = jacobian[i];
            }
        }
    }
}
