namespace Isocarve;

/// <summary>What a store knows of its world besides the chunks and settings. docs/carve-format.md gives the layout.</summary>
/// <param name="Generator">What the generator said of itself.</param>
/// <param name="Probes">A few chunks as they were generated, which tell generators apart that cannot describe themselves.</param>
/// <param name="Materials">The palette, and what is protected.</param>
internal sealed record WorldRecord(Description Generator, IReadOnlyList<GeneratedProbe> Probes, Materials Materials)
{
    private const int Version = 1;
    private const int MostProbes = 255;

    public static WorldRecord Read(ReadOnlySpan<byte> bytes, ChunkLayout layout)
    {
        var reader = ByteReader.Checked(bytes, "The store's record of its world is");
        int version = reader.Byte();
        if (version != Version)
            throw ByteReader.Invalid($"The store's record of its world has format version {version}, and this Isocarve reads up to version {Version}.");

        var generator = Description.Read(ref reader);
        var probes = new GeneratedProbe[reader.Count(MostProbes, "the number of probes")];
        for (int i = 0; i < probes.Length; i++)
            probes[i] = new(reader.Key(layout), reader.Word(), reader.Count(1, "a flag") == 1);
        var materials = Materials.Read(ref reader);
        reader.RequireEnd();
        return new(generator, probes, materials);
    }

    public byte[] ToBytes()
    {
        var writer = Generator.Write(new ByteWriter().Byte(Version)).Count(Probes.Count);
        foreach (var probe in Probes)
            writer.Key(probe.Key).Word(probe.Hash).Count(probe.HasSurface ? 1 : 0);
        return Materials.Write(writer).ToChecked();
    }
}

/// <summary>A hash of which samples of a generated chunk are solid. Materials are left out, since a stamp's depend on the palette.</summary>
internal readonly record struct GeneratedProbe(ChunkKey Key, uint Hash, bool HasSurface)
{
    public static GeneratedProbe Of(ChunkKey key, Chunk chunk)
    {
        ulong hash = 0;
        for (int row = 0; row < chunk.Layout.Rows; row++)
            hash = Bits.Mix(hash, chunk.Samples.Solid[row]);
        return new(key, (uint)hash, chunk.HasSurfaceIn(chunk.Layout.Cells));
    }
}
