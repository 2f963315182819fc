using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Diagnostics;

/// <summary>Every diagnostic of the generator. An ID is never reused; docs/diagnostics.md shows the fix for each.</summary>
internal static class Rules
{
    private const string Category = "DaruffGen";

    public static readonly DiagnosticDescriptor NotExtensible = new(
        "DG001", "The type cannot receive generated code",
        "Generated code cannot be added to '{0}': {1}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Size = new(
        "DG002", "The size is not supported",
        "{0} variables at order {1} are not supported: {2}; change {3} in the attribute", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Signature = new(
        "DG003", "The signature does not fit the attribute",
        "'{0}' cannot be a [{1}] method: {2}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor AttributeArgument = new(
        "DG004", "An attribute argument is missing or wrong",
        "{0}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NameClash = new(
        "DG005", "A name clashes with generated code",
        "'{0}' clashes with {1}; rename it", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor OutsideModel = new(
        "DG006", "The attribute has no effect outside a filter model",
        "[{0}] has no effect here; add [FilterModel] to '{1}' or move the method into a class that has it", Category, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor Unsupported = new(
        "DG007", "The construct cannot be translated",
        "A model cannot use {0}; rewrite it, or move it to a method whose arguments do not depend on the state", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NoSource = new(
        "DG010", "The state is passed to code without source",
        "'{0}' receives a value that depends on the state, but its source is out of reach; write the formula in the model, "
        + "give its derivatives with DaMath.Supplied, or add [assembly: ShareWithModels] to its library",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor UnknownTarget = new(
        "DG011", "The method to call is chosen at run time",
        "Which code '{0}' runs is known only at run time, and none of it has source; use an interface that this project implements, "
        + "or give its derivatives with DaMath.Supplied",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor SideEffect = new(
        "DG012", "A model cannot have side effects",
        "{0}, and a model must depend on its inputs alone; use a local, or do this outside the model and keep the result in a property",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Precision = new(
        "DG013", "The state is computed in a type other than double",
        "A value of type '{0}' depends on the state; use double", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor AlwaysFails = new(
        "DG014", "The model always fails",
        "This fails for every input: {0}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor TooLarge = new(
        "DG016", "The model is nested too deeply",
        "Reading the model takes more than {0}; split its longest expression or chain of calls",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Inaccessible = new(
        "DG017", "Generated code cannot reach a member",
        "Generated code in '{1}' needs '{0}' at run time and cannot reach it; make it internal or public", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Equality = new(
        "DG018", "An equality test on the state loses derivatives",
        "This equality test depends on the state: where it holds, the derivatives may come from the special case alone; "
        + "use a form that is smooth there (such as DaMath.Sinc), or a series inside a threshold",
        Category, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor UnwrittenOutput = new(
        "DG019", "An output is never written",
        "'{0}' is never written, so it is zero; assign it, or correct the size in the attribute", Category, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor InternalError = new(
        "DG021", "The generator failed",
        "DaruffGen failed on '{0}', which is a bug; please report it with the model: {1}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Unsettled = new(
        "DG022", "The derivatives of a loop may not have settled",
        "'{0}' seems to iterate to a tolerance, but cannot be kept turning until its derivatives converge too; "
        + "give the loop a fixed count, or mend this: {1}",
        Category, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor NoiseIndex = new(
        "DG023", "The process noise has no such state",
        "The process noise has no state {0}; give a row and a column from 0 to {1}", Category, DiagnosticSeverity.Warning, true);
}
