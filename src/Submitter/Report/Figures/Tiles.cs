using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;

namespace Eksq.Submitter.Report.Figures;

/// <summary>The tiles of one verdict map, centred on whole positions.</summary>
internal sealed class Tiles(int columns, int rows, bool numbered) : TransposableAnnotation
{
    private readonly (string? Verdict, double Size)[,] tiles = new (string?, double)[columns, rows];

    public void Set(int x, int y, string? verdict, double size) => tiles[x, y] = (verdict, size);

    public override void Render(IRenderContext rc)
    {
        base.Render(rc);
        var runs = Runs().ToList();
        foreach (var (verdict, colour) in Palette.Verdicts)
        {
            var areas = runs.Where(run => run.Verdict == verdict).Select(run => run.Area).ToList();
            rc.DrawRectangles(areas, colour, OxyColors.White, numbered ? 1 : 0, EdgeRenderingMode.PreferSpeed);
        }

        foreach (var (area, verdict, size) in runs.Where(_ => numbered))
        {
            rc.DrawText(
                area.Center, (100 * size).ToString(size < 0.09995 ? "0.00" : "0.0", CultureInfo.InvariantCulture),
                verdict == "liberal" ? OxyColors.White : Palette.Ink, ActualFont, ActualFontSize, FontWeights.Normal, 0,
                HorizontalAlignment.Center, VerticalAlignment.Middle);
        }
    }

    // Neighbours of one colour make one rectangle, unless each has a number to show.
    private IEnumerable<(OxyRect Area, string Verdict, double Size)> Runs()
    {
        for (int y = 0; y < rows; y++)
        {
            for (int x = 0, end; x < columns; x = end)
            {
                for (end = x + 1; !numbered && end < columns && tiles[end, y].Verdict == tiles[x, y].Verdict;)
                    end++;
                var area = new OxyRect(Transform(new DataPoint(x - 0.5, y + 0.5)), Transform(new DataPoint(end - 0.5, y - 0.5)));
                if (tiles[x, y] is ({ } verdict, var size))
                    yield return (area, verdict, size);
            }
        }
    }
}
