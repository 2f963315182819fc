using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Reads a <c>[FilterModel]</c> class and its annotated methods.</summary>
internal sealed class ModelReader(INamedTypeSymbol type, ReadContext context)
{
    public const string Attribute = "FilterModel";
    public const string Dynamics = "Dynamics";
    public const string Measurement = "Measurement";
    public const string Likelihood = "Likelihood";
    public const string ProcessNoise = "ProcessNoise";
    public const string Event = "Event";
    public const int MaxOutputs = 100;

    public static readonly string[] MethodAttributes = [Dynamics, Measurement, Likelihood, ProcessNoise, Event];

    // The members of EventDirection, by their values.
    private static readonly string[] Directions = ["Any", "Rising", "Falling"];

    private int states;
    private bool isDiscrete;

    /// <summary>The warning for a method that has one of the model's attributes but stands in no model.</summary>
    public static Problem? FindStray(ISymbol method, string attribute) =>
        method is IMethodSymbol { MethodKind: not (MethodKind.LocalFunction or MethodKind.LambdaMethod) } && Annotation.On(method.ContainingType, Attribute) is not null
            ? null
            : Problem.At(Annotation.On(method, attribute)?.Locate() ?? method.Locations[0], Rules.OutsideModel, attribute, method.ContainingType);

    public Output<ModelSpec> Read()
    {
        Annotation annotation = Annotation.On(type, Attribute)!;
        states = annotation.Required("States");
        int order = annotation.Order(states, "States");
        TypeSpec spec = TypeReader.Read(type);
        if (type.IsStatic)
        {
            throw new ProblemException(type.Locations[0], Rules.NotExtensible, type, "a filter needs an instance of its model, so remove 'static'");
        }

        TypeReader.RequireFreePrefix(type, "Daruff");
        (EquatableArray<int> angles, EquatableArray<int> quaternions) = annotation.Geometry(states);
        IMethodSymbol? dynamics = AtMostOne(Dynamics), noise = AtMostOne(ProcessNoise);
        isDiscrete = dynamics is not null && Annotation.On(dynamics, Dynamics)!.Flag("Discrete");

        // Each method is read on its own, so that one build shows the errors of all.
        return new(TypeReader.HintName(type, "Model"), type.Name, new ModelSpec(
            spec,
            states,
            order,
            angles,
            quaternions,
            dynamics is null ? null : context.Guarded(dynamics, () => ReadDynamics(dynamics)),
            isDiscrete,
            noise is null ? null : context.Guarded(noise, () => ReadProcessNoise(noise)),
            new(Annotated(Measurement).Select(method => context.Guarded(method, () => ReadMeasurement(method))).OfType<MeasurementSpec>()),
            new(Annotated(Likelihood).Select(method => context.Guarded(method, () => ReadLikelihood(method))).OfType<LikelihoodSpec>()),
            new(Annotated(Event).Select(method => context.Guarded(method, () => ReadEvent(method))).OfType<EventSpec>())));
    }

    private IEnumerable<IMethodSymbol> Annotated(string attribute) => type.GetMembers().OfType<IMethodSymbol>().Where(method => Annotation.On(method, attribute) is not null);

    private IMethodSymbol? AtMostOne(string attribute) => Annotated(attribute).ToList() switch
    {
        [var first, var second, ..] => throw MethodReader.Refuse(second, attribute, $"a model has only one, and '{first.Name}' is it; remove one of the two attributes"),
        [var only] => only,
        _ => Inherited(attribute) is { } inherited
            ? throw new ProblemException(
                type.Locations[0], Rules.NotExtensible, type, $"a model does not inherit the [{attribute}] method '{inherited.Name}'; declare one here that calls it")
            : null,
    };

    private ISymbol? Inherited(string attribute)
    {
        for (INamedTypeSymbol? parent = type.BaseType; parent is not null; parent = parent.BaseType)
        {
            if (parent.GetMembers().FirstOrDefault(member => Annotation.On(member, attribute) is not null) is { } method)
            {
                return method;
            }
        }

        return null;
    }

    private Translation ReadDynamics(IMethodSymbol method) =>
        new Translator(method, context).Translate(Dynamics, Parameters(method, Dynamics, states, isDiscrete), expectsAllOutputs: isDiscrete);

    private MeasurementSpec ReadMeasurement(IMethodSymbol method)
    {
        Annotation annotation = Annotation.On(method, Measurement)!;
        MethodReader.RequireOrdinary(method, Measurement);
        int outputs = method.ReturnsVoid ? annotation.Required("Outputs") : annotation.Number("Outputs") ?? 1;
        if (outputs is < 1 or > MaxOutputs)
        {
            throw annotation.Wrong("Outputs", $"Outputs is {outputs}; set it to the length of the measurement, from 1 to {MaxOutputs}");
        }

        RequireSensorName(method, Measurement);
        (EquatableArray<int> angles, EquatableArray<int> quaternions) = annotation.Geometry(outputs);
        Translation translation = new Translator(method, context).Translate(Measurement, Parameters(method, Measurement, outputs, hasStep: false), expectsAllOutputs: true);
        return new MeasurementSpec(method.Name, angles, quaternions, translation);
    }

    private LikelihoodSpec ReadLikelihood(IMethodSymbol method)
    {
        Annotation annotation = Annotation.On(method, Likelihood)!;
        MethodReader.RequireOrdinary(method, Likelihood);
        int size = annotation.Number("Values") ?? 1;
        if (size is < 1 or > MaxOutputs)
        {
            throw annotation.Wrong("Values", $"Values is {size}; set it to the length of a reading, from 1 to {MaxOutputs}");
        }

        if (method.ReturnsVoid || method.Parameters.Count(MethodReader.IsVector) != 2)
        {
            throw MethodReader.Refuse(method, Likelihood, $"declare it as 'double {method.Name}(ReadOnlySpan<double> x, ReadOnlySpan<double> y)'");
        }

        RequireSensorName(method, Likelihood);
        var reading = new ParameterSpec(ModelSpec.Uniforms, "", ParameterRole.Constants, size);
        ParameterSpec[] parameters = Roles(method, Likelihood, reading, hasStep: false);
        return new LikelihoodSpec(method.Name, size, new Translator(method, context).Translate(Likelihood, parameters, expectsAllOutputs: true));
    }

    private EventSpec ReadEvent(IMethodSymbol method)
    {
        Annotation annotation = Annotation.On(method, Event)!;
        if (!method.ReturnType.IsDouble() || method.Parameters.Count(MethodReader.IsVector) != 1)
        {
            string advice = $"declare it as 'double {method.Name}(ReadOnlySpan<double> x)', and return a value that is zero at the event";
            throw MethodReader.Refuse(method, Event, advice);
        }

        if (isDiscrete || !Annotated(Dynamics).Any())
        {
            throw MethodReader.Refuse(method, Event, "an event lies on a trajectory, so give the model [Dynamics] that are not discrete");
        }

        int direction = annotation.Number("Direction") ?? 0;
        if (direction < 0 || direction >= Directions.Length)
        {
            throw annotation.Wrong("Direction", $"Direction is {direction}; set it to EventDirection.Any, Rising or Falling");
        }

        RequireEventName(method);
        ParameterSpec[] parameters = Parameters(method, Event, outputs: 1, hasStep: false);
        Translation translation = new Translator(method, context).Translate(Event, parameters, expectsAllOutputs: true);
        return new EventSpec(method.Name, Directions[direction], annotation.Flag("Terminal"), translation);
    }

    private void RequireEventName(IMethodSymbol method)
    {
        string handle = method.Name + Event;
        if (!Annotated(Event).First(other => other.Name == method.Name).Is(method))
        {
            throw new ProblemException(method.Locations[0], Rules.NameClash, method.Name, $"an overload that also generates '{handle}'");
        }

        TypeReader.RequireFree(type, member => member.Name == handle, $"the method that [{Event}] generates for '{method.Name}'");
    }

    private void RequireSensorName(IMethodSymbol method, string attribute)
    {
        IEnumerable<IMethodSymbol> sensors = Annotated(Measurement).Concat(Annotated(Likelihood));
        if (!sensors.First(other => other.Name == method.Name).Is(method))
        {
            throw new ProblemException(method.Locations[0], Rules.NameClash, method.Name, $"an overload that also generates '{method.Name}Sensor'");
        }

        TypeReader.RequireFree(type, member => member.Name == method.Name + "Sensor", $"the method that [{attribute}] generates for '{method.Name}'");
    }

    private NoiseSpec ReadProcessNoise(IMethodSymbol method)
    {
        ParameterSpec[] parameters = Parameters(method, ProcessNoise, states * states, isDiscrete);
        if (!method.ReturnsVoid || method.Parameters.Any(parameter => parameter.Type is IArrayTypeSymbol || parameter.RefKind != RefKind.None)
            || !MethodReader.IsReadOnlyVector(method.Parameters.First(MethodReader.IsVector)))
        {
            throw MethodReader.Refuse(method, ProcessNoise, $"declare it as 'void {method.Name}(ReadOnlySpan<double> x, Span<double> q)'");
        }

        IEnumerable<string> arguments = parameters.Select(parameter => parameter.Role switch { ParameterRole.Variables => "state", ParameterRole.Outputs => "noise", _ => parameter.Name });
        string call = $"{(method.IsStatic ? type.FullName() : Externals.This)}.{method.EscapedName()}({string.Join(", ", arguments)})";
        return new NoiseSpec(call, arguments.Contains(ModelSpec.Time), MayRead(method, method.Parameters.First(MethodReader.IsVector)));
    }

    private bool MayRead(IMethodSymbol method, IParameterSymbol parameter) =>
        method.CanBeOverridden()
        || context.Sources.Body(method) is not { } body
        || body.Descendants().OfType<IParameterReferenceOperation>().Any(use => use.Parameter.Ordinal == parameter.Ordinal);

    private ParameterSpec[] Parameters(IMethodSymbol method, string attribute, int outputs, bool hasStep)
    {
        MethodReader.RequireOrdinary(method, attribute);
        IParameterSymbol[] vectors = [.. method.Parameters.Where(MethodReader.IsVector)];
        if (method.ReturnsVoid ? vectors.Length != 2 || MethodReader.IsReadOnlyVector(vectors[1]) : vectors.Length != 1 || outputs != 1)
        {
            throw MethodReader.Refuse(method, attribute, $"declare it as 'void {method.Name}(ReadOnlySpan<double> x, Span<double> result)', and keep its other inputs in properties");
        }

        return Roles(method, attribute, new ParameterSpec("", "", ParameterRole.Outputs, outputs), hasStep);
    }

    // The first vector is the state, the second has the given role, and a double is a clock.
    private ParameterSpec[] Roles(IMethodSymbol method, string attribute, ParameterSpec second, bool hasStep)
    {
        IParameterSymbol state = method.Parameters.First(MethodReader.IsVector);
        HashSet<string> given = [];
        return [.. method.Parameters.Select(parameter =>
            parameter.Is(state) ? new ParameterSpec(parameter.Name, "", ParameterRole.Variables, states)
            : MethodReader.IsVector(parameter) ? second
            : Clock(parameter, hasStep) is { } clock && given.Add(clock) ? new ParameterSpec(clock, Node.Real, ParameterRole.Constant, 0)
            : throw MethodReader.Refuse(method, attribute, Advice(parameter, hasStep), parameter))];
    }

    // A lone double is the time whatever its name, unless the name says that a step was meant.
    private static string? Clock(IParameterSymbol parameter, bool hasStep) =>
        !parameter.Type.IsDouble() || parameter.RefKind is RefKind.Ref or RefKind.Out || parameter.HasExplicitDefaultValue && parameter.Name is not ("t" or "time") ? null
        : parameter.Name.ToLowerInvariant() switch
        {
            "dt" or "step" or "timestep" or "deltat" or "deltatime" => hasStep ? ModelSpec.Step : null,
            "t" or "time" => ModelSpec.Time,
            _ => hasStep ? null : ModelSpec.Time,
        };

    private static string Advice(IParameterSymbol parameter, bool hasStep) => hasStep
        ? $"besides its two spans it takes only 'double time' and 'double step' (or 't' and 'dt'); rename '{parameter.Name}', or make it a property"
        : $"besides its spans it takes only one double, the time, and a step only with [Dynamics(Discrete = true)]; make '{parameter.Name}' a property";
}
