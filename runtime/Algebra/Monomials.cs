namespace DaruffGen;

/// <summary>
/// The order of coefficients: by degree, then lexicographically with a monomial read as its sorted list of variables
/// (1, x, y, xx, xy, yy, xxx, ...). A lower order is a prefix of a higher one, and the products of a monomial with
/// its last variable and all later ones are adjacent, which the vector products rely on.
/// </summary>
internal sealed class Monomials
{
    public const int MaxVariables = 100;
    public const int MaxOrder = 30;
    public const int MaxLength = 10_000;
    public const int MaxProductTerms = 1_000_000;

    private readonly int[] starts;
    private readonly int[] times;
    private readonly byte[] exponents;

    public Monomials(int variables, int order)
    {
        (Variables, Order, Length) = (variables, order, (int)Count(variables, order));
        (Parent, Last, Degree) = (new int[Length], new int[Length], new int[Length]);
        starts = new int[order + 2];
        for (int degree = 0; degree <= order; degree++)
        {
            starts[degree + 1] = (int)Count(variables, degree);
        }

        exponents = new byte[Length * variables];
        times = new int[starts[order] * variables];
        for (int m = 0, next = 1; m < starts[order]; m++)
        {
            for (int v = Last[m]; v < variables; v++, next++)
            {
                (Parent[next], Last[next], Degree[next]) = (m, v, Degree[m] + 1);
                Array.Copy(exponents, m * variables, exponents, next * variables, variables);
                exponents[next * variables + v]++;
                times[m * variables + v] = next;
            }
        }

        for (int m = 1; m < starts[order]; m++)
        {
            for (int v = 0; v < Last[m]; v++)
            {
                times[m * variables + v] = Times(Times(Parent[m], v), Last[m]);
            }
        }
    }

    public int Variables { get; }

    public int Order { get; }

    public int Length { get; }

    /// <summary>Each monomial is its <see cref="Parent"/> times its <see cref="Last"/> variable.</summary>
    public int[] Parent { get; }

    public int[] Last { get; }

    public int[] Degree { get; }

    /// <summary>The number of monomials up to an order, as a double so that absurd sizes do not overflow.</summary>
    public static double Count(int variables, int order)
    {
        double count = 1;
        for (int k = 1; k <= order; k++)
        {
            count = count * (variables + k) / k;
        }

        return count;
    }

    /// <summary>Why an algebra of this size is not supported, or null when it is.</summary>
    public static string? Refusal(int variables, int order) =>
        variables is < 1 or > MaxVariables ? $"the number of variables must be from 1 to {MaxVariables}"
        : order is < 1 or > MaxOrder ? $"the order must be from 1 to {MaxOrder}"
        : Count(variables, order) > MaxLength ? $"a polynomial would have more than {MaxLength} coefficients"
        : Count(2 * variables, order) > MaxProductTerms ? $"a product would take more than {MaxProductTerms} multiplications"
        : null;

    /// <summary>The index of the first monomial of a degree, from 0 to <see cref="Order"/> + 1.</summary>
    public int Start(int degree) => starts[degree];

    public ReadOnlySpan<byte> Exponents(int monomial) => exponents.AsSpan(monomial * Variables, Variables);

    /// <summary>The value of each monomial at a point.</summary>
    public void Powers(ReadOnlySpan<double> point, Span<double> values)
    {
        values[0] = 1;
        for (int m = 1; m < Length; m++)
        {
            values[m] = values[Parent[m]] * point[Last[m]];
        }
    }

    /// <summary>The index of a monomial below the top degree times a variable.</summary>
    public int Times(int monomial, int variable) => times[monomial * Variables + variable];

    /// <summary>The index of the product of two monomials whose degrees add up to at most the order.</summary>
    public int Product(int left, int right)
    {
        for (; right != 0; right = Parent[right])
        {
            left = Times(left, Last[right]);
        }

        return left;
    }
}
