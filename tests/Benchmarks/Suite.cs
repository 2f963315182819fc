using BenchmarkDotNet.Attributes;

namespace DaruffGen.Benchmarks;

/// <summary>A step of the attitude filter, averaged over a whole run. Each run starts from a filter that has taken one step.</summary>
[MemoryDiagnoser]
public class StepBenchmarks
{
    private const int Steps = AttitudeCase.Steps - 1;

    private Tracking tracking;
    private IFilter filter;

    [Params("da", "ode", "par")]
    public string Filter { get; set; }

    [Params(true, false)]
    public bool Paper { get; set; }

    [GlobalSetup]
    public void Simulate() => tracking = Tracking.Attitude(Filter, Paper ? FilterOptions.Paper : FilterOptions.Default);

    [IterationSetup]
    public void Start() => filter = tracking.Follow(1);

    [Benchmark(OperationsPerInvoke = Steps)]
    public void Step()
    {
        foreach ((double time, double[] reading) in tracking.Log.AsSpan(1))
        {
            filter.Step(time, tracking.Sensor, reading);
        }
    }
}

public class KernelBenchmarks
{
    private Kernels kernels;

    public static IEnumerable<string> Sizes => Kernels.All.Select(size => $"{size}");

    [ParamsSource(nameof(Sizes))]
    public string Size { get; set; }

    [GlobalSetup]
    public void Choose() => kernels = Kernels.All.Single(size => $"{size}" == Size);

    [Benchmark]
    public void Product() => kernels.Product();

    [Benchmark]
    public void Sine() => kernels.Sine();
}

[MemoryDiagnoser]
public class EvaluationBenchmarks
{
    private readonly Evaluation evaluation = new();

    [Benchmark]
    public void InTheFilter() => evaluation.InTheFilter();

    [Benchmark]
    public void ThroughEvaluateMany() => evaluation.ThroughEvaluateMany();
}
