using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>One description whose dynamics and noise read the parameters of any instance, so that one set of parts serves them all.</summary>
internal sealed class RedirectedModel
{
    private readonly ModelDescription own;
    private ModelDescription source;

    public RedirectedModel(ModelDescription own)
    {
        this.own = source = own;
        Equations? timed = own.Dynamics?.Timed?.Reading((time, step, u) => source.Dynamics!.Timed!.Prepare(time, step, u), timed: null);
        Description = own.With(
            own.Dynamics?.Reading((time, step, u) => source.Dynamics!.Prepare(time, step, u), timed),
            own.ProcessNoise is null ? null : (time, step, x, q) => source.ProcessNoise!(time, step, x, q));
    }

    public ModelDescription Description { get; }

    /// <summary>Reads another instance from now on, or the first one again if it is null.</summary>
    public void Read(ModelDescription? instance) => source = instance ?? own;
}
