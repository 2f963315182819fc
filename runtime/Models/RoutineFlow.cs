using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The flow of a measurement that is a routine; see <see cref="Equations.Motion"/>. On polynomials it needs the Jacobian to the
/// full order, so the routine is expanded one order higher, differentiated, and composed with the coordinates.
/// </summary>
internal sealed class RoutineFlow(Routine routine, Kernel linearization, int[] angles) : LaneKernel(
    InputsOf(routine), OutputsOf(routine), InputsOf(routine) + OutputsOf(routine) + routine.Inputs + 2, routine.Faults)
{
    private readonly FlowArguments arguments = new(routine.Outputs);
    private readonly int coordinates = routine.Inputs;
    private readonly Algebra?[] higherAlgebras = new Algebra?[Monomials.MaxOrder + 1];

    // A composer serves one thread at a time, and is costly to make.
    private readonly ConditionalWeakTable<Algebra, ConcurrentBag<Composer>> composers = [];

    private int Components => arguments.Components;

    public override void Evaluate(ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> y, Span<double> t)
    {
        using var sensed = new Scratch(stackalloc double[Scratch.OnStack(linearization.Outputs)], linearization.Outputs);
        linearization.Evaluate(u, x[..coordinates], sensed.Span, []);
        for (int k = 0; k < Components; k++)
        {
            ReadOnlySpan<double> slopes = sensed.Span.Slice(Components + (k * coordinates), coordinates);
            Span<double> column = y.Slice(k * (coordinates + 1), coordinates + 1);
            for (int i = 0; i < coordinates; i++)
            {
                double sum = 0;
                for (int j = 0; j < coordinates; j++)
                {
                    sum += x[Covariance(i, j)] * slopes[j];
                }

                column[i] = u[arguments.Weight(k)] * sum;
            }

            column[coordinates] = Residual(u, k, Difference(u, k, sensed.Span[k]));
        }
    }

    public override void Expand(ReadOnlySpan<double> u, in Workspace w, Span<double> t)
    {
        int length = w.Algebra.Length, count = coordinates + 1;
        using var sensed = new Scratch(Outputs * length);
        double fault = Sense(u, in w, sensed.Span);
        if (double.IsNaN(fault))
        {
            w.Slots(Inputs, Outputs).Fill(fault);
            return;
        }

        int firstSlope = Inputs + Outputs, value = firstSlope + coordinates, product = value + 1;
        for (int k = 0; k < Components; k++)
        {
            for (int j = 0; j < count; j++)
            {
                sensed.Span.Slice(((k * count) + j) * length, length).CopyTo(w.Slot(firstSlope + j));
            }

            int column = Inputs + (k * count);
            for (int i = 0; i < coordinates; i++)
            {
                w.Set(column + i, 0);
                for (int j = 0; j < coordinates; j++)
                {
                    w.Multiply(product, Covariance(i, j), firstSlope + j);
                    w.Add(column + i, 1, column + i, u[arguments.Weight(k)], product);
                }
            }

            double difference = Difference(u, k, w[value]);
            w.Scale(column + coordinates, -u[arguments.Weight(k)] * u[FlowArguments.Share], value);
            w[column + coordinates] = Residual(u, k, difference);
            if (angles.AsSpan().Contains(k))
            {
                WatchSeam(in w, value, difference);
            }
        }
    }

    private static int InputsOf(Routine routine) => routine.Inputs * (routine.Inputs + 3) / 2;

    private static int OutputsOf(Routine routine) => routine.Outputs * (routine.Inputs + 1);

    private static void WatchSeam(in Workspace w, int value, double difference)
    {
        foreach (double seam in (ReadOnlySpan<double>)[-Math.PI, Math.PI])
        {
            w[value] = seam - difference;
            w.Watch(value);
        }
    }

    private int Covariance(int i, int j) => i < j ? Covariance(j, i) : coordinates + (i * (i + 1) / 2) + j;

    private double Difference(ReadOnlySpan<double> u, int component, double value)
    {
        double difference = u[FlowArguments.Anchor(component)] - value;
        return angles.AsSpan().Contains(component) ? DaMath.WrapAngle(difference) : difference;
    }

    private double Residual(ReadOnlySpan<double> u, int component, double difference) =>
        u[arguments.Weight(component)] * ((u[FlowArguments.Share] * difference) + u[arguments.Offset(component)]);

    /// <summary>Writes, for each component, its slopes and then its value, as polynomials of the workspace.</summary>
    private double Sense(ReadOnlySpan<double> u, in Workspace w, Span<double> result)
    {
        Algebra algebra = w.Algebra, higher = Higher(algebra.Order);
        int length = algebra.Length;
        using var scratch = new Scratch((Components * higher.Length) + ((Outputs + coordinates) * length) + coordinates);
        var memory = new Carver(scratch.Span);
        Span<double> expansions = memory.Take(Components * higher.Length), outer = memory.Take(Outputs * length);
        Span<double> deviations = memory.Take(coordinates * length), point = memory.Take(coordinates);
        for (int i = 0; i < coordinates; i++)
        {
            w.Slot(i).CopyTo(deviations[(i * length)..]);
            point[i] = w[i];
            deviations[i * length] = 0;
        }

        double fault = RoutineLinearization.ExpandAt(routine, u, higher, point, expansions, null);
        for (int k = 0; k < Components; k++)
        {
            ReadOnlySpan<double> expansion = expansions.Slice(k * higher.Length, higher.Length);
            Span<double> row = outer[(k * (coordinates + 1) * length)..];
            for (int j = 0; j < coordinates; j++)
            {
                Polynomials.Derivative(higher.Monomials, j, expansion, row[(j * length)..]);
            }

            expansion[..length].CopyTo(row[(coordinates * length)..]);
        }

        ConcurrentBag<Composer> idle = composers.GetOrCreateValue(algebra);
        Composer composer = idle.TryTake(out Composer? kept) ? kept : new Composer(algebra, algebra.Monomials);
        composer.Compose(outer, deviations, result);
        idle.Add(composer);
        if (w.Watcher is not null && fault == 0)
        {
            // The branches are wanted as polynomials of the workspace. The outputs are not yet in use.
            routine.Expand(u, algebra, w.Slots(0, coordinates), w.Slots(Inputs, Components), Workspace.Stride(algebra), w.Watcher);
        }

        return fault;
    }

    private Algebra Higher(int order) => Monomials.Refusal(coordinates, order + 1) is { } reason
        ? throw new ModelLimitException(
            $"The flow of '{routine.Name}' needs its expansion in {coordinates} states at order {order + 1}, but {reason}. "
            + "Lower FilterOptions.Order, or let the method read fewer states, by constant indices.")
        : higherAlgebras[order] ??= new LoopAlgebra(coordinates, order + 1);
}
