namespace DaruffGen.Examples;

/// <summary>The unit vectors of one frame, as seen in another.</summary>
internal readonly record struct Axes(Vector3 X, Vector3 Y, Vector3 Z)
{
    public static Axes Identity => new(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1));

    /// <summary>The components of an outer vector on these axes.</summary>
    public Vector3 Inwards(Vector3 outer) => new(X.Dot(outer), Y.Dot(outer), Z.Dot(outer));

    /// <summary>The outer vector that has these components.</summary>
    public Vector3 Outwards(Vector3 inner) => inner.X * X + inner.Y * Y + inner.Z * Z;

    public Axes TurnedAboutX(double angle)
    {
        (double sin, double cos) = Math.SinCos(angle);
        return new(X, cos * Y + sin * Z, cos * Z - sin * Y);
    }

    public Axes TurnedAboutY(double angle)
    {
        (double sin, double cos) = Math.SinCos(angle);
        return new(cos * X - sin * Z, Y, cos * Z + sin * X);
    }

    public Axes TurnedAboutZ(double angle)
    {
        (double sin, double cos) = Math.SinCos(angle);
        return new(cos * X + sin * Y, cos * Y - sin * X, Z);
    }
}
