using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using Isocarve.Formats;

namespace Isocarve.Benchmarks;

/// <summary>Simplifies whole meshes to a twentieth of a voxel, beside npm's meshoptimizer.</summary>
internal static class Simplifying
{
    private const double Tolerance = 0.05;

    /// <param name="files">More terrains to try, each any file that can be read.</param>
    /// <param name="show">Takes a name and a figure.</param>
    public static void Print(string[] files, Action<string, string> show)
    {
        foreach (int radius in (int[])[30, 95])
        {
            var ball = new Terrain3D();
            ball.Fill(new Sphere(new(0.2, 0.1, 0.3), radius), 1);
            Compare($"a ball of radius {radius}", ball, show);
        }

        Compare("worn ground", new WornGround().Terrain, show);
        foreach (string file in files)
            Compare(Path.GetFileName(file), TerrainFile.Read(file), show);
    }

    private static void Compare(string name, Terrain terrain, Action<string, string> show)
    {
        var (points, normals, full, materials) = Gather(terrain);
        (int[] Indices, double Seconds) RunOurs(double tolerance)
        {
            int[] indices = [.. full];
            long start = Stopwatch.GetTimestamp();
            int kept = new MeshSimplifier().Simplify(points, normals, indices, [.. materials], tolerance);
            return (indices[..(3 * kept)], Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        double Show(string what, (int[] Indices, double Seconds) result)
        {
            double gap = SurfaceGap.Between(points, full, result.Indices);
            show(what, $"{result.Indices.Length / 3:N0} triangles, {gap:F3} voxel off, in {result.Seconds:F2} s");
            return gap;
        }

        Show($"simplify {name}, of {materials.Length:N0} triangles", Enumerable.Range(0, 3).Select(_ => RunOurs(Tolerance)).MinBy(run => run.Seconds));

        // The peer's error is an estimate, and asking it for less does not always bring it within the tolerance.
        double peerGap = Show("  meshoptimizer, asked for the same error", RunPeer(points, full, Tolerance));
        Show("  ours, at the peer's measured error", RunOurs(peerGap));
    }

    /// <summary>All the chunks as one mesh, in voxels.</summary>
    private static (Double3[] Points, Vector3[] Normals, int[] Indices, int[] Materials) Gather(Terrain terrain)
    {
        const double Lattice = 32768;
        static double Exact(double voxels) => Math.Round(voxels * Lattice) / Lattice;
        var (mesher, mesh) = (new Mesher(), new TerrainMesh());
        var (points, normals) = (new List<Double3>(), new List<Vector3>());
        List<int> indices = [], materials = [];
        foreach (var key in terrain.GetChunks())
        {
            mesher.Build(terrain, key, mesh);
            indices.AddRange(mesh.Indices.ToArray().Select(index => index + points.Count));
            materials.AddRange(mesh.Ranges.ToArray().SelectMany(range => Enumerable.Repeat((int)range.Material, range.Count / 3)));
            normals.AddRange(mesh.Normals);
            foreach (var position in mesh.Positions)
            {
                var (x, y, z) = (mesh.Origin + position) / terrain.Settings.VoxelSize;
                points.Add(new(Exact(x), Exact(y), Exact(z)));
            }
        }

        return ([.. points], [.. normals], [.. indices], [.. materials]);
    }

    /// <summary>The peer gets welded positions alone, so it is free to move creases and the borders between materials.</summary>
    private static (int[] Indices, double Seconds) RunPeer(Double3[] points, int[] indices, double error)
    {
        var firstAt = new Dictionary<Double3, int>();
        int[] welded = Array.ConvertAll(indices, index => firstAt.TryAdd(points[index], index) ? index : firstAt[points[index]]);
        int[] used = [.. firstAt.Values.Order()];
        var folder = Directory.CreateTempSubdirectory("isocarve-");
        File.WriteAllBytes($"{folder}/positions", MemoryMarshal.AsBytes(Array.ConvertAll(used, index => (Vector3)points[index]).AsSpan()));
        File.WriteAllBytes($"{folder}/indices", MemoryMarshal.AsBytes(Array.ConvertAll(welded, index => Array.BinarySearch(used, index)).AsSpan()));

        string[] arguments = ["tools/simplify-peer.js", folder.FullName, error.ToString(CultureInfo.InvariantCulture)];
        using var node = Process.Start(new ProcessStartInfo("node", arguments) { RedirectStandardOutput = true })!;
        double seconds = double.Parse(node.StandardOutput.ReadToEnd(), CultureInfo.InvariantCulture);
        node.WaitForExit();
        int[] result = MemoryMarshal.Cast<byte, int>(File.ReadAllBytes($"{folder}/result").AsSpan()).ToArray();
        folder.Delete(recursive: true);
        return (Array.ConvertAll(result, index => used[index]), seconds);
    }
}
