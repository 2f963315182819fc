using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The operations on ensembles of one model, which the parts of a filter share.</summary>
internal sealed class EnsembleTools
{
    public EnsembleTools(ModelDescription model, int threads)
    {
        Model = model;
        Workers = new Workers(threads);
        Passes = new Passes(Workers);
        Moments = new Moments(model.States, Passes);
        RawNoise = new GaussianNoise(model.States, Passes);
        Noise = new ExactNoise(model.States, Passes, Moments, RawNoise);
        Gaussian = new GaussianDraw(RawNoise, Moments);
        Manifold = new Manifold(model, Passes, Moments);
    }

    public ModelDescription Model { get; }

    public int States => Model.States;

    public Workers Workers { get; }

    public Passes Passes { get; }

    public Moments Moments { get; }

    public GaussianNoise RawNoise { get; }

    public ExactNoise Noise { get; }

    public GaussianDraw Gaussian { get; }

    public Manifold Manifold { get; }
}
