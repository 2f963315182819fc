namespace DaruffGen;

/// <summary>The occurrence at which a search ends.</summary>
/// <param name="Event">The place of the event among those of the model.</param>
/// <param name="Number">Which of its occurrences, counted from 1.</param>
internal readonly record struct Goal(int Event, int Number);
