using Isocarve.Formats;

namespace Isocarve.Cli;

/// <summary>
/// Most of a small build is spent compiling our code as it is first called. Writing a tiny terrain to nowhere has a second core compile
/// the meshing and writing while the first still reads. Precompiled code would tie the package to one platform.
/// </summary>
internal static class WarmUp
{
    public static void Begin(string[] arguments)
    {
        int option = Array.FindIndex(arguments, argument => argument is "-o" or "--output");
        string format = option >= 0 && option + 1 < arguments.Length ? Path.GetExtension(arguments[option + 1]).ToLowerInvariant() : "";
        if (Environment.ProcessorCount > 1 && format is ".glb" or ".obj" or ".stl" or ".3mf")
            new Thread(() => Write(format)) { IsBackground = true }.Start();
    }

    private static void Write(string format)
    {
        var terrain = new Terrain3D();
        terrain.Fill<IShape3D>(new Box(new(1.2, 1.2, 1.2), new(3, 3, 3)), 1);
        terrain.Fill<IShape3D>(new Box(new(2, 3, 2), new(1, 3, 1)), 2, VoxelShape.Block);
        TerrainFile.Write(terrain, Stream.Null, format);
    }
}
