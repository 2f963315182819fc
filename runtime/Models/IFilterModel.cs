using System.ComponentModel;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>A model that filters can run. The generator implements this on each <see cref="FilterModelAttribute"/> class.</summary>
public interface IFilterModel
{
    /// <summary>The generated kernels, bound to this instance.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    ModelDescription Describe();
}
