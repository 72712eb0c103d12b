using System.Net;
using System.Text;
using ArzCoSim.Reports.Figures;
using ArzCoSim.Studies;

namespace ArzCoSim.Reports.Pages;

/// <summary>Builds report.html, which needs nothing beside it, and figures/. All text is escaped on its way in.</summary>
internal sealed class Page
{
    private readonly StringBuilder body = new();
    private readonly string folder,
        title;

    public Page(string folder, string title, Findings findings)
    {
        (this.folder, this.title) = (folder, title);
        Element("h1", title);
        if (findings.Setting.Length > 0)
        {
            Element("p", findings.Setting, "setting");
        }

        AddSentences(findings.Sentences);
        findings.Tables.ForEach(Add);
        AddWarnings(findings.Warnings);
    }

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    public void AddSentences(List<string> sentences)
    {
        foreach ((int i, string sentence) in sentences.Index())
        {
            string[] parts = sentence.Split('\n', 2);
            Element("p", parts[0], i == 0 || parts.Length > 1 ? "answer" : null);
            if (parts is [_, { Length: > 0 } details])
            {
                Element("p", details, "details");
            }
        }
    }

    public void AddWarnings(List<string> warnings) => warnings.ForEach(warning => Element("p", warning, "warning"));

    public void Heading(string text) => Element("h2", text);

    public void Paragraph(string text) => Element("p", text);

    public void Code(string text) => Element("pre", text);

    /// <summary>Adds HTML of our own making.</summary>
    public void Markup(string html) => body.Append(html).Append('\n');

    public void Add(FindingTable table) =>
        Markup(
            $"<div class=\"scroll\"><table><thead>{Row("th", table.Header)}</thead><tbody>{string.Concat(table.Rows.Select(row => Row("td", row)))}</tbody></table></div>"
        );

    public void Add(Figure figure)
    {
        if (figure.Panels.Count == 0)
        {
            return;
        }

        string path = Path.Combine(
            Directory.CreateDirectory(Path.Combine(folder, ResultFolder.Figures)).FullName,
            figure.Name
        );
        byte[] png = figure.Png();
        ResultFolder.WriteAtomically(path + ".png", png);
        ResultFolder.WriteAtomically(path + ".svg", Encoding.UTF8.GetBytes(figure.Svg()));
        Markup(
            $"<figure><picture><source media=\"screen and (max-width: 40rem)\" srcset=\"{Inline(figure.ForAPhone.Png())}\">"
                + $"<img style=\"max-width: {figure.Width}px\" alt=\"{Escape(figure.Caption)}\" src=\"{Inline(png)}\"></picture>"
                + $"<figcaption>{Escape(figure.Caption)} <span class=\"file\">{ResultFolder.Figures}/{figure.Name}.png, .svg</span></figcaption></figure>"
        );
        figure.Panels.ToList().ForEach(panel => panel.Dispose());
    }

    public string Save()
    {
        string path = Path.Combine(folder, ResultFolder.Report);
        ResultFolder.WriteAtomically(
            path,
            Encoding.UTF8.GetBytes(
                $"""
                <!DOCTYPE html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
                <link rel="icon" href="data:,">
                <title>{Escape(title)}</title>
                <style>{Resource("report.css")}</style>
                </head>
                <body>
                {body}<footer>ArzCoSim {StoredJson.ProductVersion}</footer>
                </body>
                </html>

                """
            )
        );
        return path;
    }

    private static string Inline(byte[] png) => $"data:image/png;base64,{Convert.ToBase64String(png)}";

    private static string Row(string tag, string[] cells) =>
        $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Escape(cell)}</{tag}>"))}</tr>";

    private void Element(string tag, string text, string? style = null) =>
        Markup($"<{tag}{(style is null ? "" : $" class=\"{style}\"")}>{Escape(text)}</{tag}>");
}
