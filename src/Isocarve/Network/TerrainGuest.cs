namespace Isocarve;

/// <summary>
/// Keeps a terrain the same as a <see cref="TerrainHost"/>'s. Its own edits show at once. Whenever the host has news, they are taken back,
/// the news is applied, and those that the host has not yet seen are made again, so the host's order and refusals always win.
/// The terrain needs the host's settings and generator, and gets the rest. Use it on the terrain's thread.
/// </summary>
public sealed class TerrainGuest : IDisposable
{
    private const int MostUndoSteps = 4096;

    private readonly Terrain terrain;

    /// <summary>Holds the chunks as the host has confirmed them, wherever the guest is ahead.</summary>
    private readonly ChangeRecorder ahead;
    private readonly ChunkLedger ledger;
    private readonly Description world;
    private readonly uint worldChecksum;
    private readonly ulong session = Messages.NewSession();
    private readonly HashSet<ulong> endedHosts = [];
    private readonly List<GuestCommand> pending = [];
    private readonly List<long> undoable = [];
    private readonly List<ChunkKey> wanted = [];
    private Materials confirmedMaterials;
    private Question? question;
    private ulong hostSession;
    private long serial, hostSerial, commands, questions;

    /// <summary>The number of the first of the host's edits that it has not been told of, or 0 before any news.</summary>
    private long next;
    private ChunkKey? matchedRegion;
    private bool matches;

    /// <summary>Starts following a host. A streamed terrain must have its streamer already.</summary>
    /// <exception cref="NotSupportedException">The streamer's store has no <see cref="IChunkStore.ListKeys"/>.</exception>
    public TerrainGuest(Terrain terrain)
    {
        this.terrain = Guard.NotNull(terrain);
        ledger = new(terrain, key => ahead!.Original(key));
        ahead = new(terrain);
        world = Messages.Describe(terrain, TerrainEdit.RulesVersion);
        worldChecksum = Messages.ChecksumOf(world);
        confirmedMaterials = Materials.Of(terrain);
        terrain.Grid.Changes.Replacing += NoteIfConfirmed;
    }

    /// <summary>Where the player is, in world units. Only the ground near there is kept up to date. With null, the default, all of it is.</summary>
    public Double3? Viewer { get; set => field = value is { } place ? Guard.Finite(place, nameof(Viewer)) : null; }

    /// <summary>Whether the host has seen all its edits, and the ground near the viewer was the host's as of the last message.</summary>
    public bool IsInSync => matches && matchedRegion == Region && pending.Count == 0;

    private ChunkKey? Region => Viewer is { } place ? ChunkLedger.RegionOf(terrain.ChunkNear(place)) : null;

    /// <summary>Makes an edit now, and asks the host for it.</summary>
    /// <exception cref="InvalidOperationException">1,024 edits are waiting for the host.</exception>
    public EditReport Apply(TerrainEdit edit)
    {
        CheckRoom();
        var report = terrain.Apply(Guard.NotNull(edit), long.MaxValue);
        pending.Add(new(++commands, edit, Undone: 0));
        undoable.Add(commands);
        if (undoable.Count > MostUndoSteps)
            undoable.RemoveAt(0);
        return report;
    }

    /// <summary>Asks the host to take back this guest's last edit, as <see cref="TerrainHost.Undo"/> does. Returns whether there was one.</summary>
    public bool Undo()
    {
        CheckRoom();
        if (undoable.Count == 0)
            return false;

        pending.Add(new(++commands, Edit: null, Undone: undoable[^1]));
        undoable.RemoveAt(undoable.Count - 1);
        return true;
    }

    /// <summary>The message for the host's <see cref="TerrainHost.Receive"/>. Send one each network tick.</summary>
    public byte[] Send()
    {
        int bytes = 0;
        bool HasRoomFor(GuestCommand command)
        {
            bool hasRoom = bytes < Messages.UsualBytes;
            bytes += command.Edit?.Length ?? 0;
            return hasRoom;
        }

        return new GuestMessage
        {
            Session = session,
            Serial = ++serial,
            HostSession = hostSession,
            Next = next,
            WorldChecksum = worldChecksum,
            MaterialsChecksum = Messages.ChecksumOf(confirmedMaterials),
            Region = Region,
            Commands = [.. pending.TakeWhile(HasRoomFor)],
            Question = question,
        }.ToBytes();
    }

    /// <summary>Takes in a message from <see cref="TerrainHost.Send"/>. A change made to the terrain without <see cref="Apply"/> is taken back.</summary>
    /// <exception cref="InvalidDataException">
    /// The message is damaged, or the host has another world or a release whose edits give other bits. The error names the difference.
    /// </exception>
    public void Receive(ReadOnlySpan<byte> message)
    {
        var news = HostMessage.Read(message, terrain.Grid.Layout);
        if (news.GuestSession != session || endedHosts.Contains(news.Session) || (news.Session == hostSession && news.Serial <= hostSerial))
            return;

        if (news.World is not null)
        {
            Greet(news);
            return;
        }

        var chunks = news.Chunks.SelectMany(sent => ChunkPacket.Read(terrain, sent.Packet).Select(read => (read.Key, read.Chunk, sent.IsListed))).ToList();
        hostSerial = news.Serial;
        news.Edits.RemoveAll(entry => entry.Number < next);
        bool isConfirmed = pending.RemoveAll(command => command.Number <= news.Confirmed) > 0;
        bool isStray = pending.Count == 0 && (ahead.Changed.Count > 0 || !confirmedMaterials.AreThoseOf(terrain));
        if (isConfirmed || isStray || news.Edits.Count > 0 || chunks.Count > 0 || news.Materials is not null)
            Rebase(news, chunks);

        next = news.Last + 1;
        Compare(news);
    }

    /// <summary>Stops following the terrain, which stays as it is.</summary>
    public void Dispose()
    {
        terrain.Grid.Changes.Replacing -= NoteIfConfirmed;
        ahead.Dispose();
    }

    private void CheckRoom()
    {
        if (pending.Count >= Messages.MostCommands)
            throw new InvalidOperationException($"The host has not answered, and the limit of {Messages.MostCommands} edits are waiting for it.");
    }

    private void NoteIfConfirmed(ChunkKey key)
    {
        if (ahead.IsPaused)
            ledger.NoteChange(key);
    }

    /// <summary>A host that has started again knows nothing of what was said before.</summary>
    private void Greet(HostMessage greeting)
    {
        if (Messages.ChecksumOf(greeting.World!) != worldChecksum)
            throw ByteReader.Invalid($"The host has another world: {world.DifferenceFrom(greeting.World!) ?? "its generator is of another kind"}.");
        if (greeting.Session == hostSession)
            return;

        endedHosts.Add(hostSession);
        hostSession = greeting.Session;
        hostSerial = greeting.Serial;
        next = 0;
        matches = false;
    }

    private void Rebase(HostMessage news, List<(ChunkKey Key, Chunk Chunk, bool IsListed)> chunks)
    {
        ahead.RollBack();
        confirmedMaterials.GiveTo(terrain);
        ahead.IsPaused = true;
        try
        {
            foreach (var (_, edit) in news.Edits)
                terrain.Apply(edit, long.MaxValue);
            if (chunks.Count > 0)
                terrain.Paste(chunks.ConvertAll(sent => (sent.Key, sent.Chunk)));
            foreach (var (key, _, isListed) in chunks)
            {
                wanted.Remove(key);
                if (isListed)
                    ledger.NoteChange(key);
                else
                    ledger.Remove(key);
            }

            news.Materials?.GiveTo(terrain);
            confirmedMaterials = Materials.Of(terrain);
        }
        finally
        {
            ahead.IsPaused = false;
        }

        foreach (var command in pending.Where(command => command.Edit is not null))
            terrain.Apply(command.Edit!, long.MaxValue);
    }

    /// <summary>Finds what differs, from the whole view to regions to chunks, and asks for the next thing that it lacks.</summary>
    private void Compare(HostMessage news)
    {
        foreach (var (region, hashes) in news.Listings)
        {
            wanted.AddRange(ledger.ChunksOf(region).Except(hashes.Keys));
            wanted.AddRange(hashes.Keys.Where(key => !ledger.Lists(key) || ledger.HashOfChunk(key) != hashes[key]));
        }

        ulong? own = ledger.TryHash(news.Interest);
        bool isKnown = own is not null && news.Hash is not null;
        matchedRegion = news.Interest.Radius == Interest.Everywhere ? null : news.Interest.Center;
        matches = isKnown && own == news.Hash;
        wanted.RemoveAll(key => matches || !news.Interest.Holds(ChunkLedger.RegionOf(key)));
        if (question is not null && question.Number > news.Answered)
            return;

        question = null;
        if (wanted.Count > 0)
            question = new(++questions, [], [.. wanted.Take(Limits.ChunksInPacket)]);
        else if (isKnown && own != news.Hash)
            question = new(++questions, NearestRegions(news.Interest).ToDictionary(region => region, ledger.HashOfRegion), []);
    }

    private IEnumerable<ChunkKey> NearestRegions(Interest interest) => ledger.RegionsIn(interest).OrderBy(interest.DistanceTo).Take(Messages.MostRegions);
}
