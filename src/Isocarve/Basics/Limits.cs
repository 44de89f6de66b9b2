namespace Isocarve;

/// <summary>What a terrain accepts. Input past a limit is refused before memory is taken, and the terrain stays as it was.</summary>
public static class Limits
{
    /// <summary>The furthest a voxel may be from the origin on any axis, in voxels.</summary>
    public static int Coordinate => 1 << 24;

    /// <summary>The most voxels in the box around one 2D edit, with each side rounded up to a multiple of 32: 32,768 a side.</summary>
    public static long EditVoxels2D => 1L << 30;

    /// <summary>The most voxels in the box around one 3D edit, with each side rounded up to a multiple of 32: 1,600 a side.</summary>
    public static long EditVoxels3D => 1L << 32;

    /// <summary>The most voxels in the box around a sculpting brush, which works on a dense copy of them.</summary>
    public static long SculptVoxels => 1L << 24;

    /// <summary>The most surface that one mesh or heightmap may have, in faces of voxels.</summary>
    public static long ImportedFaces => 1L << 28;

    /// <summary>The furthest that a search for the nearest surface or an overlap looks, in voxels.</summary>
    public static int SearchRadius => 1 << 10;

    /// <summary>The longest ray in a streamed terrain, in voxels. It loads every chunk that it passes.</summary>
    public static int StreamedRay => 1 << 14;

    /// <summary>The most chunks that one call of <see cref="Terrain.ExportChunks"/> takes.</summary>
    public static int ChunksInPacket => 256;

    /// <summary>The most bytes of <see cref="TerrainStreamer.GameData"/>.</summary>
    public static int GameDataBytes => 1 << 26;

    /// <summary>The most bytes in the file of a <see cref="TerrainPicture"/>.</summary>
    public static int PictureBytes => 1 << 27;

    /// <summary>The most distinct operations in a <see cref="Recipe"/>, counting each number, sum and noise.</summary>
    public static int RecipeParts => 2048;

    /// <summary>How deeply the operations of a <see cref="Formula"/> may be nested.</summary>
    public static int FormulaDepth => 256;

    /// <summary>The most heights in a <see cref="Formula.Heightmap"/>: about 11,500 a side.</summary>
    public static int HeightmapSamples => 1 << 27;

    /// <summary>The voxels from one to another, with each side rounded up to whole chunks.</summary>
    internal static double Spanned(Double3 min, Double3 max, int dimensions)
    {
        double voxels = 1;
        for (int axis = 0; axis < dimensions; axis++)
            voxels *= Math.Ceiling((max[axis] - min[axis] + 1) / 32) * 32;
        return voxels;
    }

    internal static bool AllowsEdit(Double3 min, Double3 max, int dimensions) =>
        Spanned(min, max, dimensions) <= EditVoxels(dimensions) && Furthest(min, max, dimensions) <= Coordinate;

    internal static void CheckEdit(Double3 min, Double3 max, int dimensions, string name)
    {
        double voxels = Spanned(min, max, dimensions);
        long limit = EditVoxels(dimensions);
        if (voxels > limit)
            throw Guard.OutOfRange(name, $"The edit spans {voxels:G3} voxels, over the limit of {limit:N0}. Split it, or use larger voxels.");
        CheckReach(min, max, dimensions, name);
    }

    internal static void CheckReach(Double3 min, Double3 max, int dimensions, string name)
    {
        double furthest = Furthest(min, max, dimensions);
        if (furthest > Coordinate)
            throw Guard.OutOfRange(name, $"The edit reaches {furthest:G9} voxels from the origin, past the limit of {Coordinate:N0}.");
    }

    private static long EditVoxels(int dimensions) => dimensions == 2 ? EditVoxels2D : EditVoxels3D;

    private static double Furthest(Double3 min, Double3 max, int dimensions)
    {
        double furthest = 0;
        for (int axis = 0; axis < dimensions; axis++)
            furthest = Math.Max(furthest, Math.Max(-min[axis], max[axis]));
        return furthest;
    }
}
