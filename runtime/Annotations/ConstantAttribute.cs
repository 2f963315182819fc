namespace DaruffGen;

/// <summary>Marks a parameter of a <see cref="TaylorAttribute"/> method that is a plain number, not a variable.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class ConstantAttribute : Attribute;
