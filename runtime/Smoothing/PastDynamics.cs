using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The dynamics of a model with the parameters of any earlier prediction.</summary>
internal sealed class PastDynamics
{
    private readonly RedirectedModel redirected;
    private readonly LinearizedDynamics dynamics;
    private PastCall? chosen;

    public PastDynamics(IFilterModel model, FilterOptions options)
    {
        redirected = new RedirectedModel(model.Describe());
        dynamics = new LinearizedDynamics(Model, options) { OnlyForNoise = true };
        Sigma = new SigmaMotion(Model, options);
    }

    public ModelDescription Model => redirected.Description;

    public SigmaMotion Sigma { get; }

    /// <summary>Whether one line, with one noise, holds for every state.</summary>
    public bool IsLinear => Model is { Dynamics: null or { IsLinear: true }, Quaternions: [] } && !HasUnevenNoise;

    public bool HasUnevenNoise => Model is { ProcessNoise: not null, NoiseDependsOnState: true };

    /// <summary>Takes the parameters of a passage.</summary>
    public void Choose(Passage passage)
    {
        if (!ReferenceEquals(passage.Call, chosen) && passage.Call.Motion is { } motion)
        {
            passage.Call.RequireFresh();
            redirected.Read(motion.Recall().Describe());
            chosen = passage.Call;
        }
    }

    /// <summary>Checks the parameters again at the next <see cref="Choose"/>, since the user may have changed what is shared.</summary>
    public void Release() => chosen = null;

    /// <summary>Linearises about a state. Errors are judged by the σ of a Gaussian, and a state without any has no slopes.</summary>
    public LocalStep Linearize(double[] anchor, Belief scales, double from, double to)
    {
        int n = Model.States;
        double[] sigmas = new double[n * n], noise = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            sigmas[i * (n + 1)] = scales.Sigma(i);
        }

        dynamics.Propagate(anchor, sigmas, from, to);
        double[] image = [.. dynamics.Mean], slopes = [.. dynamics.Factor];
        for (int i = 0; i < slopes.Length; i++)
        {
            double sigma = sigmas[i % n * (n + 1)];
            slopes[i] = sigma > 0 ? slopes[i] / sigma : 0;
        }

        Matrices.Factor(dynamics.Noise, n, noise);
        KalmanMoments.Project(Model, image, slopes);
        KalmanMoments.Project(Model, image, noise);
        Manifold.Normalize(Model, image);
        return new LocalStep(anchor, image, slopes, noise);
    }

    /// <summary>Whether the state exists between the ends of a passage. It does not under discrete dynamics that ignore the step's length.</summary>
    public bool CanCut(Passage passage)
    {
        double[] mean = passage.Start.Moments.Mean;
        double middle = passage.From + ((passage.To - passage.From) / 2);
        return !Model.Discrete || !FrozenModel.Agree(Probe.OfMotion(Model, mean, passage.From, middle), Probe.OfMotion(Model, mean, passage.From, passage.To));
    }
}
