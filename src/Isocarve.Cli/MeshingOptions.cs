using System.CommandLine;

namespace Isocarve.Cli;

/// <summary>The options that say how a terrain becomes a mesh.</summary>
internal sealed class MeshingOptions
{
    private readonly Option<string> style = new("--style") { Description = "How round voxels are drawn (default sharp)." };
    private readonly NumberOption featureAngle =
        new("--max-feature-angle") { Description = "The bluntest corner kept sharp (default 135).", HelpName = "DEGREES" };
    private readonly NumberOption parallelAngle =
        new("--max-parallel-angle") { Description = "Thin diagonals with sides this parallel stay joined (default 5).", HelpName = "DEGREES" };
    private readonly NumberOption depth = new("--depth") { Description = "2D: make a closed solid this deep, rather than a flat surface.", HelpName = "D" };

    public MeshingOptions(Command command)
    {
        style.AcceptOnlyFromAmong("sharp", "smooth", "midpoint", "blocks");
        foreach (var option in (Option[])[style, featureAngle, parallelAngle, depth])
            command.Add(option);
    }

    public MeshOptions Parse(ParseResult parsed) => Failure.OnOptions(() =>
    {
        var defaults = new MeshOptions();
        return new MeshOptions
        {
            Style = parsed.GetValue(style) is { } name ? Enum.Parse<MeshStyle>(name, ignoreCase: true) : defaults.Style,
            MaxFeatureAngle = parsed.GetValue(featureAngle) ?? defaults.MaxFeatureAngle,
            MaxParallelAngle = parsed.GetValue(parallelAngle) ?? defaults.MaxParallelAngle,
            Depth = parsed.GetValue(depth) ?? defaults.Depth,
        };
    });
}
