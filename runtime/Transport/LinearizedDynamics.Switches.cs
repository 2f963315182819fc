using DaruffGen.CompilerServices;

namespace DaruffGen;

internal sealed partial class LinearizedDynamics : IFollowed
{
    private readonly Follower? follower;
    private Crossing? crossing;

    public override ILookout? Lookout => follower;

    int IFollowed.Stride => 1;

    ReadOnlySpan<int> IFollowed.Places => stateOf;

    bool IFollowed.CanHalt => true;

    private Algebra Linear => field ??= model.Dynamics!.Algebra.Truncated(1);

    void IFollowed.Place(ReadOnlySpan<double> central)
    {
        for (int i = 0; i < stateOf.Length; i++)
        {
            Point[stateOf[i]] = central[i];
        }
    }

    // S becomes M·S and Q becomes M·Q·Mᵀ, for the saltation matrix M.
    void IFollowed.Cross(Regime before, int margin, Regime after, Course course)
    {
        using var scratch = new Scratch(((stateOf.Length + 2) * Linear.Length) + (n * n));
        var memory = new Carver(scratch.Span);
        Span<double> variables = memory.Take((stateOf.Length + 1) * Linear.Length), lateness = memory.Take(Linear.Length);
        Span<double> saltation = memory.Take(n * n);
        Seed(follower!.Read(Point, course.Time), variables);
        crossing ??= new Crossing(Linear, stateOf.Length);
        crossing.Arrive(before, margin, variables, lateness);
        crossing.Return(after, variables, lateness);

        // A trajectory that only touches the surface has no delay to first order.
        if (Vectors.IsFinite(variables))
        {
            Matrices.Identity(saltation, n);
            Spread(variables, saltation);
            Jump(saltation);
        }
    }

    void IFollowed.Halt(double time)
    {
        using var projection = new Scratch(n * n);
        WriteProjection(time, projection.Span);
        Jump(projection.Span);
    }

    void IFollowed.Inspect(Regime regime, double time, IStepper? stepper, double fraction)
    {
    }

    // Linearises the regime, unless the model's own kernel does or has to stand in past the edge of a domain.
    private bool TryLinearizeHeld(double time, Span<double> values)
    {
        if (follower is not { IsHolding: true } || follower.IsAsWritten(follower.Read(Point, time)))
        {
            return false;
        }

        int k = stateOf.Length, length = Linear.Length;
        using var scratch = new Scratch(((2 * k) + 1) * length);
        Span<double> variables = scratch.Span[..((k + 1) * length)], rates = scratch.Span[variables.Length..];
        Seed(follower.Read(Point, time), variables);
        follower.Regime.Evaluate(new Arithmetic(Linear), variables, rates);
        Spread(rates, jacobian);
        values.Clear();
        for (int i = 0; i < k; i++)
        {
            values[stateOf[i]] = rates[i * length];
        }

        return Vectors.IsFinite(rates);
    }

    // A surface that the mean slides on also takes up the noise that pushes against it.
    private void ProjectNoise(double time, Span<double> density)
    {
        if (follower is { IsHolding: true, IsSliding: true })
        {
            using var projection = new Scratch(n * n);
            WriteProjection(time, projection.Span);
            Transform(projection.Span, density);
        }
    }

    private void WriteProjection(double time, Span<double> projection)
    {
        Span<double> push = stackalloc double[stateOf.Length];
        Matrices.Identity(projection, n);
        for (int j = 0; j < stateOf.Length; j++)
        {
            push.Clear();
            push[j] = 1;
            follower!.Project(follower.Read(Point, time), push);
            for (int i = 0; i < stateOf.Length; i++)
            {
                projection[(stateOf[i] * n) + stateOf[j]] = push[i];
            }
        }
    }

    private void Jump(ReadOnlySpan<double> matrix)
    {
        Matrices.Multiply(matrix, Factor, n, product);
        product.CopyTo(Point[(n + (n * n))..]);
        Transform(matrix, Point.Slice(n, n * n));
    }

    // Each coordinate as a variable about its value, and then the time as a constant.
    private void Seed(ReadOnlySpan<double> central, Span<double> variables)
    {
        variables.Clear();
        for (int i = 0; i <= stateOf.Length; i++)
        {
            variables[i * Linear.Length] = central[i];
        }

        for (int i = 0; i < stateOf.Length; i++)
        {
            variables[(i * Linear.Length) + 1 + i] = 1;
        }
    }

    // Writes the linear parts of the coordinates' polynomials into a matrix of the states.
    private void Spread(ReadOnlySpan<double> polynomials, Span<double> matrix)
    {
        for (int i = 0; i < stateOf.Length; i++)
        {
            for (int j = 0; j < stateOf.Length; j++)
            {
                matrix[(stateOf[i] * n) + stateOf[j]] = polynomials[(i * Linear.Length) + 1 + j];
            }
        }
    }

    private void Transform(ReadOnlySpan<double> matrix, Span<double> covariance)
    {
        Matrices.Multiply(matrix, covariance, n, product);
        Matrices.MultiplyTransposed(product, matrix, n, covariance);
        Matrices.Symmetrize(covariance, n);
    }
}
