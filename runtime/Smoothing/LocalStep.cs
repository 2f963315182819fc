using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The dynamics over an interval, linearised about one state.</summary>
/// <param name="Anchor">That state.</param>
/// <param name="Image">Where it ends.</param>
/// <param name="Slopes">The Jacobian.</param>
/// <param name="Noise">A square root of the noise that gathers on the way.</param>
internal sealed record LocalStep(double[] Anchor, double[] Image, double[] Slopes, double[] Noise)
{
    /// <summary>The same line about another state, for dynamics that are linear.</summary>
    public LocalStep At(ModelDescription model, double[] anchor) => this with { Anchor = anchor, Image = Move(model, anchor) };

    /// <summary>Where the line takes a state.</summary>
    public double[] Move(ModelDescription model, ReadOnlySpan<double> state)
    {
        double[] offset = new double[state.Length], end = new double[state.Length];
        Deviations.Of(model, state, Anchor, offset);
        Matrices.MultiplyTransposed(Slopes, offset, state.Length, end);
        Vectors.AddScaled(end, 1, Image);
        return end;
    }

    public LinearStep Of(ModelDescription model, Belief prior)
    {
        var step = new LinearStep(model.States);
        Move(model, prior.Mean).CopyTo(step.Mean, 0);
        Matrices.Multiply(Slopes, prior.Root, model.States, step.Carried);
        Noise.CopyTo(step.Added, 0);
        return step;
    }
}
