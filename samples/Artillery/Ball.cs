using Isocarve;

namespace Artillery;

/// <summary>A circle that falls, stands and walks on the terrain, with no physics engine.</summary>
internal sealed class Ball(Double2 position, double radius)
{
    /// <summary>In voxels a frame, each frame.</summary>
    public const double Gravity = 0.04;

    public Double2 Position { get; private set; } = position;

    public Double2 Velocity { get; set; }

    public double Radius => radius;

    public bool IsStanding { get; private set; }

    public void Step(Probe2D probe)
    {
        Velocity = Velocity with { Y = Math.Max(Velocity.Y - Gravity, -radius) };
        Position = new(Math.Clamp(Position.X + Velocity.X, radius, Level.Width - radius), Position.Y + Velocity.Y);
        IsStanding = false;

        // A corner takes several pushes. Ground pushes straight up, so that the ball does not slide down slopes.
        for (int push = 0; push < 4 && probe.FindNearest(Position, radius, out var hit); push++)
        {
            bool isGround = hit.Normal.Y > 0.5;
            double depth = radius - hit.Distance;
            Position += isGround ? new Double2(0, depth / hit.Normal.Y) : hit.Normal * depth;
            Velocity = isGround ? Velocity with { Y = Math.Max(Velocity.Y, 0) } : Velocity - hit.Normal * Math.Min(Velocity.Dot(hit.Normal), 0);
            IsStanding |= isGround;
        }

        // Buried by rubble: climb out.
        if (probe.MaterialAt(Position) != 0)
            Position += new Double2(0, 1);
    }
}
