using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// A model with the parameters that it had at an earlier call. Not everything that a model reads can be copied, so some of its values at
/// that call are kept as well, and it is handed out only if it still gives them.
/// </summary>
internal sealed class FrozenModel
{
    // Another processor may round otherwise.
    private const double Rounding = 1e-11;

    private const int MostNumbers = 1 << 24;

    // A deep copy first. The others serve a model that tells its parts by their identity.
    private readonly IFilterModel[] candidates;
    private readonly double[] values;

    /// <param name="model">It is copied as it is now.</param>
    /// <param name="values">What a probe gives for it.</param>
    public FrozenModel(IFilterModel model, double[] values)
        : this([ModelCopy.Deep(model), ModelCopy.Shallow(model), model], values)
    {
    }

    private FrozenModel(IFilterModel[] candidates, double[] values)
    {
        this.candidates = candidates;
        this.values = values;
    }

    /// <summary>Reads one, with its numbers put into a copy of the model as it is now.</summary>
    public static FrozenModel Read(Archive archive, IFilterModel model)
    {
        double[] pairs = archive.List([], MostNumbers);
        Dictionary<ulong, long> numbers = [];
        for (int i = 0; i + 1 < pairs.Length; i += 2)
        {
            numbers[BitConverter.DoubleToUInt64Bits(pairs[i])] = BitConverter.DoubleToInt64Bits(pairs[i + 1]);
        }

        double[] values = archive.List([], MostNumbers);
        try
        {
            return new FrozenModel([ModelCopy.With(model, numbers), model], values);
        }
        catch (OverflowException)
        {
            throw new FormatException("a parameter is out of range");
        }
    }

    public void Write(Archive archive)
    {
        List<double> pairs = [];
        foreach ((ulong path, long bits) in ModelCopy.Numbers(candidates[0]))
        {
            pairs.Add(BitConverter.UInt64BitsToDouble(path));
            pairs.Add(BitConverter.Int64BitsToDouble(bits));
        }

        archive.List([.. pairs], MostNumbers);
        archive.List(values, MostNumbers);
    }

    /// <summary>The model as it was, or null if something that it reads has changed and was not kept.</summary>
    public IFilterModel? Recall(Func<ModelDescription, double[]> probe) => candidates.FirstOrDefault(model => Agree(probe(model.Describe()), values));

    public static bool Agree(double[] first, double[] second) =>
        first.Length == second.Length
        && first.Zip(second).All(pair => pair.First.Equals(pair.Second) || Math.Abs(pair.First - pair.Second) <= Rounding * Math.Abs(pair.Second));
}
