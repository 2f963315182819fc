namespace DaruffGen.Generator.Algebra;

/// <summary>
/// The variables that one vector covers. A row of coefficients holds a monomial times its last variable and all later
/// ones, so rows differ in length but all end at the final variable. Columns are therefore counted from the end, and a
/// vector that overhangs the start of its row spills into earlier coefficients, which are written afterwards.
/// </summary>
/// <param name="First">The variable in lane 0. It may be −1, which lands on the constant.</param>
internal readonly record struct Column(int First, int Width)
{
    public int End => First + Width;

    /// <summary>The columns from the last variable to the first, at most <paramref name="width"/> wide.</summary>
    public static List<Column> Cover(int variables, int width)
    {
        var columns = new List<Column>();
        for (int end = variables; end > 0; end -= width)
        {
            while (width > end + 1 || width / 2 >= end)
            {
                width /= 2;
            }

            columns.Add(new Column(end - width, width));
        }

        return columns;
    }

    /// <summary>The narrowest vector that still reaches back to <paramref name="variable"/>.</summary>
    public Column NarrowedTo(int variable) => Width / 2 >= End - variable ? new Column(First + Width / 2, Width / 2).NarrowedTo(variable) : this;

    /// <summary>The index of lane 0 in the row of a monomial.</summary>
    public int Offset(Monomials monomials, int row) => monomials.Times(row, monomials.Variables - 1) - (monomials.Variables - 1 - First);
}
