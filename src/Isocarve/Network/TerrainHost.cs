namespace Isocarve;

/// <summary>
/// Shares a terrain with <see cref="TerrainGuest"/>s, and decides the order of everyone's edits. The game carries the messages, which may
/// be late, lost, repeated or out of order. Whatever else changes the terrain reaches the guests too, a little later and as chunks.
/// Use it on the terrain's thread.
/// </summary>
public sealed class TerrainHost : IDisposable
{
    private readonly Terrain terrain;
    private readonly EditLog log;
    private readonly ChunkLedger ledger;
    private readonly Description world;
    private readonly uint worldChecksum;
    private readonly ulong session = Messages.NewSession();
    private readonly Dictionary<int, Player> players = [];
    private long serial;

    /// <summary>Starts sharing. A streamed terrain must have its streamer already.</summary>
    /// <exception cref="NotSupportedException">The streamer's store has no <see cref="IChunkStore.ListKeys"/>.</exception>
    public TerrainHost(Terrain terrain) : this(terrain, TerrainEdit.RulesVersion)
    {
    }

    internal TerrainHost(Terrain terrain, int rules)
    {
        this.terrain = Guard.NotNull(terrain);
        ledger = new(terrain, key => terrain.Grid[key]);
        log = new(terrain);
        world = Messages.Describe(terrain, rules);
        worldChecksum = Messages.ChecksumOf(world);
        terrain.Grid.Changes.Replacing += ledger.NoteChange;
    }

    /// <summary>Says whether a player may make an edit. By default they may make any that respects protected materials.</summary>
    public Func<int, TerrainEdit, bool> Allows { get; init => field = Guard.NotNull(value); } =
        (_, edit) => edit.Kind is not (EditKind.SetVoxel or EditKind.Generate or EditKind.SetProtected);

    /// <summary>The most work that a guest's edit may take. See <see cref="Terrain.Apply"/>.</summary>
    public long MaxVoxels { get; init; } = 1 << 22;

    /// <summary>A guest is kept up to date at least this far from its viewer, in chunks from 0 to 48. The default is 8.</summary>
    public int ViewChunks { get; init => field = (int)Guard.InRange(value, 0, 48, "viewChunks"); } = 8;

    /// <summary>Makes an edit of the host's own, which guests then make too.</summary>
    public EditReport Apply(TerrainEdit edit) => log.Apply(Guard.NotNull(edit), author: default, long.MaxValue);

    /// <summary>
    /// Takes back the host's last edit, and leaves what others have done since. Returns false if it has none among the last 4,096 edits
    /// or 64 MB of changes, or if the game has since changed the same chunks without <see cref="Apply"/>.
    /// </summary>
    public bool Undo() => log.TryUndo(author => author == default);

    /// <summary>Takes in a message from <see cref="TerrainGuest.Send"/>, and makes the edits in it that are new and allowed.</summary>
    /// <param name="player">The game's number for the sender, which must be the same after a reconnection.</param>
    /// <param name="message">The bytes.</param>
    /// <exception cref="InvalidDataException">The message is damaged, or from another release. Nothing has changed.</exception>
    public void Receive(int player, ReadOnlySpan<byte> message)
    {
        var news = GuestMessage.Read(message, terrain.Grid.Layout);
        if (!players.TryGetValue(player, out var sender))
            players[player] = sender = new(news, log.Last);
        else if (!sender.TryTake(news, log.Last))
            return;

        if (news.WorldChecksum != worldChecksum || news.HostSession != session)
            return;

        foreach (var command in news.Commands.Where(command => command.Number > sender.Confirmed))
        {
            CarryOut(player, new(news.Session, command.Number), command);
            sender.Confirmed = command.Number;
        }
    }

    /// <summary>The message for a player's <see cref="TerrainGuest.Receive"/>, or null until one has come from them. Send one each network tick.</summary>
    public byte[]? Send(int player)
    {
        if (!players.TryGetValue(player, out var receiver))
            return null;

        var heard = receiver.Heard;
        var message = new HostMessage { Session = session, Serial = ++serial, GuestSession = heard.Session };
        if (heard.WorldChecksum != worldChecksum || heard.HostSession != session)
        {
            message.World = world;
            return message.ToBytes();
        }

        log.NoteDirectChanges();
        var materials = Materials.Of(terrain);
        message.Last = log.Last;
        message.Confirmed = receiver.Confirmed;
        message.Materials = Messages.ChecksumOf(materials) == heard.MaterialsChecksum ? null : materials;
        message.Interest = heard.Region is { } region ? new(region, Radius: (ViewChunks + 3) / 4) : Interest.All;
        message.Hash = ledger.TryHash(message.Interest);
        AddEdits(message, heard, receiver.Joined);
        if (heard.Question is { } question && question.Number > receiver.Answered && (question.Wanted.Count > 0 || message.Hash is not null))
        {
            Answer(question, message);
            receiver.Answered = question.Number;
        }

        message.Answered = receiver.Answered;
        return message.ToBytes();
    }

    /// <summary>Forgets a player who has left for good. Do not call it for a connection that may come back.</summary>
    public void Remove(int player) => players.Remove(player);

    /// <summary>Stops following the terrain.</summary>
    public void Dispose()
    {
        terrain.Grid.Changes.Replacing -= ledger.NoteChange;
        log.Dispose();
    }

    private void CarryOut(int player, Author author, GuestCommand command)
    {
        if (command.Edit is null)
        {
            log.TryUndo(earlier => earlier == author with { Command = command.Undone });
            return;
        }

        try
        {
            if (Allows(player, command.Edit))
                log.Apply(command.Edit, author, MaxVoxels);
        }
        catch (InvalidDataException)
        {
            // It is past a limit, and so is refused like any other: the guest sees it confirmed without being made.
        }
    }

    /// <summary>A guest that is too far behind gets the oldest edits, and chunks in place of the rest.</summary>
    private void AddEdits(HostMessage message, GuestMessage heard, long joined)
    {
        int bytes = 0;
        foreach (var entry in log.After(heard.Next > 0 ? heard.Next - 1 : joined))
        {
            bool isRelevant = entry.Reach.IsEmpty || entry.Author.Session == heard.Session || message.Interest.Meets(entry.Reach);
            if (entry.Edit is null || entry.IsUndone || !isRelevant)
                continue;

            message.Edits.Add((entry.Number, entry.Edit));
            bytes += entry.Edit.Length;
            if (bytes >= Messages.UsualBytes)
                return;
        }
    }

    private void Answer(Question question, HostMessage message)
    {
        int bytes = 0;
        foreach (var key in question.Wanted.Where(key => message.Interest.Holds(ChunkLedger.RegionOf(key))).TakeWhile(_ => bytes < Messages.UsualBytes))
        {
            byte[] packet = ChunkPacket.Pack(terrain, [(key, terrain.Grid[key])]);
            message.Chunks.Add((packet, ledger.Lists(key)));
            bytes += packet.Length;
        }

        if (question.Wanted.Count > 0)
            return;

        var differing = ledger.RegionsIn(message.Interest).Union(question.Regions.Keys.Where(message.Interest.Holds))
            .Where(region => ledger.HashOfRegion(region) != question.Regions.GetValueOrDefault(region));
        foreach (var region in differing.OrderBy(message.Interest.DistanceTo).Take(Messages.MostListedRegions))
            message.Listings.Add((region, ledger.ChunksOf(region).ToDictionary(key => key, ledger.HashOfChunk)));
    }

    private sealed class Player(GuestMessage first, long lastEdit)
    {
        private const int MostRemembered = 16;

        /// <summary>The player's earlier sessions, whose messages may still be on their way.</summary>
        private readonly Queue<ulong> ended = new();

        public GuestMessage Heard { get; private set; } = first;

        /// <summary>The number of the last edit before its session began. What came before reaches it as chunks.</summary>
        public long Joined { get; private set; } = lastEdit;

        public long Confirmed { get; set; }

        public long Answered { get; set; }

        /// <summary>Returns whether the message is the newest so far.</summary>
        public bool TryTake(GuestMessage news, long lastEdit)
        {
            if (ended.Contains(news.Session) || (news.Session == Heard.Session && news.Serial <= Heard.Serial))
                return false;

            if (news.Session != Heard.Session)
            {
                ended.Enqueue(Heard.Session);
                if (ended.Count > MostRemembered)
                    ended.Dequeue();
                Joined = lastEdit;
                Confirmed = 0;
                Answered = 0;
            }

            Heard = news;
            return true;
        }
    }
}
