namespace Isocarve.Editor;

/// <summary>A small picture of what a new terrain would be: from above in 3D, and from the front in 2D.</summary>
internal static class GroundPreview
{
    /// <summary>In pixels. The page's canvas is as wide.</summary>
    public const int Side = 128;

    private static readonly Double3 ToSun = new Double3(-0.5, 0.7, -0.5).Normalized();

    /// <summary>Rows of red, green, blue and opacity, from the top.</summary>
    public static byte[] Draw(NewTerrain request)
    {
        double coarseness = Math.Max((double)request.Size / Side / (request.Dimensions == 2 ? 2 : 1), 1);
        var terrain = (request with { Bounded = true }).Create(coarseness);
        var (min, max) = terrain.BoundsInVoxels()!.Value;
        double voxelSize = terrain.Settings.VoxelSize;
        var solid = terrain is Terrain3D terrain3D ? new Probe3D(terrain3D) : null;
        var flat = terrain is Terrain2D terrain2D ? new Probe2D(terrain2D) : null;
        double width = Math.Max(max.X - min.X, flat is null ? 0 : max.Y - min.Y);
        var middle = (min + max) / 2;
        var pixels = new byte[4 * Side * Side];
        for (int pixel = 0; pixel < Side * Side; pixel++)
        {
            double across = ((pixel % Side + 0.5) / Side - 0.5) * width;
            double down = ((pixel / Side + 0.5) / Side - 0.5) * width;
            byte material = flat?.MaterialAt(new Double2(across, middle.Y - down) * voxelSize) ?? 0;
            double light = 1;
            if (solid?.Raycast(new Double3(across, max.Y + 1, down) * voxelSize, -Geometry.Up, Picker.Reach * voxelSize, out var hit) == true)
            {
                material = hit.Material;
                light = 0.35 + 0.65 * Math.Max(hit.Normal.Dot(ToSun), 0);
            }

            if (material == 0)
                continue;

            var color = terrain.Palette.Count == 0 ? NewTerrain.Materials[material - 1] : terrain.Palette[material];
            byte[] channels = [(byte)(color.Red * light), (byte)(color.Green * light), (byte)(color.Blue * light), byte.MaxValue];
            channels.CopyTo(pixels, 4 * pixel);
        }

        return pixels;
    }
}
