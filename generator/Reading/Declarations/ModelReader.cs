using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;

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
            noise is null ? null : context.Guarded(noise, new NoiseReader(noise, states, isDiscrete, context).Read),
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
        ArgumentList arguments = ReadArguments(method, Measurement, new FlowArguments(outputs).Count);
        ParameterSpec[] parameters = Parameters(method, Measurement, outputs, hasStep: false, arguments);
        Translation translation = new Translator(method, context).Translate(Measurement, parameters, expectsAllOutputs: true);
        return new MeasurementSpec(method.Name, angles, quaternions, translation, arguments);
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
        ArgumentList arguments = ReadArguments(method, Likelihood, first: size);
        ParameterSpec[] parameters = Roles(method, Likelihood, reading, hasStep: false, arguments);
        Translation translation = new Translator(method, context).Translate(Likelihood, parameters, expectsAllOutputs: true);
        return new LikelihoodSpec(method.Name, size, translation, arguments);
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

    private ArgumentList ReadArguments(IMethodSymbol method, string attribute, int first)
    {
        ArgumentList arguments = new ArgumentReader(method, attribute, context.Compilation).Read(first);
        if (arguments.Items.Count > 0)
        {
            string generated = $"the class that [{attribute}] generates for '{method.Name}'";
            TypeReader.RequireFree(type, member => member.Name == method.Name + "Sensors", generated);
        }

        return arguments;
    }

    private ParameterSpec[] Parameters(IMethodSymbol method, string attribute, int outputs, bool hasStep, ArgumentList? arguments = null)
    {
        MethodReader.RequireOrdinary(method, attribute);
        IParameterSymbol[] vectors = [.. method.Parameters.Where(MethodReader.IsVector)];
        if (method.ReturnsVoid ? vectors.Length != 2 || MethodReader.IsReadOnlyVector(vectors[1]) : vectors.Length != 1 || outputs != 1)
        {
            throw MethodReader.Refuse(method, attribute, $"declare it as 'void {method.Name}(ReadOnlySpan<double> x, Span<double> result)', and keep its other inputs in properties");
        }

        return Roles(method, attribute, new ParameterSpec("", "", ParameterRole.Outputs, outputs), hasStep, arguments);
    }

    // The first vector is the state, the second has the given role, and what is no argument of a sensor is a clock.
    private ParameterSpec[] Roles(IMethodSymbol method, string attribute, ParameterSpec second, bool hasStep, ArgumentList? arguments)
    {
        IParameterSymbol state = method.Parameters.First(MethodReader.IsVector);
        HashSet<string> given = [];
        return [.. method.Parameters.Select(parameter =>
            parameter.Is(state) ? new ParameterSpec(parameter.Name, "", ParameterRole.Variables, states)
            : MethodReader.IsVector(parameter) ? second
            : arguments?.Items.FirstOrDefault(argument => argument.Name == parameter.EscapedName()) is { } argument
                ? new ParameterSpec(argument.Local, argument.Type, ParameterRole.Constant, 0)
            : Clocks.Of(parameter, hasStep) is { } clock && given.Add(clock)
                ? new ParameterSpec(clock, Node.Real, ParameterRole.Constant, 0)
            : throw MethodReader.Refuse(method, attribute, Clocks.Advice(parameter, hasStep), parameter))];
    }
}
