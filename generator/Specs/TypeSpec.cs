namespace DaruffGen.Generator.Specs;

/// <summary>A partial type that generated code is added to. All names are escaped for use in source.</summary>
/// <param name="Namespace">Empty for the global namespace.</param>
/// <param name="Declarations">From the outermost type to this one, such as "partial class Outer&lt;T&gt;".</param>
/// <param name="Name">The name with its type parameters, such as "Inner&lt;U&gt;".</param>
/// <param name="FullName">The name from <c>global::</c> on.</param>
/// <param name="TakenNames">Type parameters in scope and members of the type, which generated names must avoid.</param>
internal sealed record TypeSpec(
    string Namespace, EquatableArray<string> Declarations, string Name, string FullName, EquatableArray<string> TakenNames);
