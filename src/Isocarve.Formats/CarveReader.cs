namespace Isocarve.Formats;

/// <summary>Reads a file that holds one save and nothing else.</summary>
internal static class CarveReader
{
    public static Terrain Read(Source source, ReadOptions options)
    {
        var terrain = Terrain.Load(source.Stream);
        if (source.Stream.ReadByte() >= 0)
            throw Refusal.Of($"The file is damaged: it goes on after the end of the terrain.");
        return options.ChunkSize is { } size && size != terrain.Settings.ChunkSize ? terrain.Copy(size) : terrain;
    }
}
