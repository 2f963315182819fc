using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The start of a call whose results integrate again when they are asked for more. That is right only while the model is unchanged,
/// so it keeps a hash of the parameters as the dynamics and the events read them.
/// </summary>
internal sealed class Launch
{
    // The number of times at which a method that reads the time is asked for its parameters.
    private const int Samples = 8;

    private readonly Flights flights;
    private readonly double[] state;
    private readonly ulong parameters;

    public Launch(Flights flights, ReadOnlySpan<double> state, double from, double to)
    {
        this.flights = flights;
        this.state = state.ToArray();
        From = from;
        To = to;
        parameters = HashParameters();
    }

    public double From { get; }

    public double To { get; }

    /// <summary>1, or −1 if time runs backwards.</summary>
    public double Direction => To < From ? -1 : 1;

    /// <summary>The systems, once it is known that they still follow the same model.</summary>
    public Flights Resume() => HashParameters() == parameters
        ? flights
        : throw new InvalidOperationException(
            $"The parameters of model '{flights.Model.Name}' have changed since this result was made, so it cannot be integrated again. "
            + "Ask for states and maps before changing them, or use one instance of the model for each setting.");

    private ulong HashParameters()
    {
        Equations dynamics = flights.Motion.Equations;
        ulong hash = Fnv.Empty;
        for (int sample = 0; sample < (dynamics.DependsOnTime ? Samples : 1); sample++)
        {
            hash = Add(hash, TimeOf(sample), dynamics.Prepare, dynamics.Uniforms, dynamics.Motion, dynamics.Forms);
        }

        foreach (ModelEvent declared in flights.Events)
        {
            TimedFunction function = declared.Function;
            hash = Add(hash, From, function.Prepare, function.Uniforms, function.Values, function.Forms);
        }

        return hash;
    }

    private double TimeOf(int sample) => From + ((To - From) * sample / Samples);

    private ulong Add(ulong hash, double time, Action<double, double, Span<double>> prepare, int count, Kernel kernel, double[]? forms)
    {
        using var uniforms = new Scratch(count);
        uniforms.Span.Clear();
        prepare(time, To - From, uniforms.Span);
        RoutineSignature.Write(kernel, forms, state, uniforms.Span);
        return Fnv.Add(hash, uniforms.Span);
    }
}
