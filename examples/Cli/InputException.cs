namespace DaruffGen.Examples;

/// <summary>A fault in the user's file or options. Its message is all that the user sees.</summary>
internal sealed class InputException(string message) : Exception(message);
