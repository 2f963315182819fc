namespace DaruffGen.Examples;

/// <summary>The filters' errors, the orbit and the residuals of one try.</summary>
internal static class DeterminationPlots
{
    private const string Hours = "time (h)";

    private static readonly Ink[] StationInks = [Ink.Blue, Ink.Orange, Ink.Green, Ink.Purple, Ink.Black];

    // The UKF is dashed, since it often lies on DARUFF's curve.
    private static readonly (OrbitFilter Filter, Mark Mark, Ink Ink)[] Curves =
        [(OrbitFilter.Daruff, Mark.Line, Ink.Sky), (OrbitFilter.Ekf, Mark.Line, Ink.Orange), (OrbitFilter.Ukf, Mark.Dashed, Ink.Black)];

    public static Figure Of(Mission mission, Determination result)
    {
        FitResult fit = result.Fit!;
        Panel Residuals(string name, string unit, int cell) => ByStation(
            new Panel($"{name} residuals", Hours, $"measured − fitted ({unit})") { Legend = false },
            mission,
            fit,
            residual => (residual.Time / 3600, residual.Rejected ? double.NaN : Sighting.Cells(residual.Values)[cell]));

        return new Figure(
            "determine",
            3,
            Filters(new Panel("Filters against the fit", Hours, "distance (km)") { LogY = true }, result, inSigmas: false),
            Filters(new Panel("The same in their σ", Hours, "distance / σ") { LogY = true, Legend = false }, result, inSigmas: true),
            Orbit(mission, fit),
            Residuals("Range", "m", 0),
            Residuals("Azimuth", "°", 1),
            Residuals("Elevation", "°", 2));
    }

    private static Panel Filters(Panel panel, Determination result, bool inSigmas)
    {
        FitResult fit = result.Fit!;
        foreach ((OrbitFilter filter, Mark mark, Ink ink) in Curves)
        {
            Acquisition run = result.Filters[filter];
            IEnumerable<double> errors = run.Errors(fit).Select((error, i) => error / (inSigmas ? run.Sigmas[i] : 1000));
            panel.Add(filter.Label(), mark, ink, fit.Residuals.Select(residual => residual.Time / 3600).Zip(errors));
        }

        return panel;
    }

    private static Panel Orbit(Mission mission, FitResult fit)
    {
        const double Megametre = 1e6, Radius = Earth.Radius / Megametre;
        IEnumerable<double> turn = Enumerable.Range(0, 91).Select(step => step * Math.Tau / 90);
        var panel = new Panel("Where each station saw it", "x (1,000 km)", "y (1,000 km)") { EqualScales = true };
        panel.Line("Earth", Ink.Grey, turn.Select(angle => (Radius * Math.Cos(angle), Radius * Math.Sin(angle))));
        return ByStation(panel, mission, fit, residual => (residual.State[0] / Megametre, residual.State[1] / Megametre));
    }

    private static Panel ByStation(Panel panel, Mission mission, FitResult fit, Func<FitResidual, (double X, double Y)> place)
    {
        foreach ((int index, Station station) in mission.Stations.Index())
        {
            IEnumerable<FitResidual> own = fit.Residuals.Where((_, i) => mission.Sightings[i].Station == index);
            panel.Dots(station.Name, StationInks[index], own.Select(place).Where(point => double.IsFinite(point.Y)));
        }

        return panel;
    }
}
