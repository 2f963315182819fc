namespace DaruffGen.Examples;

/// <summary>Harris and Priester's upper atmosphere: a table by height, with a bulge of warm air that follows the Sun.</summary>
/// <param name="heights">In m, rising.</param>
/// <param name="least">The density opposite the bulge, in kg/m³.</param>
/// <param name="most">The density in the bulge.</param>
internal sealed class Atmosphere(double[] heights, double[] least, double[] most)
{
    private const double BulgeLag = 30 * Earth.Degree;

    /// <summary>Zero above the table, and that of its first row below it.</summary>
    public double Density(Vector3 position, Vector3 pole, Vector3 sun)
    {
        double height = Math.Max(Earth.Height(position, pole), heights[0]);
        if (height >= heights[^1])
        {
            return 0;
        }

        int found = Array.BinarySearch(heights, height);
        int row = found < 0 ? ~found - 1 : found;
        double share = (height - heights[row]) / (heights[row + 1] - heights[row]);
        double night = least[row] * Math.Exp(share * Math.Log(least[row + 1] / least[row]));
        double day = most[row] * Math.Exp(share * Math.Log(most[row + 1] / most[row]));

        // The bulge falls off as the fourth power of the cosine of half the angle from its apex.
        Vector3 apex = Axes.Identity.TurnedAboutZ(BulgeLag).Outwards(sun.Unit);
        double cosSquared = (1 + position.Unit.Dot(apex)) / 2;
        return night + (day - night) * cosSquared * cosSquared;
    }
}
