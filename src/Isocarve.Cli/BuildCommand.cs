using System.CommandLine;
using Isocarve.Formats;

namespace Isocarve.Cli;

internal static class BuildCommand
{
    public static Command Create(Terminal terminal)
    {
        string formats = string.Join(", ", TerrainFile.OutputExtensions);
        var input = InputOptions.Argument();
        var output = new Option<string>("--output", "-o") { Description = $"The file to write: {formats}.", HelpName = "OUTPUT", Required = true };
        var up = new Option<string>("--up") { Description = "The axis that points up in a mesh file (default y)." }.AcceptOnlyFromAmong("y", "z");
        var command = new Command("build", "Turn a file into a mesh, or into another kind of file.") { input, output, up };
        var meshing = new MeshingOptions(command);
        var levels = new ViewerOptions(command);
        var reading = new InputOptions(command);
        command.SetAction(parsed =>
        {
            string source = parsed.GetRequiredValue(input);
            string target = parsed.GetRequiredValue(output);
            var mesh = meshing.Parse(parsed);
            var options = levels.Parse(parsed) with { Mesh = mesh, ZUp = parsed.GetValue(up) == "z" };
            string extension = Path.GetExtension(target);
            string format = extension.ToLowerInvariant();
            if (!TerrainFile.OutputExtensions.Contains(format))
                throw new Failure(Failure.BadUsage, $"{target}: Cannot write '{extension}' files. Use {formats}.");
            if (format != ".carve" && Path.GetFullPath(source) == Path.GetFullPath(target))
                throw new Failure(Failure.BadUsage, $"{target}: This would replace the input with a changed copy. Choose another name.");
            if (format is ".carve" or ".vox" && (mesh != new MeshOptions() || parsed.GetValue(up) is not null || options.Viewer is not null))
                terminal.Warning($"A {format} file holds voxels, so --up and the meshing options do nothing here.");

            var terrain = reading.Read(source, parsed, terminal);
            if (mesh.Depth > 0 && terrain.Dimensions == 3)
                terminal.Warning("--depth is for 2D terrain, and does nothing here.");
            if (mesh.Rim != RimStyle.None && mesh.RimSize > mesh.Depth / 2)
                terminal.Warning("The rims would meet, so they are cut back to half the depth.");
            if (mesh.AmbientOcclusion && terrain.Dimensions == 2)
                terminal.Warning("--occlusion is for 3D terrain, and does nothing here.");
            if (options.Viewer is not null && terrain.Dimensions == 2)
                terminal.Warning("--viewer is for 3D terrain, and does nothing here.");

            // Only the terrain shows whether a rim is too wide for its chunks.
            Failure.OnOptions(() => Failure.OnFile(target, () => terminal.Work($"Writing {Path.GetFileName(target)}", (progress, warn) =>
            {
                TerrainFile.Write(terrain, target, options with { Progress = progress, Warning = warn });
                return target;
            })));
            terminal.Output.WriteLine($"Wrote {Terminal.OneLine(target)}");
        });
        return command;
    }
}
