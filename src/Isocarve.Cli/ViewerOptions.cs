using System.CommandLine;
using System.Globalization;
using Isocarve.Formats;

namespace Isocarve.Cli;

/// <summary>The options that give a mesh levels of detail.</summary>
internal sealed class ViewerOptions
{
    private readonly Option<string> viewer = new("--viewer") { Description = "3D: use fewer triangles further from this place.", HelpName = "X,Y,Z" };
    private readonly NumberOption detail = new("--detail") { Description = "Full detail within this many voxels of the viewer (default 128).", HelpName = "D" };

    public ViewerOptions(Command command)
    {
        command.Add(viewer);
        command.Add(detail);
    }

    public WriteOptions Parse(ParseResult parsed)
    {
        var defaults = new WriteOptions();
        if (parsed.GetValue(viewer) is not { } place)
            return parsed.GetValue(detail) is null ? defaults : throw new Failure(Failure.BadUsage, "--detail needs --viewer X,Y,Z.");
        return Failure.OnOptions(() => new WriteOptions { Viewer = ParsePlace(place), Detail = parsed.GetValue(detail) ?? defaults.Detail });
    }

    private static Double3 ParsePlace(string text)
    {
        static double Number(string part) => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;
        return Array.ConvertAll(text.Split(','), Number) is [var x, var y, var z] && double.IsFinite(x + y + z)
            ? new(x, y, z)
            : throw new Failure(Failure.BadUsage, $"--viewer needs three numbers with commas between them, such as 0,20,-5.5, but got '{text}'.");
    }
}
