using System.Numerics;
using Isocarve;
using Raylib_cs;

namespace Dig;

/// <summary>The window. Everything is drawn relative to the eye, so that floats stay precise however far the player walks.</summary>
internal sealed class Screen : IDisposable
{
    private const int ChunkSize = 32;

    /// <summary>A distance at which all that the shader draws has repeated.</summary>
    private const double PatternPeriod = 1024;

    private static readonly Color Zenith = new(92, 148, 220), Haze = new(200, 219, 238);

    private readonly Shader shader;
    private readonly Texture2D patterns;
    private readonly int placeSlot, turnSlot, pivotSlot, patternSlot;

    public Screen()
    {
        Raylib.SetTraceLogLevel(TraceLogLevel.Warning);
        Raylib.SetConfigFlags(ConfigFlags.ResizableWindow | ConfigFlags.VSyncHint | ConfigFlags.Msaa4xHint);
        Raylib.InitWindow(1280, 720, "Dig");
        if (!Raylib.IsWindowReady())
            throw new IOException("Could not open a window with OpenGL 3.3.");

        Rlgl.SetClipPlanes(0.15, 6000);
        string folder = Path.Combine(AppContext.BaseDirectory, "Drawing");
        shader = Raylib.LoadShaderFromMemory(File.ReadAllText(Path.Combine(folder, "ground.vs")), File.ReadAllText(Path.Combine(folder, "ground.fs")));
        patterns = Patterns.Draw();
        placeSlot = Slot("place");
        turnSlot = Slot("turn");
        pivotSlot = Slot("pivot");
        patternSlot = Slot("patternOrigin");

        Vector3[] colors = [.. Land.Materials.Select(material => new Vector3(material.Red, material.Green, material.Blue) / 255)];
        Raylib.SetShaderValueV(shader, Slot("colors"), colors, ShaderUniformDataType.Vec3, colors.Length);
        Raylib.SetShaderValue(shader, Slot("haze"), Raylib.ColorNormalize(Haze), ShaderUniformDataType.Vec4);
    }

    /// <summary>Draws a frame, and saves it if given a file.</summary>
    public void Draw(Game game, string? picture = null)
    {
        var player = game.Player;
        Raylib.BeginDrawing();
        DrawSky(player.Facing.Y);
        Raylib.BeginMode3D(new(Vector3.Zero, (Vector3)player.Gaze, Vector3.UnitY, fovY: 65, CameraProjection.Perspective));
        DrawGround(game);
        foreach (var other in game.Session.Others)
        {
            var head = (Vector3)(other - player.Eye);
            Raylib.DrawCapsule(head - new Vector3(0, 1.2f, 0), head - new Vector3(0, 0.2f, 0), 0.4f, 12, 6, Color.Orange);
        }

        Raylib.EndMode3D();
        Raylib.DrawCircle(Raylib.GetScreenWidth() / 2, Raylib.GetScreenHeight() / 2, 2, Color.White);
        Raylib.DrawText(Controls.Help, 12, Raylib.GetScreenHeight() - 30, 20, Color.White);
        if (picture is not null)
            Save(picture);
        Raylib.EndDrawing();
    }

    public void Dispose()
    {
        Raylib.UnloadTexture(patterns);
        Raylib.UnloadShader(shader);
        Raylib.CloseWindow();
    }

    private static void DrawSky(float pitch)
    {
        int height = Raylib.GetScreenHeight();
        int horizon = (int)(height * (0.5f + pitch / 65));
        Raylib.ClearBackground(pitch > 0 ? Zenith : Haze);
        Raylib.DrawRectangleGradientV(0, horizon - height, Raylib.GetScreenWidth(), height, Zenith, Haze);
        Raylib.DrawRectangle(0, horizon, Raylib.GetScreenWidth(), 2 * height, Haze);
    }

    private static void Save(string path)
    {
        Rlgl.DrawRenderBatchActive();
        var image = Raylib.LoadImageFromScreen();
        bool isSaved = Raylib.ExportImage(image, path);
        Raylib.UnloadImage(image);
        if (!isSaved)
            throw new IOException($"Could not write the picture {path}.");
    }

    private int Slot(string name) => Raylib.GetShaderLocation(shader, name);

    private void DrawGround(Game game)
    {
        var eye = game.Player.Eye;
        Raylib.SetShaderValueMatrix(shader, Slot("camera"), Raymath.MatrixMultiply(Rlgl.GetMatrixModelview(), Rlgl.GetMatrixProjection()));
        Rlgl.EnableTexture(patterns.Id);

        // Blades of grass are seen from both sides.
        Rlgl.DisableBackfaceCulling();
        foreach (var chunk in game.World.Chunks.All)
        {
            double width = ChunkSize << chunk.Level;
            var middle = chunk.Origin + new Double3(width, width, width) / 2;
            bool isBehind = (middle - eye).Dot(game.Player.Gaze) < -width;
            if (!isBehind)
                Draw(chunk, chunk.Origin, chunk.Origin - eye, Quaternion.Identity);
        }

        foreach (var boulder in game.Rubble.Boulders)
        {
            foreach (var model in boulder.Models)
                Draw(model, boulder.Start, boulder.Center - eye, boulder.Turn);
        }

        Rlgl.EnableBackfaceCulling();
        Rlgl.DisableVertexArray();
    }

    /// <summary>Draws a model turned about a pivot, with the pivot moved to a place relative to the eye.</summary>
    private void Draw(ChunkModel model, Double3 pivot, Double3 place, Quaternion turn)
    {
        var origin = model.Origin;
        var patternOrigin = new Double3(origin.X % PatternPeriod, origin.Y % PatternPeriod, origin.Z % PatternPeriod);
        Raylib.SetShaderValue(shader, pivotSlot, (Vector3)(pivot - origin), ShaderUniformDataType.Vec3);
        Raylib.SetShaderValue(shader, placeSlot, (Vector3)place, ShaderUniformDataType.Vec3);
        Raylib.SetShaderValue(shader, turnSlot, turn, ShaderUniformDataType.Vec4);
        Raylib.SetShaderValue(shader, patternSlot, (Vector3)patternOrigin, ShaderUniformDataType.Vec3);
        foreach (var mesh in model.Meshes)
            mesh.Draw();
    }
}
