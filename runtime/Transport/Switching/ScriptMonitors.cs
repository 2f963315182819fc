using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>What is worth watching in a routine's script: its margins, and then the arguments that may make a narrow feature.</summary>
internal sealed class ScriptMonitors(Script script)
{
    private MonitorKind[] kinds = [];
    private int count;

    public ReadOnlySpan<MonitorKind> Kinds => kinds.AsSpan(0, count);

    /// <summary>Chooses them for a script that has just been recorded.</summary>
    public void Choose()
    {
        IReadOnlyList<Cue> cues = script.Cues;
        kinds = kinds.Length < script.Margins + cues.Count ? new MonitorKind[2 * (script.Margins + cues.Count)] : kinds;
        Array.Fill(kinds, MonitorKind.Margin, 0, script.Margins);
        bool isDriven = script.Margins > 0;
        for (int i = 0; i < cues.Count; i++)
        {
            isDriven |= cues[i] is Cue.Exponential or Cue.Saturating;
        }

        // A wave matters only if it may drive something that error control cannot see.
        count = script.Margins;
        for (int i = 0; i < cues.Count; i++)
        {
            if (isDriven || cues[i] != Cue.Wave)
            {
                kinds[count++] = KindOf(cues[i]);
            }
        }
    }

    /// <summary>Writes their values in the last replay on numbers, which kept its margins.</summary>
    public void Read(Span<double> values)
    {
        script.CopyMargins(1, values);
        IReadOnlyList<Cue> cues = script.Cues;
        for (int i = 0, next = script.Margins; i < cues.Count; i++)
        {
            if (count == script.Margins + cues.Count || cues[i] != Cue.Wave)
            {
                values[next++] = script.Argument(i);
            }
        }
    }

    private static MonitorKind KindOf(Cue cue) => cue switch
    {
        Cue.Exponential => MonitorKind.Exponent,
        Cue.Saturating => MonitorKind.Saturating,
        Cue.Wave => MonitorKind.Phase,
        _ => MonitorKind.Divisor,
    };
}
