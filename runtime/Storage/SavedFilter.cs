using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>What is saved of a filter, or is to be filled from a saved one.</summary>
/// <param name="Instance">The model.</param>
/// <param name="Model">Its description.</param>
/// <param name="Estimate">The present estimate.</param>
/// <param name="History">The calls that the filter keeps.</param>
internal sealed record SavedFilter(IFilterModel Instance, ModelDescription Model, Estimate Estimate, List<PastCall> History);
