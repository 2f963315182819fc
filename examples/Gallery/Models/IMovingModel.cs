namespace DaruffGen.Examples;

/// <summary>A gallery model whose state moves. Step k ends at time k.</summary>
internal interface IMovingModel : IGalleryModel
{
    /// <summary>Takes a state through one step, with a draw of the process noise.</summary>
    void Simulate(Span<double> x, int step, Noise noise);
}
