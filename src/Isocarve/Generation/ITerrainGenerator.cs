namespace Isocarve;

/// <summary>Makes the parts of a streamed terrain that nobody has edited. <see cref="Landscape"/> is one.</summary>
public interface ITerrainGenerator
{
    /// <summary>
    /// Edits an empty scratch terrain, of which one region is kept. Regions overlap by a voxel and must agree there, in every run of
    /// the game: use shapes, fields and landscapes that depend only on the place, and no brush. Several threads may call it at once.
    /// </summary>
    /// <param name="terrain">A <see cref="Terrain2D"/> or <see cref="Terrain3D"/> with the settings of the streamed one.</param>
    /// <param name="region">The part that is kept, in world units. Edits outside it cost nothing. Z is 0 in 2D.</param>
    void Generate(Terrain terrain, Bounds3 region);
}

internal static class Generators
{
    /// <summary>What two parties must agree on to get the same ground. Nothing is known of a game's own generator.</summary>
    public static Description Describe(ITerrainGenerator generator) => new((generator as IGround)?.Describe() ?? [("the generator", "the game's own")]);
}
