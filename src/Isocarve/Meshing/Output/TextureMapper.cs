using System.Numerics;

namespace Isocarve;

/// <summary>
/// Projects each triangle on the side of a box that it faces most, doubling the vertices that two sides share. Coordinates follow
/// the world, less whole repeats, so they run on across chunks and stay precise far from the origin.
/// </summary>
internal sealed class TextureMapper(MeshOptions options)
{
    private const int Bottom = 2, Top = 3, Front = 5;

    /// <summary>A triangle may pass a voxel's side by this many voxels, through rounding, and still lie within it.</summary>
    private const double Overhang = 1e-4;

    /// <summary>U and V for the sides that face -X, +X, -Y, +Y, -Z and +Z. V is up on upright faces, and none is mirrored.</summary>
    private static readonly (Double3 U, Double3 V)[] Faces =
    [
        (new(0, 0, 1), new(0, 1, 0)), (new(0, 0, -1), new(0, 1, 0)), (new(1, 0, 0), new(0, 0, 1)),
        (new(1, 0, 0), new(0, 0, -1)), (new(-1, 0, 0), new(0, 1, 0)), (new(1, 0, 0), new(0, 1, 0)),
    ];

    /// <summary>On a 2D wall, U runs along the outline and V into the depth.</summary>
    private static readonly (Double3 U, Double3 V)[] Walls =
    [
        (new(0, 1, 0), new(0, 0, -1)), (new(0, -1, 0), new(0, 0, -1)), (new(-1, 0, 0), new(0, 0, -1)), Faces[3], Faces[4], Faces[5],
    ];

    private readonly VertexCopies copies = new();

    public static bool IsWanted(MeshOptions options, int dimensions) =>
        options.TextureSize > 0 || options.Tangents || (dimensions == 2 ? options.PictureArea is not null : options.Atlas is not null);

    /// <summary>Fills the texture coordinates of a mesh in world units, and its tangents if they are wanted.</summary>
    public void Map(TerrainMesh mesh, in MeshFrame frame)
    {
        copies.Begin(mesh);
        mesh.TextureBuffer.Reset(mesh.VertexCount).Clear();
        mesh.TangentBuffer.Reset(options.Tangents ? mesh.VertexCount : 0).Clear();
        var indices = mesh.IndexBuffer.Span;
        for (int i = 0; i < indices.Length; i += 3)
        {
            var corners = indices.Slice(i, 3);
            if (frame.Dimensions == 2 && options.PictureArea is { } area)
                MapToPicture(mesh, corners, area);
            else if (frame.Dimensions == 3 && options.Atlas is { } atlas)
                MapToTile(mesh, corners, atlas, frame);
            else
                MapToRepeats(mesh, corners, frame);
        }
    }

    private void MapToRepeats(TerrainMesh mesh, Span<int> corners, in MeshFrame frame)
    {
        double size = options.TextureSize > 0 ? options.TextureSize : 1;
        int side = SideOf(Facing(mesh, corners, frame));
        var axes = (frame.Dimensions == 2 ? Walls : Faces)[side];
        var start = new Double2(axes.U.Dot(mesh.Origin) % size, axes.V.Dot(mesh.Origin) % size);
        foreach (ref int vertex in corners)
        {
            if (copies.Claim(mesh, ref vertex, side))
                Set(mesh, vertex, (start + Project(mesh.Positions[vertex], axes)) / size, axes);
        }
    }

    private void MapToPicture(TerrainMesh mesh, Span<int> corners, Bounds2 area)
    {
        var size = area.Max - area.Min;
        foreach (int vertex in corners)
        {
            var offset = (mesh.Origin + mesh.Positions[vertex]).XY - area.Min;
            Set(mesh, vertex, new(offset.X / size.X, offset.Y / size.Y), Faces[Front]);
        }
    }

    /// <summary>A block's face shows its tile once. Round ground does so for each cell, and cells lie half a voxel off the blocks.</summary>
    private void MapToTile(TerrainMesh mesh, Span<int> corners, BlockAtlas atlas, in MeshFrame frame)
    {
        int side = SideOf(Facing(mesh, corners, frame));
        var axes = Faces[side];
        var a = Project(mesh.Positions[corners[0]], axes) / frame.CellSize;
        var b = Project(mesh.Positions[corners[1]], axes) / frame.CellSize;
        var c = Project(mesh.Positions[corners[2]], axes) / frame.CellSize;

        // A level's first sample is half a voxel from the origin, which is less than half of its cell.
        var firstSample = Project(Double3.All(0.5 / (1 << frame.Level)), axes);
        var square = SquareAround((a + b + c) / 3, firstSample + new Double2(0.5, 0.5));
        if (!IsInSquare(a - square) || !IsInSquare(b - square) || !IsInSquare(c - square))
            square = SquareAround((a + b + c) / 3, firstSample);

        byte material = mesh.Materials[corners[0]];
        int tile = atlas.TileOf(material, side == Top ? 1 : side == Bottom ? -1 : 0);
        long key = (long)Bits.Mix((ulong)(8 * tile + side), Int3.Floor((square * 2).WithZ(0)));
        foreach (ref int vertex in corners)
        {
            if (copies.Claim(mesh, ref vertex, key))
                Set(mesh, vertex, atlas.PlaceIn(tile, (Project(mesh.Positions[vertex], axes) / frame.CellSize) - square), axes);
        }
    }

    private static Double2 SquareAround(Double2 point, Double2 gridCorner) =>
        gridCorner + new Double2(Math.Floor(point.X - gridCorner.X), Math.Floor(point.Y - gridCorner.Y));

    private static bool IsInSquare(Double2 point) => point is { X: > -Overhang and < 1 + Overhang, Y: > -Overhang and < 1 + Overhang };

    private static Double2 Project(Double3 point, (Double3 U, Double3 V) axes) => new(axes.U.Dot(point), axes.V.Dot(point));

    private void Set(TerrainMesh mesh, int vertex, Double2 place, (Double3 U, Double3 V) axes)
    {
        mesh.TextureBuffer[vertex] = (Vector2)place;
        if (!options.Tangents)
            return;

        // Along the surface, U grows in the direction that leaves V alone.
        Double3 normal = mesh.Normals[vertex];
        var tangent = axes.V.Cross(normal).Normalized();
        tangent = tangent.Is(default) ? axes.U : tangent.Dot(axes.U) < 0 ? -tangent : tangent;
        mesh.TangentBuffer[vertex] = new((Vector3)tangent, normal.Cross(tangent).Dot(axes.V) < 0 ? -1 : 1);
    }

    /// <summary>The walls on either side of a chunk's border both go by the normal there, so the projection never changes at it.</summary>
    private static Double3 Facing(TerrainMesh mesh, ReadOnlySpan<int> corners, in MeshFrame frame)
    {
        foreach (int vertex in corners)
        {
            if (frame.IsOnFlatBorder(mesh.Positions[vertex]))
                return mesh.Normals[vertex];
        }

        return new Trigon(mesh.Positions[corners[0]], mesh.Positions[corners[1]], mesh.Positions[corners[2]]).Cross;
    }

    private static int SideOf(Double3 direction)
    {
        var size = direction.Abs();
        int axis = size.Y >= size.X && size.Y >= size.Z ? 1 : size.X >= size.Z ? 0 : 2;
        return 2 * axis + (direction[axis] > 0 ? 1 : 0);
    }
}
