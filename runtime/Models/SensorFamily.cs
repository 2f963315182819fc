using System.ComponentModel;

namespace DaruffGen;

/// <summary>
/// The sensors of a method that takes arguments with each reading, such as a landmark or a station. Its generated <c>To</c> and
/// <c>Once</c> give the <see cref="Sensor"/> for some arguments. All of them share one noise, gate and degrees of freedom.
/// </summary>
public abstract class SensorFamily
{
    private const int MostKept = 4096;

    private readonly Sensor shared;
    private readonly Dictionary<double[], Sensor> kept = new(new SameBits());
    private Sensor? passing;

    /// <param name="shared">The sensor without its arguments.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected SensorFamily(Sensor shared) => this.shared = shared ?? throw new ArgumentNullException(nameof(shared));

    /// <inheritdoc cref="Sensor.Name"/>
    public string Name => shared.Name;

    /// <inheritdoc cref="Sensor.Size"/>
    public int Size => shared.Size;

    /// <inheritdoc cref="Sensor.Noise"/>
    public ReadOnlySpan<double> Noise => shared.Noise;

    /// <inheritdoc cref="Sensor.DegreesOfFreedom"/>
    public double? DegreesOfFreedom { get => shared.DegreesOfFreedom; set => shared.DegreesOfFreedom = value; }

    /// <inheritdoc cref="Sensor.Gate"/>
    public double? Gate { get => shared.Gate; set => shared.Gate = value; }

    /// <inheritdoc cref="Sensor.SetNoise"/>
    public void SetNoise(ReadOnlySpan<double> noise) => shared.SetNoise(noise);

    /// <summary>A sensor that has these arguments for good. It is made only if they have not been seen lately.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Sensor Bind(ReadOnlySpan<double> arguments)
    {
        lock (kept)
        {
            if (kept.GetAlternateLookup<ReadOnlySpan<double>>().TryGetValue(arguments, out Sensor? known))
            {
                return known;
            }

            if (kept.Count == MostKept)
            {
                kept.Clear();
            }

            var sensor = new Sensor(shared, arguments);
            return kept[sensor.Arguments] = sensor;
        }
    }

    /// <summary>A sensor for one reading. The last one is used again, but only if it has had its reading.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Sensor BindOnce(ReadOnlySpan<double> arguments)
    {
        lock (kept)
        {
            if (passing is not { WasRead: true })
            {
                return passing = new Sensor(shared, arguments) { IsPassing = true };
            }

            arguments.CopyTo(passing.Arguments);
            passing.WasRead = false;
            return passing;
        }
    }
}
