using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>A piece of dynamics that are a routine: the way that one run took through its statements.</summary>
internal sealed class RoutinePiece : TimedPiece
{
    private readonly ScriptedRoutine routine;
    private readonly Dictionary<int, Tangents> tangents = [];
    private readonly double[] rates;
    private readonly ScriptMonitors monitors;

    public RoutinePiece(TimedUniforms uniforms)
        : base(uniforms)
    {
        routine = Scripted();
        monitors = new ScriptMonitors(routine.Script);
        rates = new double[Size - 1];
    }

    public override int Margins => routine.Script.Margins;

    public override ReadOnlySpan<MonitorKind> Kinds => monitors.Kinds;

    public override bool IsCostly => true;

    private ScriptedRoutine Trial => field ??= Scripted();

    public override Piece Twin() => new RoutinePiece(Uniforms);

    public override void Choose(ReadOnlySpan<double> point)
    {
        Record(routine, point);
        monitors.Choose();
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
        monitors.Read(values);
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
