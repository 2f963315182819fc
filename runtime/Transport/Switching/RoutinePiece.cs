using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>A piece of dynamics that are a routine: the way that one run took through its statements.</summary>
internal sealed class RoutinePiece : TimedPiece
{
    private readonly ScriptedRoutine routine;
    private readonly Dictionary<int, Tangents> tangents = [];
    private readonly double[] rates;
    private MonitorKind[] kinds = [];
    private int monitors;

    public RoutinePiece(TimedUniforms uniforms)
        : base(uniforms)
    {
        routine = Scripted();
        rates = new double[Size - 1];
    }

    public override int Margins => routine.Script.Margins;

    public override ReadOnlySpan<MonitorKind> Kinds => kinds.AsSpan(0, monitors);

    public override bool IsCostly => true;

    private ScriptedRoutine Trial => field ??= Scripted();

    public override Piece Twin() => new RoutinePiece(Uniforms);

    public override void Choose(ReadOnlySpan<double> point)
    {
        Record(routine, point);
        IReadOnlyList<Cue> cues = routine.Script.Cues;
        kinds = kinds.Length < Margins + cues.Count ? new MonitorKind[2 * (Margins + cues.Count)] : kinds;
        Array.Fill(kinds, MonitorKind.Margin, 0, Margins);
        bool isDriven = Margins > 0;
        for (int i = 0; i < cues.Count; i++)
        {
            isDriven |= cues[i] is Cue.Exponential or Cue.Saturating;
        }

        // A wave matters only if it may drive something that error control cannot see.
        monitors = Margins;
        for (int i = 0; i < cues.Count; i++)
        {
            if (isDriven || cues[i] != Cue.Wave)
            {
                kinds[monitors++] = KindOf(cues[i]);
            }
        }
    }

    public override bool Contains(ReadOnlySpan<double> point)
    {
        Record(Trial, point);
        return routine.Script.HasDecisionsOf(Trial.Script);
    }

    public override void Monitor(ReadOnlySpan<double> point, Span<double> values)
    {
        routine.Script.KeepsMargins = true;
        routine.Evaluate(Uniforms.At(point[Size - 1]), Timed(point[Size - 1], Arithmetic.Numbers, point, stackalloc double[Size]), rates);
        routine.Script.CopyMargins(1, values);
        IReadOnlyList<Cue> cues = routine.Script.Cues;
        for (int i = 0, next = Margins; i < cues.Count; i++)
        {
            if (monitors == Margins + cues.Count || cues[i] != Cue.Wave)
            {
                values[next++] = routine.Script.Argument(i);
            }
        }
    }

    protected override void EvaluateAt(double time, Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> rates, Span<double> margins)
    {
        using var room = new Scratch(Size * arithmetic.Length);
        ReadOnlySpan<double> x = Timed(time, arithmetic, point, room.Span);
        routine.Script.KeepsMargins = !margins.IsEmpty;
        if (arithmetic.Algebra is null)
        {
            routine.Evaluate(Uniforms.At(time), x, rates);
        }
        else if (!margins.IsEmpty)
        {
            routine.Expand(Uniforms.At(time), arithmetic.Algebra, x, rates, isChecked: false);
        }

        if (!margins.IsEmpty)
        {
            routine.Script.CopyMargins(arithmetic.Length, margins);
        }

        if (arithmetic.Algebra is { } algebra)
        {
            routine.Expand(Uniforms.At(time), algebra, x, rates, isChecked: true);
        }
    }

    protected override void SlopesAt(
        double time, Arithmetic arithmetic, ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> slopes)
    {
        if (!tangents.TryGetValue(arithmetic.Length, out Tangents? tangent))
        {
            tangent = tangents[arithmetic.Length] = new Tangents(arithmetic.Algebra?.Monomials);
        }

        if (tangent.Algebra is not { } wide)
        {
            slopes.Fill(double.NaN);
            return;
        }

        using var scratch = new Scratch(((3 * Size) + Margins) * wide.Length);
        var memory = new Carver(scratch.Span);
        Span<double> line = memory.Take(Size * wide.Length), x = memory.Take(Size * wide.Length), y = memory.Take((Size - 1) * wide.Length);
        Span<double> margins = memory.Take(Margins * wide.Length);
        tangent.Lift(point, direction, line);
        routine.Expand(Uniforms.At(time), wide, Timed(time, new Arithmetic(wide), line, x), y, isChecked: false);
        routine.Script.CopyMargins(wide.Length, margins);
        tangent.Slopes(margins, slopes);
    }

    private static MonitorKind KindOf(Cue cue) => cue switch
    {
        Cue.Exponential => MonitorKind.Exponent,
        Cue.Saturating => MonitorKind.Saturating,
        Cue.Wave => MonitorKind.Phase,
        _ => MonitorKind.Divisor,
    };

    private ScriptedRoutine Scripted() => new(((RoutineKernel)Uniforms.Dynamics.Motion).Routine) { TracesTime = Uniforms.TracesTime };

    private void Record(ScriptedRoutine target, ReadOnlySpan<double> point) =>
        target.Record(Uniforms.At(point[Size - 1]), Timed(point[Size - 1], Arithmetic.Numbers, point, stackalloc double[Size]));

    // A routine that hides some of the time has it all as a plain number, so that differences find its whole effect.
    private Span<double> Timed(double time, Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> copy)
    {
        point[..copy.Length].CopyTo(copy);
        Span<double> own = arithmetic.At(copy, Size - 1);
        own[1..(Uniforms.HidesTime ? own.Length : 1)].Clear();
        own[0] = Uniforms.Within(time);
        return copy;
    }
}
