using System.Runtime.InteropServices;

namespace Isocarve.Formats;

/// <summary>Finds the facets near a point.</summary>
internal sealed class FacetGrid
{
    /// <summary>In voxels. It is enough to reach the solid end of any edge that a facet crosses.</summary>
    public const double Reach = 1.25;

    /// <summary>Facets are filed in cubes of this many voxels, by spots one voxel apart. No point of a facet is 1.5 from all of them.</summary>
    private const double Side = 2, SpotReach = Reach + 1.5;

    private readonly Dictionary<Int3, List<int>> cubes = [];
    private readonly double voxelSize;

    public FacetGrid(List<Facet> facets, double voxelSize)
    {
        this.voxelSize = voxelSize;
        var margin = new Double3(1, 1, 1) * voxelSize;
        for (int facet = 0; facet < facets.Count; facet++)
        {
            // A small facet has one spot, and all of it is near that.
            var (a, b, c, _) = facets[facet];
            double reach = Math.Min(SpotReach, Reach + Math.Max((b - a).Length, (c - a).Length) * 2 / voxelSize);
            foreach (var spot in facets[facet].Spots(voxelSize))
                File(facet, CubeOf(spot - margin * reach), CubeOf(spot + margin * reach));
        }
    }

    /// <summary>The numbers of all the facets within <see cref="Reach"/>, and of some others.</summary>
    public ReadOnlySpan<int> Near(Double3 point) => CollectionsMarshal.AsSpan(cubes.GetValueOrDefault(CubeOf(point)));

    private Int3 CubeOf(Double3 point) => Boxes.Floor(point / (Side * voxelSize));

    private void File(int facet, Int3 first, Int3 last)
    {
        for (int z = first.Z; z <= last.Z; z++)
        {
            for (int y = first.Y; y <= last.Y; y++)
            {
                for (int x = first.X; x <= last.X; x++)
                {
                    var filed = cubes.GetValueOrDefault(new(x, y, z)) ?? (cubes[new(x, y, z)] = []);
                    if (filed.Count == 0 || filed[^1] != facet)
                        filed.Add(facet);
                }
            }
        }
    }
}
