using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Moves particles through the dynamics and adds process noise. With the correction on, it also keeps the estimate's <see cref="Shape"/>.</summary>
internal sealed class ParticlePrediction(EnsembleTools tools, FilterOptions options, Motions motions, IMover mover, DirectTransport direct) : IPrediction
{
    // A prediction fails if more than this share of the weight leaves the model's domain.
    private const double MostLost = 0.5;

    private readonly ModelDescription model = tools.Model;
    private readonly NoiseStep? noise = tools.Model.ProcessNoise is null ? null : new NoiseStep(tools, options);
    private readonly Bending bending = new(tools.Model);
    private readonly Cloud kicked = new(tools.States);

    public required bool Corrects { get; init; }

    public void Predict(Estimate from, Estimate next, double start)
    {
        next.Time = noise?.Plan(from, next, start) ?? next.Time;
        double step = next.Time - from.Time;
        bool inHalves = noise is { Varies: true } && !model.Discrete;
        Cloud source = Revealed(from, next);
        if (inHalves)
        {
            source.CopyTo(kicked);
            source = kicked;
            noise!.AtParticles.Add(kicked, kicked.Particles, from.Time, step, step / 2, next.Draws.Next());
        }

        Propagation? motion = motions.Propagation(source.Mean, inHalves ? source.Covariance : from.Covariance, from.Time, next.Time);
        if (motion is null)
        {
            source.CopyTo(next.Cloud);
        }
        else
        {
            Move(motion, source, next);
        }

        if (noise is { Varies: true })
        {
            Ensemble sources = inHalves ? next.Cloud.Particles : source.Particles;
            noise.AtParticles.Add(next.Cloud, sources, inHalves ? next.Time : from.Time, step, inHalves ? step / 2 : 1, next.Draws.Next());
        }
        else if (noise is not null)
        {
            tools.Noise.Add(next.Cloud, noise.Root, noise.Rank, next.Draws.Next());
        }

        bool wraps = tools.Manifold.IsWide(next.Cloud.Covariance);
        tools.Manifold.Gather(next.Cloud);
        next.TakeMoments();
        if (Corrects)
        {
            Record(from, next, motion, wraps);
        }
    }

    // The particles, showing all the spread that the dynamics involve.
    private Cloud Revealed(Estimate from, Estimate next)
    {
        HiddenSpread hidden = next.Shape.Hidden;
        if (hidden.Rank == 0)
        {
            return from.Cloud;
        }

        using var forms = new Scratch(model.States * model.States);
        hidden.Involved.WriteForms(forms.Span);
        from.Cloud.CopyTo(kicked);
        if (hidden.Reveal(forms.Span, kicked, tools.Noise, next.Draws))
        {
            next.Shape.Window.OpenAt(kicked);
        }

        return kicked;
    }

    private void Move(Propagation motion, Cloud source, Estimate next)
    {
        noise?.Covariance.CopyTo(motion.Lacking, 0);
        motion.Losses = Corrects ? Losses.OutsideDomain : Losses.None;

        // The guard allows errors by the width of the whole cloud, and a curved one may have much finer structure.
        if (next.Shape.IsCurved && !motion.Equations.IsLinear)
        {
            mover.Integrate(motion, source.Particles, next.Cloud);
        }
        else
        {
            mover.Move(motion, source.Particles, next.Cloud);
        }

        if (!Corrects)
        {
            return;
        }

        Span<double> survivor = stackalloc double[model.States];
        source.Particles.Get(Vectors.IsFinite(next.Cloud.Mean) ? 0 : DropLost(motion, source, next), survivor);
        next.Shape.Hidden.Follow(motion, direct, survivor);
        if (!motion.Equations.IsLinear)
        {
            next.Shape.AddBend(bending.Measure(source, next.Cloud));
        }
    }

    // Particles outside the domain lose their weight, and become copies of the first that is inside, whose number is returned.
    private int DropLost(Propagation motion, Cloud source, Estimate next)
    {
        if (!(next.Cloud.DropLost() >= 1 - MostLost))
        {
            // Integrating again without losses throws the error that names the cause.
            motion.Losses = Losses.None;
            mover.Integrate(motion, source.Particles, next.Cloud);
            throw Motion.Diverged(motion.Description, null, finite: false);
        }

        next.Cloud.ReplaceWeightless();
        tools.Moments.Measure(next.Cloud);
        next.Shape.AddBend(1);
        next.Shape.IsCurved = true;
        return next.Cloud.Weights.Edit().IndexOfAnyExcept(0.0);
    }

    private void Record(Estimate from, Estimate next, Propagation? motion, bool wraps)
    {
        Shape shape = next.Shape;
        if (noise is not null)
        {
            shape.Error.Blur(noise.Covariance, next.Covariance);
            shape.IsBlurred = shape.IsCurved && noise.Blurs(next.Cloud);
            shape.Inefficiency = shape.IsBlurred ? 1 : shape.Inefficiency;
        }

        if (noise is { Varies: true })
        {
            shape.IsCurved = shape.HasUnevenNoise = true;
            shape.Window.Close();
            return;
        }

        shape.AddBend(wraps ? 1 : 0);
        if (!shape.IsCurved && shape.Window is { IsGaussian: true, Bend: 0 })
        {
            shape.Window.OpenAt(next.Mean, next.Covariance);
        }
        else
        {
            shape.Window.AddPrediction(from.Mean, motion, noise?.Root, noise?.Rank ?? 0);
        }
    }
}
