using System.Numerics;
using Isocarve;
using Raylib_cs;

namespace Dig;

/// <summary>What the player wants in one frame.</summary>
/// <param name="Walk">To the right and forwards, each from -1 to 1.</param>
/// <param name="Turn">To the right and upwards, in degrees.</param>
/// <param name="Runs">Whether to go faster.</param>
/// <param name="Jumps">Whether to jump.</param>
/// <param name="Tool">The tool in use, if any.</param>
internal readonly record struct Controls(Vector2 Walk, Vector2 Turn, bool Runs, bool Jumps, HandTool? Tool)
{
    public const string Help = "WASD walks, Shift runs, Space jumps. Left button digs, right builds a block, middle or F fills. Esc quits.";

    public static readonly HandTool Dig = new(ToolKind.Dig, Radius: 2);
    public static readonly HandTool Fill = new(ToolKind.Fill, Radius: 1.6, Land.Soil);
    public static readonly HandTool Block = new(ToolKind.Block, Radius: 0, Land.Brick);

    private const float DegreesPerPixel = 0.12f;

    public static Controls Read() => new(
        Walk: new(Axis(KeyboardKey.A, KeyboardKey.D), Axis(KeyboardKey.S, KeyboardKey.W)),
        Turn: Raylib.GetMouseDelta() * new Vector2(DegreesPerPixel, -DegreesPerPixel),
        Runs: Raylib.IsKeyDown(KeyboardKey.LeftShift),
        Jumps: Raylib.IsKeyDown(KeyboardKey.Space),
        ReadTool());

    private static int Axis(KeyboardKey less, KeyboardKey more) => (Raylib.IsKeyDown(more) ? 1 : 0) - (Raylib.IsKeyDown(less) ? 1 : 0);

    private static HandTool? ReadTool()
    {
        if (Raylib.IsMouseButtonDown(MouseButton.Left))
            return Dig;
        if (Raylib.IsMouseButtonDown(MouseButton.Right))
            return Block;
        if (Raylib.IsMouseButtonDown(MouseButton.Middle) || Raylib.IsKeyDown(KeyboardKey.F))
            return Fill;
        return null;
    }
}
