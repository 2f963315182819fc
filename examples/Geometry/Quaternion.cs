namespace DaruffGen.Examples;

/// <summary>A Hamilton quaternion with the vector part V and the scalar part W, stored scalar last.</summary>
internal readonly record struct Quaternion(Vector3 V, double W)
{
    public static Quaternion Identity => new(default, 1);

    public double Length => double.Hypot(V.Length, W);

    public Quaternion Unit => new(V / Length, W / Length);

    /// <summary>The opposite rotation.</summary>
    public Quaternion Inverse => new(-1 * V, W);

    /// <summary>The angle of the rotation, from 0 to π.</summary>
    public double Angle => 2 * Math.Atan2(V.Length, Math.Abs(W));

    public static Quaternion operator *(Quaternion a, Quaternion b) => new(a.W * b.V + b.W * a.V + a.V.Cross(b.V), a.W * b.W - a.V.Dot(b.V));

    public static Quaternion From(ReadOnlySpan<double> values) => new(Vector3.From(values), values[3]);

    /// <summary>The rotation about a vector, by its length in radians.</summary>
    public static Quaternion Exp(Vector3 rotation)
    {
        (double x, double y, double z, double w) = DaMath.RotationExp(rotation.X, rotation.Y, rotation.Z);
        return new(new(x, y, z), w);
    }

    /// <summary>q·u·q*, which is a rotation of u when q has length 1.</summary>
    public Vector3 Rotate(Vector3 u) => (W * W - V.Dot(V)) * u + 2 * V.Dot(u) * V + 2 * W * V.Cross(u);

    public void CopyTo(Span<double> values)
    {
        V.CopyTo(values);
        values[3] = W;
    }
}
