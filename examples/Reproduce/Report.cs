using System.Net;
using System.Text;

namespace DaruffGen.Examples;

/// <summary>One HTML page that holds its own pictures and their numbers.</summary>
internal static class Report
{
    private const string Style = """
        body { font: 16px/1.5 system-ui, sans-serif; color: #1b1f24; background: #fff; max-width: 72rem; margin: 0 auto; padding: 1rem 1.25rem 4rem; }
        h2 { margin-top: 3rem; padding-top: 1rem; border-top: 1px solid #d0d7de; }
        p { max-width: 52rem; }
        a { color: #0061a0; }
        .scroll { overflow-x: auto; margin: 1rem 0; }
        table { border-collapse: collapse; font-size: 0.92rem; font-variant-numeric: tabular-nums; }
        th, td { text-align: left; vertical-align: top; padding: 0.35rem 0.75rem; border-bottom: 1px solid #d0d7de; }
        th { background: #f3f5f7; }
        .holds, .differs { font-weight: 600; }
        .holds { color: #00694b; }
        .differs { color: #b03a00; }
        figure { margin: 1.5rem 0; }
        figcaption, small { font-size: 0.85rem; font-weight: normal; color: #57606a; }
        img { max-width: 100%; }
        """;

    /// <summary>Saves the findings' figures in <paramref name="output"/> and returns the page.</summary>
    public static string Render(IReadOnlyList<Finding> findings, string conditions, OutputFolder output) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <link rel="icon" href="data:,">
        <title>DaruffGen: the paper's results, reproduced</title>
        <style>
        {Style}
        </style>
        </head>
        <body>
        <h1>The paper's results, reproduced</h1>
        <p>S. Servadio, <cite>Dynamical Update Maps for Particle Flow with Differential Algebra</cite>, arXiv:2505.01598, run with DaruffGen.
        The claims are in our words, and the tests that judge them are ours.</p>
        <p>{Encode(conditions)}</p>
        {Grid(["Result", "Claim", "Measured", "Verdict"], findings.SelectMany((finding, i) => finding.Claims.Select(claim => $"""<td><a href="#result-{i + 1}">{i + 1}</a></td>{Cells(finding, claim)}""")))}
        {string.Concat(findings.Select((finding, i) => Section(i + 1, finding, output)))}
        </body>
        </html>

        """;

    private static string Section(int number, Finding finding, OutputFolder output) => $"""
        <h2 id="result-{number}">{number}. {Encode(finding.Title)}</h2>
        <p>{Encode(finding.Method)}</p>
        {Grid(["Claim", "Measured", "Verdict"], finding.Claims.Select(claim => Cells(finding, claim)))}
        {string.Concat(finding.Figures.Select(figure => Picture(figure, output)))}
        {(finding.Table is Table table ? Grid(table.Columns, table.Rows.Select(row => string.Concat(row.Select(cell => $"<td>{Encode(cell)}</td>")))) : "")}

        """;

    private static string Cells(Finding finding, Claim claim) =>
        $"<td>{(finding.BeyondPaper ? "<small>Beyond the paper:</small> " : "")}{Encode(claim.Statement)}</td><td>{Encode(claim.Measured)}</td>"
        + $"""<td class="{claim.Verdict}">{claim.Verdict}{(claim.Test is null ? "" : $"<br><small>test: {Encode(claim.Test)}</small>")}</td>""";

    private static string Grid(string[] columns, IEnumerable<string> rows) =>
        $"""<div class="scroll"><table><tr>{string.Concat(columns.Select(column => $"<th>{Encode(column)}</th>"))}</tr>{string.Concat(rows.Select(row => $"\n<tr>{row}</tr>"))}</table></div>""";

    private static string Picture(Figure figure, OutputFolder output)
    {
        string image = figure.Save(output) is byte[] png
            ? $"""<img alt="{Encode(figure.Description)}" src="data:image/png;base64,{Convert.ToBase64String(png)}">"""
            : "<p>This machine could not draw the picture.</p>";
        string table = Convert.ToBase64String(Encoding.UTF8.GetBytes(figure.ToCsv()));
        return $"""<figure>{image}<figcaption><a download="{figure.CsvName}" href="data:text/csv;base64,{table}">{figure.CsvName}</a></figcaption></figure>""";
    }

    private static string Encode(string text) => WebUtility.HtmlEncode(text);
}
