using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>An <see cref="EventAttribute"/> method of one instance of a model. The generated <c>NameEvent()</c> returns it.</summary>
public sealed class ModelEvent
{
    internal ModelEvent(TimedFunction function, EventDirection direction, bool isTerminal)
    {
        Function = function;
        Direction = direction;
        IsTerminal = isTerminal;
    }

    /// <summary>The name of the method.</summary>
    public string Name => Function.Name;

    /// <summary>Which zeros count.</summary>
    public EventDirection Direction { get; }

    /// <summary>Whether a trajectory ends at the first occurrence.</summary>
    public bool IsTerminal { get; }

    internal TimedFunction Function { get; }

    /// <inheritdoc cref="Name"/>
    public override string ToString() => Name;

    /// <summary>Whether both are the same method of the same instance.</summary>
    internal bool Is(ModelEvent other) => Function.Prepare == other.Function.Prepare;
}
