using System.Collections.Concurrent;
using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace DaruffGen.CompilerServices;

/// <summary>
/// Lets the routines of a model find their instance from a ticket among the uniforms. A filter may replay an earlier reading, so
/// a ticket stands for the fields as they were: a shallow copy is made whenever one of them has changed.
/// </summary>
/// <param name="copy">Makes a shallow copy, or is null for a model whose routines must run on the instance itself.</param>
/// <param name="areSame">Compares the fields of two instances.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Parameters<TModel>(Func<TModel, TModel>? copy, Func<TModel, TModel, bool>? areSame)
    where TModel : class
{
    // More than a tape holds.
    private const int Remembered = 2048;

    private readonly ConditionalWeakTable<TModel, History> histories = [];
    private readonly ConcurrentDictionary<long, WeakReference<History>> numbered = [];
    private long instances;

    /// <summary>The instance for a ticket.</summary>
    public TModel this[ReadOnlySpan<double> ticket] =>
        numbered.TryGetValue((long)ticket[0], out WeakReference<History>? known) && known.TryGetTarget(out History? history)
            ? history.Copies[(int)((long)ticket[1] % Remembered)]
            : throw new InvalidOperationException("The model of an earlier step is gone.");

    /// <summary>Writes the two numbers of a ticket for the instance as it is now.</summary>
    public void Issue(TModel model, Span<double> ticket)
    {
        History history = histories.GetOrAdd(model, static (model, self) => self.Register(model), this);
        lock (history)
        {
            if (copy is not null && !areSame!(model, history.Copies[(int)(history.Version % Remembered)]))
            {
                history.Add(copy(model));
            }

            ticket[0] = history.Number;
            ticket[1] = history.Version;
        }
    }

    private History Register(TModel model)
    {
        var history = new History(Interlocked.Increment(ref instances), copy?.Invoke(model) ?? model);
        numbered[history.Number] = new WeakReference<History>(history);
        if (history.Number % Remembered == 0)
        {
            foreach (long dead in numbered.Where(entry => !entry.Value.TryGetTarget(out _)).Select(entry => entry.Key))
            {
                numbered.TryRemove(dead, out _);
            }
        }

        return history;
    }

    private sealed class History(long number, TModel first)
    {
        public long Number => number;

        public long Version { get; private set; }

        public TModel[] Copies { get; private set; } = [first];

        public void Add(TModel next)
        {
            int index = (int)((Version + 1) % Remembered);
            if (index == Copies.Length)
            {
                Copies = [.. Copies, .. Copies];
            }

            Copies[index] = next;
            Version++;
        }
    }
}
