using System.Globalization;
using Isocarve;
using Microsoft.Xna.Framework.Input;

namespace Artillery;

/// <summary>What the player does in one frame.</summary>
/// <param name="Walk">-1 for left, 1 for right, or 0.</param>
/// <param name="Jump">Whether to jump.</param>
/// <param name="Fire">Whether to fire.</param>
/// <param name="Restart">Whether to start again.</param>
/// <param name="Pointer">Where to aim, in the level's units.</param>
internal readonly record struct Controls(int Walk, bool Jump, bool Fire, bool Restart, Double2 Pointer)
{
    public static Controls From(KeyboardState keys, MouseState mouse) => new(
        Walk: (keys.IsKeyDown(Keys.D) || keys.IsKeyDown(Keys.Right) ? 1 : 0) - (keys.IsKeyDown(Keys.A) || keys.IsKeyDown(Keys.Left) ? 1 : 0),
        Jump: keys.IsKeyDown(Keys.Space) || keys.IsKeyDown(Keys.W) || keys.IsKeyDown(Keys.Up),
        Fire: mouse.LeftButton == ButtonState.Pressed,
        Restart: keys.IsKeyDown(Keys.R),
        Pointer: new Double2(mouse.X, Level.Height * ArtilleryGame.Zoom - mouse.Y) / ArtilleryGame.Zoom);

    /// <summary>Reads a script. Each line has a number of frames, the mouse's X and Y in pixels, and then "Click" or the keys to hold.</summary>
    public static Queue<Controls> Read(string path)
    {
        var frames = new Queue<Controls>();
        foreach (var (index, line) in File.ReadLines(path).Index().Where(line => !string.IsNullOrWhiteSpace(line.Item)))
        {
            string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            FormatException Expected(string what) => new($"{path}, line {index + 1}: expected {what}.");
            int Number(int at) =>
                ushort.TryParse(words.ElementAtOrDefault(at), CultureInfo.InvariantCulture, out ushort value) ? value : throw Expected("3 numbers");
            Keys Key(string name) => Enum.TryParse(name, out Keys key) ? key : throw Expected($"a key, not '{name}'");

            var button = words.Contains("Click") ? ButtonState.Pressed : ButtonState.Released;
            var controls =
                From(new([.. words.Skip(3).Except(["Click"]).Select(Key)]), new(Number(1), Number(2), 0, button, default, default, default, default));
            for (int frame = Number(0); frame > 0; frame--)
                frames.Enqueue(controls);
        }

        return frames;
    }
}
