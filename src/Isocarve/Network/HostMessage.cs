namespace Isocarve;

/// <summary>What a host tells one guest. Its materials, hash and answer are those of the terrain after its edits.</summary>
internal sealed class HostMessage
{
    public ulong Session { get; init; }

    public long Serial { get; init; }

    /// <summary>The session of the guest that it is for.</summary>
    public ulong GuestSession { get; init; }

    /// <summary>The host's world, until the guest has shown that it has the same. The message then holds nothing more.</summary>
    public Description? World { get; set; }

    /// <summary>The number of the host's last edit.</summary>
    public long Last { get; set; }

    /// <summary>The number of the guest's last command that has been carried out or refused.</summary>
    public long Confirmed { get; set; }

    /// <summary>The edits in the guest's view that it has not confirmed, with their numbers.</summary>
    public List<(long Number, TerrainEdit Edit)> Edits { get; } = [];

    /// <summary>Null if the guest's are the same.</summary>
    public Materials? Materials { get; set; }

    public Interest Interest { get; set; }

    /// <summary>The hash of all the regions of interest, once it is known.</summary>
    public ulong? Hash { get; set; }

    /// <summary>The number of the last question that has been answered, here or in an earlier message.</summary>
    public long Answered { get; set; }

    /// <summary>Regions that differ, each with the hashes of all its chunks.</summary>
    public List<(ChunkKey Region, Dictionary<ChunkKey, ulong> Hashes)> Listings { get; } = [];

    /// <summary>Packets of one chunk each, and whether the host's ledger lists it.</summary>
    public List<(byte[] Packet, bool IsListed)> Chunks { get; } = [];

    public static HostMessage Read(ReadOnlySpan<byte> bytes, ChunkLayout layout)
    {
        var reader = Messages.Open(bytes, isFromHost: true);
        var message = new HostMessage { Session = reader.Long(), Serial = reader.Serial(), GuestSession = reader.Long() };
        if (reader.Flag())
            message.World = Description.Read(ref reader);
        else
            message.ReadNews(ref reader, layout);
        reader.RequireEnd();
        return message;
    }

    public byte[] ToBytes()
    {
        var writer = Messages.Start(isFromHost: true).Long(Session).Count(Serial).Long(GuestSession).Flag(World is not null);
        if (World is not null)
            return World.Write(writer).ToChecked();

        writer.Count(Last).Count(Confirmed).Count(Edits.Count);
        foreach (var (number, edit) in Edits)
            writer.Count(number).Block(edit.ToBytes());
        writer.Flag(Materials is not null);
        Materials?.Write(writer);
        writer.Key(Interest.Center).Count(Interest.Radius).Flag(Hash is not null).Long(Hash ?? 0);

        writer.Count(Answered).Count(Listings.Count);
        foreach (var (region, hashes) in Listings)
        {
            writer.Key(region).Count(hashes.Count);
            foreach (var (key, hash) in hashes)
                writer.Key(key).Long(hash);
        }

        writer.Count(Chunks.Count);
        foreach (var (packet, isListed) in Chunks)
            writer.Block(packet).Flag(isListed);
        return writer.ToChecked();
    }

    private void ReadNews(ref ByteReader reader, ChunkLayout layout)
    {
        Last = reader.Serial();
        Confirmed = reader.Serial();
        for (int count = reader.Count(Messages.UsualBytes, "the number of edits"); count > 0; count--)
            Edits.Add((reader.Serial(), TerrainEdit.FromBytes(reader.Block())));
        Materials = reader.Flag() ? Materials.Read(ref reader) : null;
        Interest = new(reader.Key(layout), reader.Count(Interest.Everywhere, "a radius"));
        bool hasHash = reader.Flag();
        ulong hash = reader.Long();
        Hash = hasHash ? hash : null;

        Answered = reader.Serial();
        for (int regions = reader.Count(Messages.MostListedRegions, "the number of regions"); regions > 0; regions--)
        {
            Listings.Add((reader.Key(layout), []));
            for (int count = reader.Count(ChunkLedger.ChunksInRegion, "the number of chunks"); count > 0; count--)
                Listings[^1].Hashes[reader.Key(layout)] = reader.Long();
        }

        for (int count = reader.Count(Limits.ChunksInPacket, "the number of chunks"); count > 0; count--)
            Chunks.Add((reader.Block().ToArray(), reader.Flag()));
    }
}
