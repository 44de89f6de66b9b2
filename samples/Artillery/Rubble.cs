using Isocarve;

namespace Artillery;

/// <summary>A piece that came loose. It falls straight down, and becomes part of the terrain again where it lands.</summary>
internal sealed class Rubble
{
    private readonly List<Int2> underside = [];
    private double speed;

    public Rubble(Piece piece)
    {
        Shape = (Terrain2D)piece.Terrain;
        var box = Shape.Summarize();
        for (int y = box.Min.Y; y < box.Max.Y; y++)
        {
            for (int x = box.Min.X; x < box.Max.X; x++)
            {
                if (Shape.GetVoxel(new(x, y)).IsSolid && !Shape.GetVoxel(new(x, y - 1)).IsSolid)
                    underside.Add(new(x, y));
            }
        }
    }

    /// <summary>The piece, where it came loose.</summary>
    public Terrain2D Shape { get; }

    /// <summary>How far it has fallen.</summary>
    public double Drop { get; private set; }

    /// <summary>Falls for a frame, and returns whether it has landed.</summary>
    public bool Step(Terrain2D terrain)
    {
        int voxels = (int)Drop;
        if (underside.Exists(voxel => terrain.GetVoxel(new(voxel.X, voxel.Y - voxels - 1)).IsSolid))
        {
            // A move by whole voxels copies the piece exactly.
            terrain.Stamp(Shape, new(0, -voxels));
            return true;
        }

        speed = Math.Min(speed + Ball.Gravity, 1);
        Drop += speed;
        return false;
    }
}
