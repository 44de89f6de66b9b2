using Microsoft.Xna.Framework;
using Microsoft.Xna.Framework.Graphics;
using Microsoft.Xna.Framework.Input;

namespace Artillery;

/// <summary>The window and the frame loop.</summary>
internal sealed class ArtilleryGame : Game
{
    /// <summary>Pixels in a voxel.</summary>
    public const int Zoom = 4;

    private const int ScriptedStepsInFrame = 10;

    private readonly Queue<Controls>? script;
    private readonly string? framePath;
    private Battle battle = new();
    private BattleView? view;

    /// <summary>Takes its input from the player, or else from a script, after which it saves the last frame and ends.</summary>
    public ArtilleryGame(Queue<Controls>? script = null, string? framePath = null)
    {
        (this.script, this.framePath, IsMouseVisible, IsFixedTimeStep) = (script, framePath, true, script is null);
        _ = new GraphicsDeviceManager(this)
        {
            GraphicsProfile = GraphicsProfile.HiDef,
            PreferredBackBufferWidth = Level.Width * Zoom,
            PreferredBackBufferHeight = Level.Height * Zoom,
        };
    }

    protected override void Update(GameTime gameTime)
    {
        if (Keyboard.GetState().IsKeyDown(Keys.Escape))
            Exit();
        if (script is null && IsActive)
            Step(Controls.From(Keyboard.GetState(), Mouse.GetState()));
        for (int steps = 0; steps < ScriptedStepsInFrame && script?.Count > 0; steps++)
            Step(script.Dequeue());

        string score = battle.Targets.Count > 0 ? $"{battle.Targets.Count} targets left" : $"Cleared in {battle.Shots} shots";
        Window.Title = $"{score}. A and D walk, Space jumps, a click fires, R restarts";
    }

    protected override void Draw(GameTime gameTime)
    {
        (view ??= new(GraphicsDevice, battle)).Draw();
        if (script?.Count == 0 && framePath is not null)
        {
            SaveFrame(framePath);
            Console.WriteLine(Window.Title);
            Exit();
        }
    }

    protected override void UnloadContent()
    {
        view?.Dispose();
        view = null;
    }

    private void Step(Controls controls)
    {
        if (controls.Restart)
        {
            UnloadContent();
            battle = new();
        }

        battle.Step(controls);
    }

    private void SaveFrame(string path)
    {
        using var frame = new Texture2D(GraphicsDevice, Level.Width * Zoom, Level.Height * Zoom);
        var pixels = new Color[frame.Width * frame.Height];
        GraphicsDevice.GetBackBufferData(pixels);
        frame.SetData(pixels);
        using var file = File.Create(path);
        frame.SaveAsPng(file, frame.Width, frame.Height);
    }
}
