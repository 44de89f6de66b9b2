namespace Isocarve;

/// <summary>What a guest tells its host.</summary>
internal sealed class GuestMessage
{
    public ulong Session { get; init; }

    /// <summary>Counts the session's messages, so that one which was overtaken is ignored.</summary>
    public long Serial { get; init; }

    /// <summary>The session of the host that it has heard from, or 0. The numbers below mean nothing to any other.</summary>
    public ulong HostSession { get; init; }

    /// <summary>The number of the first of the host's edits that it has not been told of, or 0 before any news.</summary>
    public long Next { get; init; }

    public uint WorldChecksum { get; init; }

    public uint MaterialsChecksum { get; init; }

    /// <summary>The region of its viewer, or null if it wants them all.</summary>
    public ChunkKey? Region { get; init; }

    /// <summary>Those that the host has not confirmed, in order.</summary>
    public List<GuestCommand> Commands { get; init; } = [];

    /// <summary>Null if it has none. A guest has one open at a time, and the host answers it once.</summary>
    public Question? Question { get; set; }

    public static GuestMessage Read(ReadOnlySpan<byte> bytes, ChunkLayout layout)
    {
        var reader = Messages.Open(bytes, isFromHost: false);
        var message = new GuestMessage
        {
            Session = reader.Long(),
            Serial = reader.Serial(),
            HostSession = reader.Long(),
            Next = reader.Serial(),
            WorldChecksum = reader.Word(),
            MaterialsChecksum = reader.Word(),
            Region = reader.Flag() ? reader.Key(layout) : null,
        };
        for (int count = reader.Count(Messages.MostCommands, "the number of edits"); count > 0; count--)
            message.Commands.Add(new(reader.Serial(), reader.Flag() ? TerrainEdit.FromBytes(reader.Block()) : null, reader.Serial()));

        if (reader.Flag())
        {
            message.Question = new(reader.Serial(), [], []);
            for (int count = reader.Count(Messages.MostRegions, "the number of regions"); count > 0; count--)
                message.Question.Regions[reader.Key(layout)] = reader.Long();
            for (int count = reader.Count(Limits.ChunksInPacket, "the number of chunks"); count > 0; count--)
                message.Question.Wanted.Add(reader.Key(layout));
        }

        reader.RequireEnd();
        return message.Session != 0 ? message : throw ByteReader.Invalid($"The message is damaged: it has no session.");
    }

    public byte[] ToBytes()
    {
        var writer = Messages.Start(isFromHost: false).Long(Session).Count(Serial).Long(HostSession).Count(Next);
        writer.Word(WorldChecksum).Word(MaterialsChecksum).Flag(Region is not null);
        if (Region is { } region)
            writer.Key(region);

        writer.Count(Commands.Count);
        foreach (var command in Commands)
        {
            writer.Count(command.Number).Flag(command.Edit is not null);
            if (command.Edit is not null)
                writer.Block(command.Edit.ToBytes());
            writer.Count(command.Undone);
        }

        writer.Flag(Question is not null);
        if (Question is not null)
        {
            writer.Count(Question.Number).Count(Question.Regions.Count);
            foreach (var (key, hash) in Question.Regions)
                writer.Key(key).Long(hash);
            writer.Count(Question.Wanted.Count);
            Question.Wanted.ForEach(key => writer.Key(key));
        }

        return writer.ToChecked();
    }
}

/// <summary>An edit to make, or without one, the number of an earlier command to take back.</summary>
internal sealed record GuestCommand(long Number, TerrainEdit? Edit, long Undone);

/// <summary>Asks for some chunks, or without any, for the chunks' hashes wherever the host's regions differ from these.</summary>
internal sealed record Question(long Number, Dictionary<ChunkKey, ulong> Regions, List<ChunkKey> Wanted);
