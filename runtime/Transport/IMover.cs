namespace DaruffGen;

/// <summary>A way to take particles through a motion.</summary>
internal interface IMover
{
    /// <summary>Writes the moved particles of a cloud, whose weights are set already, and measures their moments.</summary>
    void Move(Motion motion, Ensemble source, Cloud target);

    /// <summary>The same by integrating each particle, however this mover would choose to.</summary>
    void Integrate(Motion motion, Ensemble source, Cloud target) => Move(motion, source, target);
}
