namespace DaruffGen.Generator.Algebra;

/// <summary>Source text for vectors of one width, where a width of 1 is a plain double.</summary>
internal readonly record struct VectorSyntax(int Width)
{
    public string Type => Width == 1 ? "double" : $"{Class}<double>";

    public string Class => Width == 1 ? "double" : $"Simd::Vector{64 * Width}";

    public static string Element(string polynomial, int index) => index == 0 ? polynomial : $"Jit::Unsafe.Add(ref {polynomial}, {index})";

    public string Load(string polynomial, int index) => Width == 1 ? Element(polynomial, index) : $"{Class}.LoadUnsafe(in {polynomial}, {index})";

    public string Broadcast(string value) => Width == 1 ? value : $"{Class}.Create({value})";

    public string Broadcast(string polynomial, int index) => Broadcast(Element(polynomial, index));

    public string Store(string value, string polynomial, int index) =>
        Width == 1 ? $"{Element(polynomial, index)} = {value};" : $"{Class}.StoreUnsafe({value}, ref {polynomial}, {index});";

    public string Fma(string a, string b, string addend) => $"{Class}.MultiplyAddEstimate({a}, {b}, {addend})";

    /// <summary>The value with zeros in the lanes that are not kept. Masking, unlike multiplying, also removes a NaN.</summary>
    public string Keep(string value, Func<int, bool> keep) =>
        Width == 1 ? value : $"({value} & {Class}.AsDouble({Class}.Create({string.Join(", ", Enumerable.Range(0, Width).Select(lane => keep(lane) ? "-1L" : "0L"))})))";
}
