using System.Numerics;
using Isocarve;

namespace Dig;

/// <summary>Walks, jumps and aims. It asks the terrain itself, so it needs no collider, and cannot fall through ground that is not drawn yet.</summary>
internal sealed class Player
{
    private const double WalkingSpeed = 6, RunningSpeed = 14, JumpSpeed = 8, Gravity = 22;
    private const double EyeHeight = 1.6, Reach = 12, Sky = 400;

    private readonly CharacterMover body;
    private readonly Probe3D probe;
    private double rise;

    /// <summary>Without a place, it starts on the ground at the middle of the world.</summary>
    public Player(Terrain3D terrain, Double3? place)
    {
        probe = new(terrain);
        probe.Raycast(new(0, Sky, 0), new(0, -1, 0), 2 * Sky, out var ground);
        body = new(terrain) { Feet = place ?? ground.Point, StepHeight = 0.6 };
    }

    /// <summary>The compass bearing, and the angle above the horizon, in degrees.</summary>
    public Vector2 Facing { get; set; }

    public Double3 Feet => body.Feet;

    public Double3 Eye => Feet + new Double3(0, EyeHeight, 0);

    public Double3 Gaze
    {
        get
        {
            var (sine, cosine) = Math.SinCos(double.DegreesToRadians(Facing.Y));
            return Ahead * cosine + new Double3(0, sine, 0);
        }
    }

    private Double3 Ahead
    {
        get
        {
            var (sine, cosine) = Math.SinCos(double.DegreesToRadians(Facing.X));
            return new(sine, 0, -cosine);
        }
    }

    public void Update(Controls controls, double seconds)
    {
        Facing = new(Facing.X + controls.Turn.X, Math.Clamp(Facing.Y + controls.Turn.Y, -89, 89));
        if (body.IsGrounded)
            rise = controls.Jumps ? JumpSpeed : 0;
        rise -= Gravity * seconds;

        var right = new Double3(-Ahead.Z, 0, Ahead.X);
        var heading = (right * controls.Walk.X + Ahead * controls.Walk.Y).Normalized();
        var velocity = heading * (controls.Runs ? RunningSpeed : WalkingSpeed) + new Double3(0, rise, 0);
        body.Move(velocity * seconds);
    }

    public bool TryAim(out Hit3 hit) => probe.Raycast(Eye, Gaze, Reach, out hit);
}
