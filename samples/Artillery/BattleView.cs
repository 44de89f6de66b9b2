using Isocarve;
using Microsoft.Xna.Framework;
using Microsoft.Xna.Framework.Graphics;

namespace Artillery;

/// <summary>Draws a battle: its terrain, its rubble, and discs for everything else.</summary>
internal sealed class BattleView(GraphicsDevice device, Battle battle) : IDisposable
{
    private const int DiscSides = 24;

    private static readonly Color Sky = new(0xBF, 0xDF, 0xF2), Tank = new(0x1F, 0x4E, 0x9C), Target = new(0xF2, 0x9D, 0x1C), Shell = new(0x20, 0x20, 0x20);

    private readonly BasicEffect effect = new(device)
    {
        VertexColorEnabled = true,
        Projection = Matrix.CreateOrthographicOffCenter(0, Level.Width, 0, Level.Height, -1, 1),
    };

    private readonly TerrainView ground = new(device, battle.Terrain);
    private readonly Dictionary<Rubble, TerrainView> falling = [];
    private readonly VertexPositionColor[] disc = new VertexPositionColor[3 * DiscSides];

    public void Draw()
    {
        device.Clear(Sky);
        ground.Draw(effect, default);
        foreach (var (piece, view) in falling)
        {
            if (!battle.Rubble.Contains(piece) && falling.Remove(piece))
                view.Dispose();
        }

        foreach (var piece in battle.Rubble)
            (falling[piece] = falling.GetValueOrDefault(piece) ?? new(device, piece.Shape)).Draw(effect, new(0, (float)-piece.Drop, 0));

        effect.World = Matrix.Identity;
        effect.CurrentTechnique.Passes[0].Apply();
        battle.Targets.ForEach(target => DrawDisc(target.Position, target.Radius, Target));
        battle.Shells.ForEach(shell => DrawDisc(shell.Position, 1, Shell));
        for (double along = 3; along <= 7; along += 0.25)
            DrawDisc(battle.Player.Position + battle.Aim * along, 0.9, Shell);
        DrawDisc(battle.Player.Position, battle.Player.Radius, Tank);
    }

    public void Dispose()
    {
        effect.Dispose();
        foreach (var view in falling.Values.Append(ground))
            view.Dispose();
    }

    private void DrawDisc(Double2 center, double radius, Color color)
    {
        for (int i = 0; i < disc.Length; i++)
        {
            var (sin, cos) = Math.SinCos(Math.Tau * (i / 3 + i % 3) / DiscSides);
            disc[i] = new((System.Numerics.Vector3)(i % 3 == 2 ? center : center + new Double2(sin, cos) * radius).WithZ(0), color);
        }

        device.DrawUserPrimitives(PrimitiveType.TriangleList, disc, 0, DiscSides);
    }
}
