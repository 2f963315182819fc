namespace DaruffGen;

/// <summary>
/// Stores source in a class library's assembly, so that models in the projects that use the library can pass the state to its code.
/// On the assembly it stores every type. On a type it stores that type, the types around it, and the types of the library that they use.
/// </summary>
/// <remarks>Anyone who has the assembly can read the stored source. Comments and inactive <c>#if</c> branches are left out.</remarks>
[AttributeUsage(
    AttributeTargets.Assembly | AttributeTargets.Class | AttributeTargets.Struct | AttributeTargets.Interface, Inherited = false)]
public sealed class ShareWithModelsAttribute : Attribute;
