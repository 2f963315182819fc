using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Creates structs and objects: constructors, initializers and <c>with</c>.</summary>
internal sealed class Constructors(
    Sources sources, Cursor cursor, Store store, Timeline timeline, Basics basics, Dependence dependence, CallStack stack, Flow flow,
    Failures failures, References references, Renderer renderer, PassThrough passThrough, Objects objects, Places places, Inliner inliner,
    Library library, IEvaluator evaluator)
{
    public Value Evaluate(IObjectCreationOperation creation) => creation.Constructor is null
        ? throw cursor.Unsupported(Constructs.Describe(creation))
        : Initialize(Create(stack.Frame.Types.Member(creation.Constructor), places.Arguments(creation.Arguments)), creation.Initializer);

    public Value Evaluate(ITypeParameterObjectCreationOperation creation) =>
        Parameterless(stack.TypeOf(creation)) is { } parameterless
            ? Initialize(Create(parameterless, []), creation.Initializer)
            : throw cursor.Unsupported("'new' on a type parameter of the model's own type");

    public Value Evaluate(IAnonymousObjectCreationOperation creation) => new Instance(
        creation.Type!,
        creation.Initializers.Cast<ISimpleAssignmentOperation>().ToDictionary(
            member => Field.Key(((IPropertyReferenceOperation)member.Target).Property),
            member => store.NewCell(evaluator.Evaluate(member.Value))),
        store.NewCell(Value.Null));

    public Value Evaluate(IWithOperation copy)
    {
        Value original = evaluator.Evaluate(copy.Operand);
        return Initialize(stack.TypeOf(copy).IsValueType ? original : flow.Each(original, Clone), copy.Initializer);
    }

    /// <summary>Runs a constructor on an object that exists already, as <c>: this(…)</c> and <c>: base(…)</c> do.</summary>
    public void Run(IMethodSymbol constructor, Place self, Value[] arguments)
    {
        INamedTypeSymbol type = constructor.ContainingType;
        if (type.SpecialType == SpecialType.System_Object || (type.IsValueType && constructor.IsImplicitlyDeclared))
        {
            return;
        }

        if (!sources.Has(type))
        {
            throw cursor.Error(Rules.NoSource, constructor);
        }

        var body = sources.Body(constructor) as IConstructorBodyOperation;
        SyntaxNode? declaration = sources.Declarations(constructor).FirstOrDefault();
        inliner.Enter(constructor, self, arguments, null, () =>
        {
            IOperation? initializer = (body?.Initializer as IExpressionStatementOperation)?.Operation ?? body?.Initializer;
            IMethodSymbol? chained = (initializer as IInvocationOperation)?.TargetMethod;
            if (chained is null || !chained.ContainingType.OriginalDefinition.Is(type.OriginalDefinition) || chained.IsImplicitlyDeclared)
            {
                InitializeFields(constructor, self, isPrimary: declaration is TypeDeclarationSyntax && !constructor.IsImplicitlyDeclared);
            }

            if (chained is not null)
            {
                evaluator.Evaluate(initializer!);
            }
            else if (!type.IsValueType)
            {
                Run(Parameterless(type.BaseType) ?? throw cursor.Unsupported("this base constructor"), self, []);
            }

            evaluator.Run(body?.BlockBody ?? body?.ExpressionBody);
        });
    }

    private static IMethodSymbol? Parameterless(ITypeSymbol? type) =>
        (type as INamedTypeSymbol)?.InstanceConstructors.FirstOrDefault(constructor => constructor.Parameters.IsEmpty);

    private static bool IsOwnCopyConstructor(IMethodSymbol constructor) =>
        constructor is { IsImplicitlyDeclared: false, Parameters: [var only] } && only.Type.Is(constructor.ContainingType);

    private Value Create(IMethodSymbol constructor, Value[] arguments)
    {
        INamedTypeSymbol type = constructor.ContainingType;
        if (type.IsValueType && constructor.IsImplicitlyDeclared)
        {
            return basics.Default(type);
        }

        return library.Call(constructor, null, arguments)
            ?? inliner.InlineOrPass(constructor, arguments, sources.Has(type) ? Inline : null, Pass)
            ?? throw cursor.Error(Rules.NoSource, constructor);

        Value Pass() => passThrough.Call(constructor, constructor, null, arguments, isVirtual: false);

        Value Inline()
        {
            Place self = store.Temporary(type.IsValueType ? basics.Default(type) : new Instance(type, [], store.NewCell(Value.Null)));
            Func<Code>? source = arguments.Any(dependence.Varies) ? null : passThrough.Recipe(constructor, arguments);
            int externals = timeline.Externals, serial = timeline.Serial;
            Run(constructor, self, arguments);
            if (source is not null && timeline.Externals != externals)
            {
                source = timeline.Serial == serial ? Until(timeline.LastEffect, source) : null;
            }

            if (self.Get() is not Instance instance)
            {
                return self.Get() is Struct made ? made with { Source = made.IsImmutable() ? source : null } : self.Get();
            }

            instance.Source = source is null ? null : renderer.WhileUnchanged(instance, source);
            return instance;
        }
    }

    // A constructor that looked outside the model gives the same again only if it made nothing there, and while nothing changes.
    private Func<Code> Until(Node? lastEffect, Func<Code> source) =>
        () => timeline.LastEffect == lastEffect ? source() : throw renderer.CannotPass();

    private void InitializeFields(IMethodSymbol constructor, Place self, bool isPrimary)
    {
        IReadOnlyList<IParameterSymbol> parameters = Sources.Definition(constructor).Parameters;
        foreach (IFieldSymbol field in Objects.FieldsOf(constructor.ContainingType))
        {
            if (sources.Initializer(field) is { } initializer)
            {
                objects.Member(self, field).Set(evaluator.Evaluate(initializer));
            }
            else if (isPrimary && sources.Declarations(field.Declared()).FirstOrDefault() is ParameterSyntax
                && parameters.FirstOrDefault(parameter => parameter.Name == field.Declared().Name) is { } positional)
            {
                objects.Member(self, field).Set(Current(positional));
            }
        }

        if (isPrimary && !constructor.ContainingType.IsRecord)
        {
            foreach (IParameterSymbol parameter in parameters)
            {
                objects.Member(self, constructor.Parameters[parameter.Ordinal]).Set(Current(parameter));
            }
        }

        Value Current(IParameterSymbol parameter) => references.Dereference(stack.Variable(parameter).Get()).Get();
    }

    private Value Clone(Value original)
    {
        if (original.Type is not INamedTypeSymbol type || original is Literal)
        {
            throw failures.Fail(Objects.NullReference);
        }

        if (original is Opaque && !type.IsSealed)
        {
            throw cursor.Error(Rules.UnknownTarget, "with");
        }

        if (type.AndBases().SelectMany(owner => owner.InstanceConstructors).Any(IsOwnCopyConstructor))
        {
            throw cursor.Unsupported("'with' on a record that has its own copy constructor");
        }

        Dictionary<string, Cell> cells = original is Instance instance && !instance.IsHandedOver
            ? instance.Cells.ToDictionary(pair => pair.Key, pair => store.NewCell(pair.Value.Value))
            : type.AndBases().SelectMany(Objects.FieldsOf).ToDictionary(Field.Key, field => store.NewCell(objects.Read(original, field)));
        return new Instance(type, cells, store.NewCell(Value.Null));
    }

    private Value Initialize(Value created, IObjectOrCollectionInitializerOperation? initializer)
    {
        if (initializer is null)
        {
            return created;
        }

        Place subject = store.Temporary(created);
        Initialize(subject, initializer);
        return subject.Get();
    }

    private void Initialize(Place subject, IObjectOrCollectionInitializerOperation initializer) =>
        stack.Frame.With(subject, Flow.Valued(() =>
    {
        foreach (IOperation member in initializer.Initializers)
        {
            if (member is IMemberInitializerOperation nested)
            {
                Initialize(places.Locate(nested.InitializedMember), nested.Initializer);
            }
            else
            {
                bool isAssignment = member is IAssignmentOperation;
                evaluator.Evaluate(isAssignment ? member : throw cursor.Unsupported("a collection other than an array or a span"));
            }
        }
    }));
}
