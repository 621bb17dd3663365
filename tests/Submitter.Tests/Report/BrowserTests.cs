using System.Diagnostics;
using System.Net;
using System.Text.Json;
using Eksq.Submitter.Tests.Results;

namespace Eksq.Submitter.Tests.Report;

/// <summary>Lays reports out in headless Chromium, found on PATH or named by EKSQ_CHROMIUM.</summary>
public sealed class BrowserTests
{
    // Each report is shown unchanged in a frame, from outside which this script measures it.
    private const string Inspector = """
        <pre id="result"></pre>
        <script>
        function inspect(page) {
          const faults = [], view = page.documentElement;
          if (page.querySelector('script, img, link, iframe')) faults.push('an element that runs or fetches something');
          if (view.scrollWidth > view.clientWidth) faults.push('the page scrolls sideways');
          const ids = [...page.querySelectorAll('[id]')].map(part => part.id);
          if (new Set(ids).size < ids.length) faults.push('an id is used twice');

          // Figures are laid out for the widths of Arial, in which this text takes 178 pixels.
          const ruler = document.createElement('canvas').getContext('2d');
          ruler.font = '40px Arial, Helvetica, "Liberation Sans", sans-serif';
          const hasArial = Math.abs(ruler.measureText('00000000').width - 178) < 3;

          const figures = [...page.querySelectorAll('figure > svg')];
          for (const svg of figures) {
            const name = svg.parentNode.id, frame = svg.getBoundingClientRect();
            if (frame.width < 300 || frame.height < 60) faults.push(name + ' has collapsed');
            if (/NaN|Infinity|∞/.test(svg.innerHTML)) faults.push(name + ' has a coordinate that is no number');
            for (const part of svg.querySelectorAll('[clip-path]'))
              if (!svg.querySelector(part.getAttribute('clip-path').slice(4, -1))) faults.push(name + ' lacks a clip path');

            const texts = hasArial ? [...svg.querySelectorAll('text')].filter(text => text.textContent.trim()) : [];
            const boxes = texts.map(text => text.getBoundingClientRect());
            boxes.forEach((a, i) => {
              if (a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 1 || a.bottom > frame.bottom + 1)
                faults.push(`${name} cuts off "${texts[i].textContent}"`);
              boxes.slice(0, i).forEach((b, j) => {
                if (a.left + 1 < b.right && b.left + 1 < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom)
                  faults.push(`${name} writes "${texts[i].textContent}" over "${texts[j].textContent}"`);
              });
            });
          }
          return {figures: figures.length, faults};
        }
        onload = () => result.textContent = JSON.stringify(
          [...document.querySelectorAll('iframe')].map(frame => inspect(frame.contentDocument)));
        </script>
        """;

    [Fact]
    public async Task Reports_InChromium_ShowEveryFigureWithNoTextCutOffOrOverlapping()
    {
        string? chromium = FindChromium();
        Assert.SkipWhen(chromium is null, "Chromium is not on PATH, and EKSQ_CHROMIUM does not name it.");
        Reports[] reports =
        [
            await Reports.OfAsync(Reports.Weibull),
            await Reports.OfAsync(Reports.Awkward),
            await Reports.OfAsync(Folders.Approximations),
            await Reports.OfAsync(Reports.TenThousandCells()),
            await Reports.OfAsync(
                from classes in Enumerable.Range(2, 9)
                from digits in Enumerable.Range(6, 4)
                select Folders.Cell(Folders.Level((long)Math.Pow(10, digits), classes))),
            await Reports.OfAsync("{design: table, hypothesis: {rows: [[8, 8], [4, 12]], columns: [6, 10], fixed: [both, rows]}, "
                + "alternatives: {odds_ratio: 4}}"),
            await Reports.OfAsync("""
                {design: multinomial, n: {from: 5, to: 60}, hypothesis: {classes: 2}, target_power: 0.8,
                 alternatives: {effect: [0.4, 0.5, 0.6], pattern: spike}}
                """),
        ];

        using var scratch = new Scratch();
        var frames = reports.Select(
            report => $"<iframe width='1000' height='600' srcdoc=\"{WebUtility.HtmlEncode(report.Html)}\"></iframe>");
        string page = await DumpAsync(chromium!,
            scratch.Write("frames.html", $"<!DOCTYPE html><meta charset='utf-8'>{Inspector}{string.Concat(frames)}"), scratch);

        using var seen = JsonDocument.Parse(WebUtility.HtmlDecode(page.Split("<pre id=\"result\">")[1].Split("</pre>")[0]));
        Assert.Equal(reports.Select(report => report.Figures.Count),
            seen.RootElement.EnumerateArray().Select(report => report.GetProperty("figures").GetInt32()));
        Assert.All(reports, report => Assert.NotEmpty(report.Figures));
        Assert.All(seen.RootElement.EnumerateArray(), report =>
            Assert.True(report.GetProperty("faults").GetArrayLength() == 0, report.ToString()));
    }

    private static string? FindChromium() => Environment.GetEnvironmentVariable("EKSQ_CHROMIUM") is { Length: > 0 } named ? named : (
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        from name in new[] { "chromium", "chromium-browser", "google-chrome", "chrome.exe" }
        select Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    private static async Task<string> DumpAsync(string chromium, string page, Scratch scratch)
    {
        string[] flags =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", $"--user-data-dir={scratch.PathOf("profile")}",
            .. Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows() ? ["--no-sandbox"] : Array.Empty<string>(),
            // Root cannot have one.
            "--dump-dom", new Uri(page).AbsoluteUri,
        ];
        using Process browser = Process.Start(
            new ProcessStartInfo(chromium, flags) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        return (await Scratch.FinishAsync(browser)).Succeeded();
    }
}
