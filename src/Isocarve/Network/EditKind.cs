namespace Isocarve;

/// <summary>Which method of the terrain a <see cref="TerrainEdit"/> stands for. The numbers are part of its bytes.</summary>
public enum EditKind
{
    /// <summary>See <see cref="Terrain3D.Fill"/>.</summary>
    Fill = 1,

    /// <summary>See <see cref="Terrain3D.Carve"/>.</summary>
    Carve = 2,

    /// <summary>See <see cref="Terrain3D.Paint"/>.</summary>
    Paint = 3,

    /// <summary>See <see cref="Terrain3D.Replace"/>.</summary>
    Replace = 4,

    /// <summary>See <see cref="Terrain3D.Convert"/>.</summary>
    Convert = 5,

    /// <summary>See <see cref="Terrain3D.Smooth"/>.</summary>
    Smooth = 6,

    /// <summary>See <see cref="Terrain3D.Flatten"/>.</summary>
    Flatten = 7,

    /// <summary>See <see cref="Terrain3D.Grow"/>.</summary>
    Grow = 8,

    /// <summary>Sets a voxel, even a protected one.</summary>
    SetVoxel = 9,

    /// <summary>Replaces a region with a landscape or a recipe, even its protected voxels.</summary>
    Generate = 10,

    /// <summary>Protects a material, or lifts its protection.</summary>
    SetProtected = 11,

    /// <summary>See <see cref="Terrain3D.Stamp"/>. It may add materials to the palette.</summary>
    Stamp = 13,

    /// <summary>Removes a piece, except for its protected voxels.</summary>
    Remove = 14,

    /// <summary>See <see cref="Terrain3D.Roughen"/>.</summary>
    Roughen = 15,

    /// <summary>See <see cref="Terrain3D.Ramp"/>.</summary>
    Ramp = 16,

    /// <summary>See <see cref="Terrain3D.PaintSurface"/>.</summary>
    PaintSurface = 17,
}
