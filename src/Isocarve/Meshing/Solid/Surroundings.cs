namespace Isocarve;

/// <summary>
/// Looks at the cells around a cube's face before its feature is settled (see <see cref="Crease"/>). The crease's two sides may go on
/// smoothly there. A third surface across the crease is a corner, which the feature must stop short of, and anything else rules
/// out leaving the face. Both cubes of the face see the same crossings, and so get the same answer.
/// </summary>
internal sealed class Surroundings
{
    /// <summary>The terrain, or null if features must keep to their faces.</summary>
    public ChunkGrid? Grid;

    /// <summary>The face's first corner in the world.</summary>
    public Int3 Corner;

    /// <summary>The axis across the face.</summary>
    public int Axis;

    /// <summary>Whether a feature on the crease is safe, once moved back from any corner. All is in the face's own axes.</summary>
    public bool TrySettle(Double3 from, Double3 fromNormal, Double3 to, Double3 toNormal, ref Double3 feature)
    {
        if (Grid is null)
            return false;

        var around = new VoxelRange(Corner - new Int3(1, 1, 1), Corner + new Int3(2, 2, 2) - Int3.Along(Axis));
        var check = new Check(this, around, from, fromNormal, to, toNormal, feature);
        Grid.VisitEdges(around, ref check);
        if (check.Blocked || (check.Back < 0 && check.Ahead > 0))
            return false;

        feature += check.Along * (check.Back + check.Ahead);
        return true;
    }

    private struct Check(Surroundings face, VoxelRange around, Double3 from, Double3 fromNormal, Double3 to, Double3 toNormal, Double3 feature) : IEdgeVisitor
    {
        /// <summary>Features further into a corner than this are packed into this much room, in their order.</summary>
        private const double Room = 1.0 / 16;

        public readonly Double3 Along = fromNormal.Cross(toNormal).Normalized();
        public bool Blocked;

        /// <summary>The furthest that the feature has to move along the crease, either way.</summary>
        public double Back, Ahead;

        public void Visit(Int3 start, int axis, in Edge edge)
        {
            if (Blocked || !edge.IsSurface || start[axis] == around.Max[axis])
                return;

            var point = Cube.ToFace((start - face.Corner).ToDouble() + Double3.Along(axis, edge.Crossing.Position), face.Axis);
            var normal = Cube.ToFace(edge.Outward, face.Axis);
            Blocked = edge.HasBlock;
            if (Blocked || Crease.OnOneSurface(from, fromNormal, point, normal, 0.1) || Crease.OnOneSurface(to, toNormal, point, normal, 0.1))
                return;

            normal *= normal.Dot(from + to - point * 2) < 0 ? -1 : 1;
            double distance = normal.Dot(feature - point), speed = normal.Dot(Along);
            double travel = distance < Room ? (Room * Room / (2 * Room - distance) - distance) / speed : 0;
            Blocked = Scalar.Min(normal.Dot(from - point), normal.Dot(to - point)) < -Crossing.Margin || (distance < Room && Math.Abs(speed) < 0.5);
            (Back, Ahead) = (Scalar.Min(Back, travel), Scalar.Max(Ahead, travel));
        }
    }
}
