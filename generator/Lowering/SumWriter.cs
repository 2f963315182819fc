using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Lowering;

/// <summary>Turns pending sums into instructions. Terms are added in the user's order, and each run of products is one fused call.</summary>
internal sealed class SumWriter(GraphBuilder graph, List<Instruction> instructions, Func<string, Polynomial> create)
{
    private readonly Dictionary<string, Polynomial> computed = [];

    /// <summary>The polynomial that holds a sum, computing it unless an equal sum has been.</summary>
    public Polynomial Write(List<Summand> sum, string name = "")
    {
        if (sum is [{ IsLinear: true, Negated: false } only] && only.Factor.Is(1))
        {
            return only.Left!;
        }

        string key = string.Join(" ", sum.Select(term => $"{(term.Negated ? '-' : '+')}{term.Factor.Id},{term.Left?.Name},{term.Right?.Name}"));
        return computed.TryGetValue(key, out Polynomial? known) ? known : computed[key] = Compute(Group(sum), name);
    }

    /// <summary>A polynomial that holds a sum and is shared with no other, so that it may be changed.</summary>
    public Polynomial WriteOwn(List<Summand> sum, string name) => Compute(Group(sum), name);

    private static List<List<Summand>> Group(List<Summand> sum)
    {
        var groups = new List<List<Summand>>();
        foreach (Summand term in sum)
        {
            if (!(term.IsProduct && groups.Count > 0 && groups[^1][0] is { IsProduct: true } first && first.Factor == term.Factor))
            {
                groups.Add([]);
            }

            groups[^1].Add(term);
        }

        // Adding commutes, so a leading number can follow the first polynomial.
        if (groups.Count > 1 && groups[0][0].Left is null)
        {
            (groups[0], groups[1]) = (groups[1], groups[0]);
        }

        return groups;
    }

    private Node Signed(Summand term) => term.Negated ? graph.Negate(term.Factor) : term.Factor;

    private Polynomial Compute(List<List<Summand>> groups, string name)
    {
        Polynomial result = create(name);
        Summand first = groups[0][0];
        Summand? waiting = first.IsLinear ? first : null;
        if (first.IsProduct)
        {
            WriteProducts(result, groups[0]);
        }
        else if (first.Left is null)
        {
            instructions.Add(new(result, "w.Set({0}, {1});", [Signed(first)], "{0} = {1}"));
        }

        void Flush()
        {
            if (waiting is { } term)
            {
                instructions.Add(new(result, "w.Scale({0}, {1}, {2});", [Signed(term), term.Left!], "{0} = {1} {2}"));
            }
        }

        foreach (List<Summand> group in groups.Skip(1))
        {
            Summand term = group[0].IsProduct ? new(graph.Constant(1), false, WriteProducts(create(""), group)) : group[0];
            if (term.Left is null)
            {
                Flush();
                instructions.Add(new(result, term.Negated ? "w[{0}] -= {1};" : "w[{0}] += {1};", [term.Factor]));
            }
            else
            {
                Summand sofar = waiting ?? new(graph.Constant(1), false, result);
                instructions.Add(new(
                    result, "w.Add({0}, {1}, {2}, {3}, {4});", [Signed(sofar), sofar.Left!, Signed(term), term.Left], "{0} = {1} {2} + {3} {4}"));
            }

            waiting = null;
        }

        Flush();
        return result;
    }

    private Polynomial WriteProducts(Polynomial result, List<Summand> products)
    {
        if (products is [{ Negated: false } only] && only.Factor.Is(1))
        {
            instructions.Add(new(result, "w.Multiply({0}, {1}, {2});", [only.Left!, only.Right!], "{0} = {1} {2}"));
            return result;
        }

        bool flipped = products[0].Negated;
        bool[] minus = [.. products.Select(term => term.Negated != flipped)];
        string pairs = string.Join(", ", products.Select((_, i) => $"{{{2 * i + 2}}}, {{{2 * i + 3}}}"));
        string formula = string.Concat(products.Select((_, i) => $"{(minus[i] ? " - " : i > 0 ? " + " : "")}{{{2 * i + 2}}} {{{2 * i + 3}}}"));
        string subtracted = minus.Contains(true) ? $", subtracted: 0b{string.Concat(minus.Select(bit => bit ? 1 : 0).Reverse())}" : "";
        Node scale = Signed(products[0]);
        instructions.Add(new(
            result,
            $"w.Products({{0}}, {{1}}, [{pairs}]{subtracted});",
            [scale, .. products.SelectMany(term => new object[] { term.Left!, term.Right! })],
            scale.Is(1) ? $"{{0}} = {formula}" : $"{{0}} = {{1}} ({formula})"));
        return result;
    }
}
