namespace DaruffGen.Examples;

/// <summary>Attitudes straight from the directions of gravity and the field, for when there is no estimate to go on.</summary>
internal static class Alignment
{
    /// <summary>The angle between a vector and the vertical.</summary>
    public static double Tilt(Vector3 up) => Math.Atan2(double.Hypot(up.X, up.Y), up.Z);

    /// <summary>Tilts an attitude, by the least angle, until the force in the sensor's axes points up.</summary>
    public static Quaternion Level(Quaternion attitude, Vector3 force)
    {
        Vector3 up = attitude.Rotate(force), axis = new(up.Y, -up.X, 0);
        return force == default ? attitude : Quaternion.Exp(Tilt(up) * (axis.Length > 0 ? axis.Unit : new(1, 0, 0))) * attitude;
    }

    /// <summary>Turns an attitude about the vertical until the field in the sensor's axes points north.</summary>
    public static Quaternion FaceNorth(Quaternion attitude, Vector3 field)
    {
        Vector3 north = attitude.Rotate(field);
        return field == default ? attitude : Quaternion.Exp(new(0, 0, Math.Atan2(north.X, north.Y))) * attitude;
    }
}
