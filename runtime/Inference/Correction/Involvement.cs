using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The states that particles must show during a prediction: those that a sensor has seen or the dynamics bend, angles and
/// quaternions, and all that affect any of these. The others move linearly and tell nothing.
/// </summary>
internal sealed class Involvement(int states)
{
    private readonly bool[] involved = new bool[states];

    public bool this[int state] => involved[state];

    public void Clear() => Array.Clear(involved);

    public void AddAll() => Array.Fill(involved, true);

    public void Add(ModelDescription model, SensorFunction? sensor)
    {
        for (int i = 0; i < states; i++)
        {
            involved[i] |= sensor?.Sees(i) == true || model.IsOnManifold(i) || (model.ProcessNoise is not null && model.NoiseDependsOnState);
        }

        if (model.Dynamics is { } dynamics)
        {
            InvolveCauses(dynamics);
        }
    }

    /// <summary>Writes a row for each state, which picks it if it is involved and is zero otherwise.</summary>
    public void WriteForms(Span<double> forms)
    {
        forms.Clear();
        for (int i = 0; i < states; i++)
        {
            forms[i * states + i] = involved[i] ? 1 : 0;
        }
    }

    public void CopyTo(Involvement other) => involved.CopyTo(other.involved, 0);

    public void Transfer(Archive archive)
    {
        foreach (ref bool flag in involved.AsSpan())
        {
            flag = archive.Flag(flag);
        }
    }

    private void InvolveCauses(Equations dynamics)
    {
        Span<int> stateOf = stackalloc int[dynamics.Coordinates];
        for (int i = 0; i < stateOf.Length; i++)
        {
            stateOf[i] = dynamics.StateOf(i);
            involved[stateOf[i]] |= dynamics.Bends?.AsSpan().Contains(i) ?? true;
        }

        for (bool grew = true; grew && dynamics.Reads is { } reads;)
        {
            grew = false;
            for (int i = 0; i < stateOf.Length; i++)
            {
                foreach (int cause in involved[stateOf[i]] ? reads[i] : [])
                {
                    grew |= !involved[stateOf[cause]];
                    involved[stateOf[cause]] = true;
                }
            }
        }
    }
}
