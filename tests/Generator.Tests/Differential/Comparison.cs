using System.Reflection;

namespace DaruffGen.Generator.Tests;

/// <summary>Runs a program's expansion, its plain method and its twin on jets, each on its own instance and call after call.</summary>
internal sealed class Comparison(Type model, Type oracle)
{
    private const int Calls = 5;
    private const double Tolerance = 1e-9;

    private readonly CompiledModel expanded = new(model, RandomProgram.Method);
    private readonly object plain = Activator.CreateInstance(model);
    private readonly object onJets = Activator.CreateInstance(oracle);

    private delegate void Body<T>(ReadOnlySpan<T> x, Span<T> y);

    /// <summary>Whether the program counts its runs, and the expansions have made more of them than the plain method.</summary>
    public bool WasRepeated => model.GetField("Runs") is { } runs && (int)runs.GetValue(expanded.Instance) > (int)runs.GetValue(plain);

    /// <summary>Describes the first difference, or returns null.</summary>
    public string FindDifference(int seed)
    {
        var random = new Random(seed);
        for (int call = 0; call < Calls; call++)
        {
            double[] point = [4 * random.NextDouble() - 2, 4 * random.NextDouble() - 2];
            if (DifferenceAt(point) is { } difference)
            {
                return $"{difference} in call {call}, at ({point[0]}, {point[1]})";
            }

            Set("Gain", 0.2 + random.NextDouble());
            Set("Mode", random.Next(4));
            Set("Count", random.Next(5));
        }

        return null;
    }

    private static T[] Run<T>(object instance, params T[] point)
    {
        var outputs = new T[RandomProgram.Outputs];
        MethodInfo method = instance.GetType().GetMethod(RandomProgram.Method, [typeof(ReadOnlySpan<T>), typeof(Span<T>)]);
        method.CreateDelegate<Body<T>>(instance)(point, outputs);
        return outputs;
    }

    private void Set(string name, object value)
    {
        foreach (object instance in new[] { expanded.Instance, plain, onJets })
        {
            instance.GetType().GetField(name, BindingFlags.Public | BindingFlags.Instance)?.SetValue(instance, value);
        }
    }

    private string DifferenceAt(double[] point)
    {
        Jet[] jets = Run(onJets, Jet.Variable(0, point[0]), Jet.Variable(1, point[1]));
        double[] values = Run(plain, point);
        TaylorMap map = expanded.Expand(point);
        foreach ((int output, Jet jet) in jets.Index())
        {
            double scale = 1 + Jet.Exponents.Max(e => Math.Abs(jet[e.I, e.J]));
            if (!IsClose(values[output], map.Coefficient(output, 0, 0)))
            {
                return $"output {output} is {map.Coefficient(output, 0, 0)}, but the plain method gives {values[output]}";
            }

            foreach ((int i, int j) in Jet.Exponents.Where(e => !IsClose(jet[e.I, e.J], map.Coefficient(output, e.I, e.J))))
            {
                return $"coefficient ({i}, {j}) of output {output} is {map.Coefficient(output, i, j)}, not {jet[i, j]},";
            }

            bool IsClose(double expected, double actual) => Math.Abs(expected - actual) <= Tolerance * scale;
        }

        return null;
    }
}
