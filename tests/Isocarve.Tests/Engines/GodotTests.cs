using System.Text.RegularExpressions;

namespace Isocarve.Tests;

/// <summary>Godot cannot be run here, so these check that the files which no compiler reads agree with those that one does.</summary>
public class GodotTests
{
    private static readonly string Project = Path.Combine(Files.Root, "engines", "godot");

    [Fact]
    public void Every_script_has_a_uid_of_its_own_which_the_scenes_use()
    {
        var scripts = FilesOf("*.cs", "*.gd", "*.gdshader");
        var uids = scripts.ToDictionary(path => File.ReadAllText(path + ".uid").Trim(), path => Path.GetRelativePath(Project, path).Replace('\\', '/'));
        Assert.All(uids.Keys, uid => Assert.Matches("^uid://[a-y0-8]{1,13}$", uid));

        string[] uses = [.. FilesOf("*.tscn").SelectMany(File.ReadLines).Where(line => line.StartsWith("[ext_resource", StringComparison.Ordinal))];
        Assert.NotEmpty(uses);
        Assert.All(uses, line => Assert.Contains(uids, uid => line.Contains($"uid=\"{uid.Key}\" path=\"res://{uid.Value}\"")));
    }

    [Theory]
    [InlineData("demo/dig_world.gd", @"ground\.(\w+)\(", "addons/isocarve/IsocarveTerrain3D.cs", @"public \S+ {0}\(")]
    [InlineData("addons/isocarve/TerrainLook3D.cs", @"SetShaderParameter\(""(\w+)", "addons/isocarve/triplanar.gdshader", @"uniform \w+ {0} ")]
    public void What_one_file_names_another_declares(string user, string use, string declarer, string declaration)
    {
        var names = Regex.Matches(File.ReadAllText(Path.Combine(Project, user)), use).Select(match => match.Groups[1].Value).ToList();
        Assert.NotEmpty(names);
        Assert.All(names, name => Assert.Matches(declaration.Replace("{0}", name), File.ReadAllText(Path.Combine(Project, declarer))));
    }

    [Fact]
    public void The_plugin_has_the_version_of_the_core() => Assert.Contains(
        $"version=\"{typeof(Terrain).Assembly.GetName().Version!.ToString(3)}\"", File.ReadAllText(Path.Combine(Project, "addons", "isocarve", "plugin.cfg")));

    private static IEnumerable<string> FilesOf(params string[] patterns) =>
        from folder in (string[])["addons", "demo"]
        from pattern in patterns
        from path in Directory.GetFiles(Path.Combine(Project, folder), pattern, SearchOption.AllDirectories)
        select path;
}
