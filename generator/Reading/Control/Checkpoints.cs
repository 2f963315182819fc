using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Reading;

/// <summary>Lets the reader try something, and go back.</summary>
internal sealed class Checkpoints(Flow flow, Failures failures, Timeline timeline)
{
    /// <summary>Returns an action that puts the reader back to this moment.</summary>
    public Action Take()
    {
        Action resume = flow.Checkpoint();
        Action forgetFailures = failures.Checkpoint();
        Node? lastEffect = timeline.LastEffect;
        return () =>
        {
            resume();
            forgetFailures();
            timeline.LastEffect = lastEffect;
        };
    }
}
