using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The checked arguments that every filter starts from.</summary>
internal sealed class Prior
{
    public Prior(IFilterModel model, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, FilterOptions? options)
    {
        ArgumentNullException.ThrowIfNull(model);
        Instance = model;
        Options = options ?? FilterOptions.Default;
        Redirected = Options.History > 0 ? new RedirectedModel(model.Describe()) : null;
        Model = Redirected?.Description ?? model.Describe();
        int n = Model.States;
        Vectors.RequireFinite(mean, n, nameof(mean));
        Matrices.RequireCovariance(covariance, n, nameof(covariance));
        foreach (int first in Model.Quaternions)
        {
            if (!mean.Slice(first, 4).ContainsAnyExcept(0.0))
            {
                throw new ArgumentException($"States {first} to {first + 3} are a unit quaternion, but their mean is zero.", nameof(mean));
            }
        }

        Mean = mean.ToArray();
        Covariance = covariance.ToArray();
        Matrices.Symmetrize(Covariance, n);
        Root = new double[n * n];
        Rank = Matrices.Factor(Covariance, n, Root);
    }

    public IFilterModel Instance { get; }

    /// <summary>Lets a history give the <see cref="Model"/> earlier parameters. Null without a history.</summary>
    public RedirectedModel? Redirected { get; }

    public ModelDescription Model { get; }

    public FilterOptions Options { get; }

    public double[] Mean { get; }

    public double[] Covariance { get; }

    public double[] Root { get; }

    public int Rank { get; }

    /// <summary>Writes the time and the seed of a first estimate.</summary>
    public void Start(Estimate estimate)
    {
        estimate.Time = Options.StartTime;
        estimate.Draws.Seed = Options.Seed;
    }
}
