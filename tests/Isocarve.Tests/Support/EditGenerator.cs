namespace Isocarve.Tests;

/// <summary>A game's own generator, which makes ordinary edits.</summary>
internal sealed class EditGenerator(Action<Terrain3D, Bounds3> edit) : ITerrainGenerator
{
    public void Generate(Terrain terrain, Bounds3 region) => edit((Terrain3D)terrain, region);
}
