using System.Numerics;

namespace Isocarve.Editor;

/// <summary>What the overlays show of a chunk, relative to its mesh. In 3D they keep to the surface, as the rest would only hide it.</summary>
internal sealed class ChunkMarkers
{
    private readonly HashSet<Int3> seen = [];

    /// <summary>Each sample's place, with 1 in W if it is solid.</summary>
    public List<Vector4> Samples { get; } = [];

    /// <summary>Each crossing's place, and the tip of its normal.</summary>
    public List<Vector3> Crossings { get; } = [];

    public void Collect(Terrain terrain, ChunkKey key, OverlaySettings overlays)
    {
        Samples.Clear();
        Crossings.Clear();
        seen.Clear();
        var (chunk, visitor) = (terrain.Grid[key], new Visitor(this, terrain, overlays));
        if (overlays.Samples || overlays.Crossings)
            chunk.VisitEdges(chunk.Layout.Cells, default, ref visitor);
        for (int i = 0, size = chunk.Layout.Size; overlays.Samples && terrain.Dimensions == 2 && chunk.IsDrawn && i < size * size; i++)
            visitor.AddSample(new(i % size, i / size, 0), chunk.Samples[i / size, i % size]);
    }

    private readonly struct Visitor(ChunkMarkers markers, Terrain terrain, OverlaySettings overlays) : IEdgeVisitor
    {
        public void Visit(Int3 start, int axis, in Edge edge)
        {
            if (terrain.Dimensions == 3 && !edge.IsSurface)
                return;

            var point = start.Sample + Double3.Along(axis, edge.Crossing.Position);
            if (overlays.Crossings)
                markers.Crossings.AddRange([Place(point), Place(point + edge.Outward * 0.7)]);
            if (overlays.Samples && terrain.Dimensions == 3)
            {
                AddSample(start, edge.Start);
                AddSample(start + Int3.Along(axis), edge.End);
            }
        }

        public void AddSample(Int3 place, Voxel voxel)
        {
            if (markers.seen.Add(place))
                markers.Samples.Add(new(Place(place.Sample), voxel.IsSolid ? 1 : 0));
        }

        private Vector3 Place(Double3 point) => (Vector3)((terrain.Dimensions == 2 ? point with { Z = 0 } : point) * terrain.Settings.VoxelSize);
    }
}
