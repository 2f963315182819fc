namespace DaruffGen.Generator.Specs;

/// <summary>A <c>[Taylor]</c> method. Its externals may use <c>this</c> and the constant parameters by name.</summary>
/// <param name="Modifiers">Accessibility and, where it applies, <c>static</c>.</param>
/// <param name="Name">Not escaped.</param>
/// <param name="Overload">Counts the earlier <c>[Taylor]</c> methods of this name in the type.</param>
/// <param name="Returns">Whether the method returns a double, which is then output 0.</param>
/// <param name="Translation">Inputs and outputs are numbered in the order of the parameters.</param>
internal sealed record TaylorSpec(
    TypeSpec Type, string Modifiers, string Name, int Overload, EquatableArray<ParameterSpec> Parameters, bool Returns, int Order, Translation Translation);

internal enum ParameterRole
{
    /// <summary>A double that is one variable.</summary>
    Variable,

    /// <summary>A span or array of variables.</summary>
    Variables,

    /// <summary>An <c>out double</c> that is one output.</summary>
    Output,

    /// <summary>A span or array of outputs.</summary>
    Outputs,

    /// <summary>A value of any type that is passed through.</summary>
    Constant,

    /// <summary>A span or array of plain numbers of a known length.</summary>
    Constants,
}

/// <param name="Name">Escaped for use in source.</param>
/// <param name="Type">Fully qualified.</param>
/// <param name="Length">The number of variables or outputs that it holds.</param>
/// <param name="Default">The source of its default value, or null.</param>
internal sealed record ParameterSpec(string Name, string Type, ParameterRole Role, int Length, string? Default = null);
