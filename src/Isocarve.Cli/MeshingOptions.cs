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
    private readonly Option<string> rim = new("--rim") { Description = "2D, with --depth: cut the edges of the walls." };
    private readonly NumberOption rimSize = new("--rim-size") { Description = "How far the rim cuts in, in world units (default 1).", HelpName = "R" };
    private readonly NumberOption simplify =
        new("--simplify") { Description = "Fewer triangles, moving the surface by at most T voxels. 0 merges what is flat.", HelpName = "T" };
    private readonly Option<bool> occlusion = new("--occlusion") { Description = "3D, .glb: darken corners, through vertex colors." };

    public MeshingOptions(Command command)
    {
        style.AcceptOnlyFromAmong("sharp", "smooth", "midpoint", "blocks");
        rim.AcceptOnlyFromAmong("bevel", "round");
        foreach (var option in (Option[])[style, featureAngle, parallelAngle, depth, rim, rimSize, simplify, occlusion])
            command.Add(option);
    }

    public MeshOptions Parse(ParseResult parsed) => Failure.OnOptions(() =>
    {
        var defaults = new MeshOptions();
        if (parsed.GetValue(rim) is not null && !(parsed.GetValue(depth) > 0))
            throw new Failure(Failure.BadUsage, "--rim cuts the edges of walls, so it needs --depth.");
        if (parsed.GetValue(rimSize) is not null && parsed.GetValue(rim) is null)
            throw new Failure(Failure.BadUsage, "--rim-size needs --rim bevel or --rim round.");

        return new MeshOptions
        {
            Style = parsed.GetValue(style) is { } name ? Enum.Parse<MeshStyle>(name, ignoreCase: true) : defaults.Style,
            MaxFeatureAngle = parsed.GetValue(featureAngle) ?? defaults.MaxFeatureAngle,
            MaxParallelAngle = parsed.GetValue(parallelAngle) ?? defaults.MaxParallelAngle,
            Depth = parsed.GetValue(depth) ?? defaults.Depth,
            Rim = parsed.GetValue(rim) is { } cut ? Enum.Parse<RimStyle>(cut, ignoreCase: true) : defaults.Rim,
            RimSize = parsed.GetValue(rimSize) ?? defaults.RimSize,
            Simplify = parsed.GetValue(simplify),
            AmbientOcclusion = parsed.GetValue(occlusion),
        };
    });
}
