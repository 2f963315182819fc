using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Refuses dynamics that were changed between observations, as a control input is for a filter. A fit has one setting for the whole
/// arc. Fields that only sensors read may change freely, so a change counts only if it shows in the dynamics.
/// </summary>
internal sealed class InputWatch(IFilterModel instance, ModelDescription model, ChangeProbe probe)
{
    private readonly List<ModelSnapshot> settings = [];
    private double lastTime;
    private double[] lastSignature = [];

    /// <summary>Records the setting of the next observation, unless the dynamics at the time of the last one have changed.</summary>
    public void Note(double time)
    {
        if (model.Dynamics is not { } dynamics)
        {
            return;
        }

        ModelSnapshot? last = settings.LastOrDefault();
        if (last is not null && !lastSignature.AsSpan().SequenceEqual(probe.Signature(dynamics, lastTime)))
        {
            throw Refusal(last.Differences(instance), time);
        }

        lastSignature = probe.Signature(dynamics, time);
        lastTime = time;
        settings.Add(ModelSnapshot.Renew(last, instance, copy => probe.Signature(copy.Dynamics!, time)));
    }

    /// <summary>Finds an input that acts only at some times or places, by following each leg under its own setting and the last.</summary>
    public void RequireOneSetting(Arc arc, Trial trial)
    {
        if (settings.Count == 0 || settings[0] == settings[^1])
        {
            return;
        }

        var common = new LegMover(settings[^1].Description, arc.Options);
        foreach (IGrouping<ModelSnapshot, Leg> legs in arc.Legs.Where(leg => leg.From != leg.To).GroupBy(leg => settings[leg.Observation]))
        {
            if (legs.Key == settings[^1])
            {
                continue;
            }

            var own = new LegMover(legs.Key.Description, arc.Options);
            foreach (Leg leg in legs)
            {
                double[] start = leg.Previous is { } previous ? trial.Lines[previous].State : trial.State;
                if (!own.EndOf(start, leg).AsSpan().SequenceEqual(common.EndOf(start, leg)))
                {
                    throw Refusal(legs.Key.Differences(settings[^1]), leg.To);
                }
            }
        }
    }

    private InvalidOperationException Refusal(IEnumerable<string> changed, double time)
    {
        string names = string.Join(", ", changed.Select(name => $"'{name}'").DefaultIfEmpty("an array or an object that they read"));
        return new InvalidOperationException(
            FormattableString.Invariant($"The dynamics of '{model.Name}' were changed between observations, near time {time}")
            + $" (changed: {names}). A fit reads their parameters once, when it is solved. Make a control input a function of the time.");
    }
}
