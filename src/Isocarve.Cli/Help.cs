using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Isocarve.Cli;

/// <summary>The standard help, followed by the examples for the command that was asked about.</summary>
internal sealed class HelpWithExamples : SynchronousCommandLineAction
{
    private static readonly (string Command, string Purpose)[] Examples =
    [
        ("edit", "carve a sample landscape"),
        ("edit world.carve", "open or start a file, saved in place"),
        ("build scene.json -o scene.glb", "mesh a scene file"),
        ("build level.png -o level.obj --depth 8", "a drawn level, with walls"),
        ("build castle.vox -o castle.stl --round", "a MagicaVoxel model, rounded"),
        ("build hills.png -o hills.glb --heightmap 40", "a heightmap"),
        ("build part.stl -o part.3mf --resolution 200", "a mesh, voxelised for printing"),
        ("info scene.json --json", "voxel counts, size and hash"),
    ];

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        new HelpAction().Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        string asked = parseResult.CommandResult.Parent is null ? "" : parseResult.CommandResult.Command.Name;
        output.WriteLine("Examples:");
        foreach (var (command, purpose) in Examples.Where(example => example.Command.StartsWith(asked, StringComparison.Ordinal)))
            output.WriteLine($"  isocarve {command,-46} {purpose}");
        return 0;
    }
}

internal sealed class VersionAction : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        parseResult.InvocationConfiguration.Output.WriteLine(typeof(Program).Assembly.GetName().Version!.ToString(3));
        return 0;
    }
}
