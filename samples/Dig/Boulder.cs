using System.Numerics;
using Isocarve;
using Jitter2.Collision.Shapes;
using Jitter2.Dynamics;
using Jitter2.LinearMath;

namespace Dig;

/// <summary>One loose piece as a rigid body, with a patch of the ground around it to land on.</summary>
internal sealed class Boulder : IDisposable
{
    /// <summary>How far it may move before it needs a new patch.</summary>
    private const double Leeway = 2;

    private static readonly TerrainMesh Scratch = new();

    private readonly Jitter2.World physics;
    private readonly RigidBody body;
    private readonly double radius;
    private RigidBody? patch;
    private Double3? patchCenter;

    public Boulder(Piece piece, Jitter2.World physics, Mesher mesher)
    {
        this.physics = physics;
        Start = piece.CenterOfMass;
        body = physics.CreateRigidBody();
        body.Position = (Vector3)Start;
        foreach (var part in piece.GetConvexParts(maxParts: 6))
        {
            JVector[] corners = [.. part.Points.Select(point => (JVector)(Vector3)(point - Start))];
            body.AddShape(new PointCloudShape(corners), MassInertiaUpdateMode.Preserve);
            radius = Math.Max(radius, corners.Max(corner => corner.Length()));
        }

        body.SetMassInertia(ToJitter(piece.Inertia), (float)piece.Volume);
        foreach (var chunk in piece.Terrain.GetChunks())
        {
            mesher.Build(piece.Terrain, chunk, Scratch);
            Models.Add(new(Scratch));
        }
    }

    /// <summary>Its meshes, at the place where it came loose.</summary>
    public List<ChunkModel> Models { get; } = [];

    /// <summary>Where its centre of mass was then.</summary>
    public Double3 Start { get; }

    public Double3 Center => (Vector3)body.Position;

    public Quaternion Turn => body.Orientation;

    public double Age { get; private set; }

    public void Update(Probe3D ground, double seconds)
    {
        Age += seconds;
        if (patchCenter is { } center && (Center - center).Length < Leeway)
            return;

        var reach = new Double3(1, 1, 1) * (radius + Leeway);
        ground.GetSurface(new(Center - reach, Center + reach), Scratch);
        JVector[] corners = [.. Scratch.Positions.ToArray().Select(corner => (JVector)(Vector3)(Scratch.Origin + corner))];

        RemovePatch();
        patchCenter = Center;
        patch = physics.CreateRigidBody();
        patch.MotionType = MotionType.Static;
        patch.AddShapes(TriangleShape.CreateAllShapes(new(corners, Scratch.Indices, ignoreDegenerated: true)), MassInertiaUpdateMode.Preserve);
        body.SetActivationState(true);
    }

    /// <summary>Has the patch made again if the ground changed near it.</summary>
    public void NoteChange(Bounds3 changed)
    {
        double apart = ((changed.Min + changed.Max) / 2 - Center).Length - (changed.Max - changed.Min).Length / 2;
        if (apart < radius + 2 * Leeway)
            patchCenter = null;
    }

    public void Dispose()
    {
        RemovePatch();
        physics.Remove(body);
        foreach (var model in Models)
            model.Dispose();
    }

    private static JSymmetricMatrix ToJitter(Inertia inertia) => new()
    {
        M11 = (float)inertia.XX,
        M22 = (float)inertia.YY,
        M33 = (float)inertia.ZZ,
        M12 = (float)inertia.XY,
        M13 = (float)inertia.XZ,
        M23 = (float)inertia.YZ,
    };

    private void RemovePatch()
    {
        if (patch is not null)
            physics.Remove(patch);
    }
}
