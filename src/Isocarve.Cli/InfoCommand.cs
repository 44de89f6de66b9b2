using System.CommandLine;
using System.Text.Json.Nodes;
using Isocarve.Formats;
using static System.FormattableString;

namespace Isocarve.Cli;

internal static class InfoCommand
{
    public static Command Create(Terminal terminal)
    {
        var input = InputOptions.Argument();
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        var command = new Command("info", "Say what a file holds.") { input, json };

        // The meshing options decide which diagonal neighbours are one piece.
        var meshing = new MeshingOptions(command);
        var reading = new InputOptions(command);
        command.SetAction(parsed =>
        {
            var options = meshing.Parse(parsed);
            var report = Describe(reading.Read(parsed.GetRequiredValue(input), parsed, terminal), options);
            if (parsed.GetValue(json))
                terminal.Output.WriteLine(report.ToJsonString(new() { WriteIndented = true }));
            else
                Print(report, terminal.Output);
        });
        return command;
    }

    private static JsonObject Describe(Terrain terrain, MeshOptions options)
    {
        var summary = terrain.Summarize();
        double voxelSize = terrain.Settings.VoxelSize;
        JsonArray Corner(Int3 voxel) => [.. new[] { voxel.X, voxel.Y, voxel.Z }.Take(terrain.Dimensions).Select(value => JsonValue.Create(value * voxelSize))];

        var used = Enumerable.Range(1, 255).Select(number => (byte)number).Where(material => summary.VoxelsOf(material) > 0);
        var materials = used.Select(material => new JsonObject
        {
            ["number"] = material,
            ["name"] = terrain.Palette[material].Name,
            ["color"] = Colors.ToHex(terrain.Palette[material].Color),
            ["voxels"] = summary.VoxelsOf(material),
        });
        return new()
        {
            ["dimensions"] = terrain.Dimensions,
            ["voxelSize"] = voxelSize,
            ["filledVoxels"] = summary.FilledVoxels,
            ["pieces"] = new PieceFinder(terrain, options).CountPieces(),
            ["min"] = Corner(summary.Min),
            ["max"] = Corner(summary.Max),
            ["hash"] = Invariant($"{terrain.ComputeHash():x16}"),
            ["materials"] = new JsonArray([.. materials]),
        };
    }

    private static void Print(JsonObject report, TextWriter output)
    {
        foreach (var (key, value) in report.Where(pair => pair.Key != "materials"))
            output.WriteLine($"{key,-14}{(value is JsonArray numbers ? string.Join(", ", numbers) : value)}");

        output.WriteLine("materials");
        foreach (var material in report["materials"]!.AsArray())
            output.WriteLine($"  {material!["number"],3}  {material["color"]}  {material["voxels"],12}  {Terminal.OneLine(material["name"]!.ToString())}");
    }
}
