namespace DaruffGen;

/// <summary>The calls that a history holds, oldest first. It decides which checkpoints are kept, and when a call is forgotten.</summary>
/// <param name="span">How far back it reaches.</param>
internal sealed class Ledger(double span)
{
    // A late reading is seldom later than this many calls, and each of them keeps its checkpoint. Of older ones, one in so many does.
    private const int Recent = 16, Spacing = 16;

    private readonly List<PastCall> calls = [];

    public double Span => span;

    public IReadOnlyList<PastCall> Calls => calls;

    /// <summary>The oldest time that it covers, when the filter is at a given one.</summary>
    public double Start(double now) => Math.Max(now - span, calls.Count > 0 ? calls[0].From : now);

    /// <summary>The number of calls that come before a reading of this time.</summary>
    public int PlaceOf(double time) => calls.FindLastIndex(call => call.To <= time) + 1;

    /// <summary>The last call, up to a place, that has a checkpoint.</summary>
    public int CheckpointFor(int place) => calls.FindLastIndex(place, call => call.Checkpoint is not null);

    /// <summary>Puts some calls in place of those from an index on.</summary>
    public void Replace(int first, IEnumerable<PastCall> newer)
    {
        calls.RemoveRange(first, calls.Count - first);
        foreach (PastCall call in newer)
        {
            calls.Add(call);
            Thin(calls.Count - 1 - Recent);
        }

        Forget();
    }

    // A replay cannot pass a reset, or a call of other kernels, so the checkpoint after one stays.
    private void Thin(int index)
    {
        for (int earlier = index - 1; earlier >= 0 && earlier > index - Spacing && calls[earlier] is { Reset: null, IsStale: false }; earlier--)
        {
            if (calls[earlier].Checkpoint is not null)
            {
                calls[index] = calls[index] with { Checkpoint = null };
                return;
            }
        }
    }

    private void Forget()
    {
        int first = 0;
        for (int i = 0; i < calls.Count && calls[i].From < calls[^1].To - span; i++)
        {
            first = calls[i].Checkpoint is null ? first : i;
        }

        calls.RemoveRange(0, first);
    }
}
