namespace DaruffGen.Examples;

/// <summary>An ordinary vector of doubles. The generator follows its operators into this source.</summary>
internal readonly record struct Vector3(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    public Vector3 Unit => this / Length;

    public static Vector3 operator +(Vector3 a, Vector3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vector3 operator -(Vector3 a, Vector3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vector3 operator *(double s, Vector3 a) => new(s * a.X, s * a.Y, s * a.Z);

    public static Vector3 operator /(Vector3 a, double s) => new(a.X / s, a.Y / s, a.Z / s);

    public static Vector3 From(ReadOnlySpan<double> values) => new(values[0], values[1], values[2]);

    public double Dot(Vector3 b) => X * b.X + Y * b.Y + Z * b.Z;

    public Vector3 Cross(Vector3 b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);

    public void CopyTo(Span<double> values) => (values[0], values[1], values[2]) = (X, Y, Z);

    /// <summary>The record's own would print <see cref="Unit"/>, and its unit in turn, without end.</summary>
    public override string ToString() => $"({X}, {Y}, {Z})";
}
