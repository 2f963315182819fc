namespace DaruffGen;

/// <summary>A function that <see cref="SigmaPoints"/> are taken through.</summary>
internal interface ISigmaFunction
{
    void Evaluate(Ensemble points, Ensemble images);
}
