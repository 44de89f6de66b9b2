namespace Isocarve;

/// <summary>
/// Finds seeded points on the surface, a chunk at a time, for grass, trees and rocks. The seed alone fixes a set of upright lines, and a
/// point is where one passes through the mesh. So points are the same for every chunk size and order, stay while their own triangle does,
/// and go with it. Find a chunk's points again whenever it gets a new mesh. Give each thread its own scatterer.
/// </summary>
public sealed class Scatterer
{
    /// <summary>The closest spacing, in voxels: about 80 points on a voxel's face.</summary>
    private const double LeastSpacing = 1.0 / 16;

    /// <summary>Lines pass this far beside the lattice that vertices lie on, so that they meet no vertex, and next to no edge.</summary>
    private const double OffLatticeX = 173.0 / 1024 / Crossing.Steps, OffLatticeZ = 601.0 / 1024 / Crossing.Steps;

    /// <summary>Absorbs rounding, so that a slope of exactly a limit is within it.</summary>
    private const double SlopeSlack = 1e-9;

    private readonly ScatterOptions options;
    private readonly bool[] isWanted = new bool[256];
    private readonly double leastUp, mostUp;
    private readonly ScatterSurface ownSurface;

    /// <summary>In voxels.</summary>
    private double spacing;
    private bool isFlat;

    /// <param name="options">Where to put points.</param>
    /// <param name="meshOptions">How the terrain is meshed, if not the default. Only the style and the angles count.</param>
    public Scatterer(ScatterOptions options, MeshOptions? meshOptions = null)
    {
        this.options = Guard.NotNull(options);
        leastUp = Scalar.Cos(options.MaxSlope) - SlopeSlack;
        mostUp = Scalar.Cos(options.MinSlope) + SlopeSlack;
        for (int material = 1; material < isWanted.Length; material++)
            isWanted[material] = options.Materials?.Contains((byte)material) ?? true;

        ownSurface = new(meshOptions ?? new());
    }

    /// <summary>Replaces the contents of a list with one chunk's points.</summary>
    public void Find(Terrain terrain, ChunkKey chunk, List<ScatterPoint> points)
    {
        Guard.NotNull(terrain);
        Guard.NotNull(points);
        ownSurface.Build(terrain.Grid, chunk);
        FindOn(ownSurface, terrain.Settings.VoxelSize, points);
    }

    internal static double SpacingInVoxels(ScatterOptions options, double voxelSize)
    {
        double spacing = options.Spacing / voxelSize;
        return spacing >= LeastSpacing
            ? spacing
            : throw Guard.OutOfRange("spacing", $"The spacing is {spacing:G3} voxels, under the limit of {LeastSpacing}.");
    }

    internal void FindOn(ScatterSurface surface, double voxelSize, List<ScatterPoint> points)
    {
        spacing = SpacingInVoxels(options, voxelSize);
        isFlat = surface.IsFlat;
        points.Clear();
        foreach (var range in surface.Mesh.Ranges)
        {
            for (int i = range.Start; isWanted[range.Material] && i < range.Start + range.Count; i += 3)
                AddPoints(surface.TriangleAt(i), range.Material, voxelSize, points);
        }
    }

    private static double Turn(Double3 from, Double3 to) => from.Z * to.X - from.X * to.Z;

    private void AddPoints(Trigon face, byte material, double voxelSize, List<ScatterPoint> points)
    {
        var normal = face.Cross.Normalized();
        if (normal.Y < leastUp || normal.Y > mostUp || normal.Y == 0)
            return;

        var first = Int3.Floor(face.Box.Min / spacing);
        var last = Int3.Floor(face.Box.Max / spacing);
        for (int z = isFlat ? 0 : first.Z; z <= (isFlat ? 0 : last.Z); z++)
        {
            for (int x = first.X; x <= last.X; x++)
            {
                var line = LineIn(x, z, out ulong rank);
                var a = face.A - line;
                var b = face.B - line;
                var c = face.C - line;
                if (Turn(a, b) * normal.Y <= 0 || Turn(b, c) * normal.Y <= 0 || Turn(c, a) * normal.Y <= 0 || IsCrowded(x, z, line, rank))
                    continue;

                double height = face.A.Y + (normal.X * a.X + normal.Z * a.Z) / normal.Y;
                var position = new Double3(line.X, height, isFlat ? 0 : line.Z) * voxelSize;
                points.Add(new(position, normal, material, Bits.Mix(rank, (ulong)(long)Math.Floor(height))));
            }
        }
    }

    /// <summary>Each square of the spacing's size has one line, and a random rank.</summary>
    private Double3 LineIn(int x, int z, out ulong rank)
    {
        const double Share = 1.0 / (1L << 32);
        ulong bits = Bits.Mix(Bits.Mix(1, (uint)options.Seed), new Int3(x, 0, z));
        rank = Bits.Mix(bits, 1);
        double OnLattice(double squares) => Math.Floor(squares * spacing * Crossing.Steps) / Crossing.Steps;
        return new(OnLattice(x + (uint)bits * Share) + OffLatticeX, 0, (isFlat ? -0.5 : OnLattice(z + (bits >> 32) * Share)) + OffLatticeZ);
    }

    /// <summary>A line gives way to any of higher rank within the spacing (Matérn's second process), whatever the ground is like there.</summary>
    private bool IsCrowded(int x, int z, Double3 line, ulong rank)
    {
        int rows = isFlat ? 0 : 1;
        for (int otherZ = z - rows; otherZ <= z + rows; otherZ++)
        {
            for (int otherX = x - 1; otherX <= x + 1; otherX++)
            {
                var other = LineIn(otherX, otherZ, out ulong otherRank);
                if (otherRank > rank && (other - line).Length < spacing)
                    return true;
            }
        }

        return false;
    }
}
