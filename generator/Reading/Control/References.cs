using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Reading;

/// <summary>Follows the content of a <c>ref</c> variable, parameter or result to the place that it refers to.</summary>
internal sealed class References(Cursor cursor, Timeline timeline, Basics basics, Flow flow)
{
    public Place Dereference(Value reference) => flow.Each(reference, one => one is Reference target ? target.Place : Returned(one));

    // A call that is passed through gives the value behind its reference, which holds until the next call with effects.
    private Place Returned(Value value)
    {
        Node? moment = timeline.LastEffect;
        Value Get() => timeline.LastEffect == moment
            ? value
            : throw cursor.Unsupported("a returned reference after a call that may have side effects");
        return basics.Shared(Get, "a value outside the model");
    }
}
