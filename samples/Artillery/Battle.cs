using Isocarve;

namespace Artillery;

/// <summary>The rules of the game, with no graphics: walk, lob shells, and hit every target.</summary>
internal sealed class Battle
{
    private const double BlastRadius = 11, WalkSpeed = 0.6, JumpSpeed = 1.2, ShellSpeed = 3;
    private const int ReloadFrames = 20;

    private readonly Probe2D probe;
    private readonly PieceFinder finder;
    private int reloading;

    public Battle()
    {
        probe = new(Terrain);
        finder = new(Terrain);
    }

    public Terrain2D Terrain { get; } = Level.Build();

    public Ball Player { get; } = new(Level.Start, 3.5);

    /// <summary>Where the barrel points.</summary>
    public Double2 Aim { get; private set; }

    public List<Ball> Targets { get; } = [.. Level.Targets.Select(place => new Ball(place, 3))];

    public List<(Double2 Position, Double2 Velocity)> Shells { get; } = [];

    public List<Rubble> Rubble { get; } = [];

    public int Shots { get; private set; }

    public void Step(Controls controls)
    {
        Player.Velocity = new(controls.Walk * WalkSpeed, controls.Jump && Player.IsStanding ? JumpSpeed : Player.Velocity.Y);
        Player.Step(probe);
        Targets.ForEach(target => target.Step(probe));
        Aim = (controls.Pointer - Player.Position).Normalized();
        if (--reloading <= 0 && controls.Fire)
        {
            Shells.Add((Player.Position, Aim * ShellSpeed));
            (reloading, Shots) = (ReloadFrames, Shots + 1);
        }

        MoveShells();
        Rubble.RemoveAll(piece => piece.Step(Terrain));
    }

    private void MoveShells()
    {
        for (int i = Shells.Count - 1; i >= 0; i--)
        {
            var (position, velocity) = Shells[i];
            Shells[i] = (position + velocity, velocity - new Double2(0, Ball.Gravity));
            bool hitsGround = probe.Raycast(position, velocity, velocity.Length, out var hit);
            bool explodes = hitsGround || Targets.Exists(target => (target.Position - position).Length < target.Radius + 1);
            if (explodes)
                Explode(hitsGround ? hit.Point : position);
            if (explodes || position.Y < 0)
                Shells.RemoveAt(i);
        }
    }

    private void Explode(Double2 center)
    {
        Targets.RemoveAll(target => (target.Position - center).Length < BlastRadius + target.Radius);
        foreach (var piece in finder.FindLoose(Terrain.Carve(new Circle(center, BlastRadius))))
        {
            Terrain.Remove(piece);
            Rubble.Add(new(piece));
        }
    }
}
