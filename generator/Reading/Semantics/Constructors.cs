using DaruffGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Creates structs and objects: constructors, initializers and <c>with</c>.</summary>
internal sealed class Constructors(Interpreter run)
{
    public Value Evaluate(IObjectCreationOperation creation) => creation.Constructor is null
        ? throw run.Cursor.Unsupported(Constructs.Describe(creation))
        : Initialize(Create(run.Frame.Types.Member(creation.Constructor), run.Calls.Arguments(creation.Arguments)), creation.Initializer);

    public Value Evaluate(ITypeParameterObjectCreationOperation creation) =>
        (run.TypeOf(creation) as INamedTypeSymbol)?.InstanceConstructors.FirstOrDefault(constructor => constructor.Parameters.IsEmpty) is { } parameterless
            ? Initialize(Create(parameterless, []), creation.Initializer)
            : throw run.Cursor.Unsupported("'new' on a type parameter of the model's own type");

    public Value Evaluate(IAnonymousObjectCreationOperation creation) => new Instance(
        creation.Type!,
        creation.Initializers.Cast<ISimpleAssignmentOperation>().ToDictionary(
            member => Objects.Key(((IPropertyReferenceOperation)member.Target).Property), member => run.Store.NewCell(run.Evaluate(member.Value))),
        run.Store.NewCell(Value.Null));

    public Value Evaluate(IWithOperation copy)
    {
        Value original = run.Evaluate(copy.Operand);
        return Initialize(run.TypeOf(copy).IsValueType ? original : run.Flow.Each(original, Clone), copy.Initializer);
    }

    /// <summary>Runs a constructor on an object that exists already, as <c>: this(…)</c> and <c>: base(…)</c> do.</summary>
    public void Run(IMethodSymbol constructor, Place self, Value[] arguments)
    {
        INamedTypeSymbol type = constructor.ContainingType;
        if (type.SpecialType == SpecialType.System_Object || (type.IsValueType && constructor.IsImplicitlyDeclared))
        {
            return;
        }

        if (!run.Sources.Has(type))
        {
            throw run.Cursor.Error(Rules.NoSource, constructor);
        }

        var body = run.Sources.Body(constructor) as IConstructorBodyOperation;
        SyntaxNode? declaration = run.Sources.Declarations(constructor).FirstOrDefault();
        run.Calls.Enter(constructor, self, arguments, null, () =>
        {
            IMethodSymbol? chained = ((body?.Initializer as IExpressionStatementOperation)?.Operation as IInvocationOperation ?? body?.Initializer as IInvocationOperation)?.TargetMethod;
            if (chained is null || !chained.ContainingType.OriginalDefinition.Is(type.OriginalDefinition) || chained.IsImplicitlyDeclared)
            {
                InitializeFields(constructor, self, isPrimary: declaration is TypeDeclarationSyntax && !constructor.IsImplicitlyDeclared);
            }

            if (chained is not null)
            {
                run.Evaluate((body!.Initializer as IExpressionStatementOperation)?.Operation ?? body.Initializer!);
            }
            else if (!type.IsValueType)
            {
                Run(type.BaseType!.InstanceConstructors.FirstOrDefault(other => other.Parameters.IsEmpty) ?? throw run.Cursor.Unsupported("this base constructor"), self, []);
            }

            run.Statements.Run(body?.BlockBody ?? body?.ExpressionBody);
        });
    }

    private Value Create(IMethodSymbol constructor, Value[] arguments)
    {
        INamedTypeSymbol type = constructor.ContainingType;
        if (type.IsValueType && constructor.IsImplicitlyDeclared)
        {
            return run.Default(type);
        }

        return run.Library.Call(constructor, null, arguments)
            ?? run.Calls.InlineOrPass(constructor, arguments, run.Sources.Has(type) ? Inline : null, () => run.PassThrough.Call(constructor, constructor, null, arguments, false))
            ?? throw run.Cursor.Error(Rules.NoSource, constructor);

        Value Inline()
        {
            Place self = run.Store.Temporary(type.IsValueType ? run.Default(type) : new Instance(type, [], run.Store.NewCell(Value.Null)));
            Func<string>? source = arguments.Any(run.Varies) ? null : run.PassThrough.Recipe(constructor, arguments);
            (int externals, Graph.Node? moment) = (run.Timeline.Externals, run.Timeline.LastEffect);
            Run(constructor, self, arguments);
            source = source is null || run.Timeline.Externals == externals ? source : Until(moment, source);
            if (self.Get() is not Instance instance)
            {
                return self.Get() is Struct made ? made with { Source = ReadOnlyFields.IsImmutable(made) ? source : null } : self.Get();
            }

            instance.Source = source is null ? null : run.Renderer.WhileUnchanged(instance, source);
            return instance;
        }
    }

    // A constructor that looked outside the model gives the same again only while nothing there has changed.
    private Func<string> Until(Graph.Node? lastEffect, Func<string> source) =>
        () => run.Timeline.LastEffect == lastEffect ? source() : throw run.Renderer.CannotPass();

    private void InitializeFields(IMethodSymbol constructor, Place self, bool isPrimary)
    {
        IReadOnlyList<IParameterSymbol> parameters = Sources.Definition(constructor).Parameters;
        foreach (IFieldSymbol field in Objects.FieldsOf(constructor.ContainingType))
        {
            if (run.Sources.Initializer(field) is { } initializer)
            {
                run.Objects.Member(self, field).Set(run.Evaluate(initializer));
            }
            else if (isPrimary && run.Sources.Declarations(field.Declared()).FirstOrDefault() is ParameterSyntax
                && parameters.FirstOrDefault(parameter => parameter.Name == field.Declared().Name) is { } positional)
            {
                run.Objects.Member(self, field).Set(Current(positional));
            }
        }

        if (isPrimary && !constructor.ContainingType.IsRecord)
        {
            foreach (IParameterSymbol parameter in parameters)
            {
                run.Objects.Member(self, constructor.Parameters[parameter.Ordinal]).Set(Current(parameter));
            }
        }

        Value Current(IParameterSymbol parameter) => run.Places.Dereference(run.Places.Variable(parameter).Get()).Get();
    }

    private Value Clone(Value original)
    {
        if (original.Type is not INamedTypeSymbol type || original is Literal)
        {
            throw run.Failures.Fail(Objects.NullReference);
        }

        if (original is Opaque && !type.IsSealed)
        {
            throw run.Cursor.Error(Rules.UnknownTarget, "with");
        }

        if (type.AndBases().SelectMany(owner => owner.InstanceConstructors).Any(other => other is { IsImplicitlyDeclared: false, Parameters: [var only] } && only.Type.Is(other.ContainingType)))
        {
            throw run.Cursor.Unsupported("'with' on a record that has its own copy constructor");
        }

        Dictionary<string, Cell> cells = original is Instance instance && !Handover.IsHandedOver(instance)
            ? instance.Cells.ToDictionary(pair => pair.Key, pair => run.Store.NewCell(pair.Value.Value))
            : type.AndBases().SelectMany(Objects.FieldsOf).ToDictionary(Objects.Key, field => run.Store.NewCell(run.Objects.Read(original, field)));
        return new Instance(type, cells, run.Store.NewCell(Value.Null));
    }

    private Value Initialize(Value created, IObjectOrCollectionInitializerOperation? initializer)
    {
        if (initializer is null)
        {
            return created;
        }

        Place subject = run.Store.Temporary(created);
        Initialize(subject, initializer);
        return subject.Get();
    }

    private void Initialize(Place subject, IObjectOrCollectionInitializerOperation initializer) => run.Frame.With(subject, Flow.Valued(() =>
    {
        foreach (IOperation member in initializer.Initializers)
        {
            if (member is IMemberInitializerOperation nested)
            {
                Initialize(run.Places.Locate(nested.InitializedMember), nested.Initializer);
            }
            else
            {
                run.Evaluate(member is IAssignmentOperation ? member : throw run.Cursor.Unsupported("a collection other than an array or a span"));
            }
        }
    }));
}
