using OxyPlot;
using OxyPlot.Series;

namespace Eksq.Submitter.Report.Figures;

/// <summary>The report's colours: Okabe and Ito's, which readers with any common colour blindness can tell apart.</summary>
internal static class Palette
{
    public static readonly OxyColor Ink = OxyColor.Parse("#222222");
    public static readonly OxyColor Frame = OxyColor.Parse("#8A8A8A");
    public static readonly OxyColor Rule = OxyColor.Parse("#EBEBEB");
    public static readonly OxyColor Divider = OxyColor.Parse("#D0D0D0");
    public static readonly OxyColor Band = OxyColor.FromAColor(26, OxyColors.Black);

    /// <summary>Cochran's verdicts. They differ in lightness too, so a grey print keeps them apart.</summary>
    public static readonly OrderedDictionary<string, OxyColor> Verdicts = new()
    {
        ["conservative"] = OxyColor.Parse("#56B4E9"),
        ["ok"] = OxyColor.Parse("#EBEBE8"),
        ["liberal"] = OxyColor.Parse("#B34700"),
        ["unclear"] = OxyColor.Parse("#EFD96B"),
    };

    private static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"];

    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    /// <summary>The number of curves that can be told apart: each colour solid, and again dashed.</summary>
    public static int Size => 2 * Colours.Length;

    /// <summary>
    /// The pen of a curve. Tests often agree exactly, so every other sparse curve is dashed, and lets the one beneath show.
    /// </summary>
    public static Pen Pen(int index, bool isSparse = false)
    {
        (int round, int colour) = Math.DivRem(index, Colours.Length);
        return new Pen(OxyColor.Parse(Colours[colour]), Markers[index % Markers.Length], (round > 0) ^ (isSparse && colour % 2 == 1));
    }
}

/// <summary>How one curve is drawn. The marker's shape repeats what the colour says.</summary>
internal sealed record Pen(OxyColor Colour, MarkerType Marker = MarkerType.None, bool IsDashed = false)
{
    public const double Thickness = 1.6;

    public double MarkerSize => Marker == MarkerType.Square ? 2.5 : 2.9;

    public double[]? Dashes => IsDashed ? [3, 2] : null;

    /// <summary>Every other marker is open, so that a curve that lies on another leaves it in sight.</summary>
    public OxyColor Fill => Marker is MarkerType.Square or MarkerType.Diamond ? OxyColors.Transparent : Colour;

    public LineSeries Line(IEnumerable<DataPoint> points, double thickness = Thickness)
    {
        var line = new LineSeries
        {
            Color = Colour,
            StrokeThickness = thickness,
            Dashes = Dashes,
            LineJoin = LineJoin.Round,
            MinimumSegmentLength = 0.3,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        line.Points.AddRange(points);
        return line;
    }

    public LineSeries Marks(IEnumerable<DataPoint> points)
    {
        LineSeries marks = Line(points, thickness: 0);
        (marks.MarkerType, marks.MarkerSize, marks.MarkerFill) = (Marker, MarkerSize, Fill);
        (marks.MarkerStroke, marks.MarkerStrokeThickness) = (Colour, 1.2);
        return marks;
    }
}
