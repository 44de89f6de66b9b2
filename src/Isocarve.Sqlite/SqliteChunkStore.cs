using Microsoft.Data.Sqlite;

namespace Isocarve.Sqlite;

/// <summary>
/// A chunk store in one SQLite file. Each write is a transaction that has reached the disk when it returns. A full disk, a read-only
/// file or a second writer throws <see cref="IOException"/>, and a file that is damaged or not a store <see cref="InvalidDataException"/>.
/// </summary>
public sealed class SqliteChunkStore : IChunkStore, IDisposable
{
    /// <summary>"ISOC", which tells our files from other databases.</summary>
    private const long ApplicationId = 0x49534F43, Version = 1;

    private readonly string path;
    private readonly StoreConnection writer, reader;

    /// <summary>Only the store that has this file open may write. The system lets go of it when a process dies.</summary>
    private readonly FileStream? writerLock;
    private readonly bool hasOtherWriter;
    private bool hasLog;

    /// <summary>Opens a store, creating the file if there is none. A file that is read-only, or open in another store, can only be read.</summary>
    public SqliteChunkStore(string path) : this(path, SqliteOpenMode.ReadWriteCreate)
    {
    }

    internal SqliteChunkStore(string path, SqliteOpenMode mode)
    {
        // A full path is never taken for a URI or for ":memory:".
        this.path = Path.GetFullPath(path);
        writer = new(this.path, mode);
        reader = new(this.path, SqliteOpenMode.ReadOnly);
        try
        {
            writer.Use("open", CreateOrCheck);
            writerLock = mode == SqliteOpenMode.ReadOnly ? null : TryLock(this.path, out hasOtherWriter);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>
    /// False if another store had the file open first, as when a game is started twice, or if its folder is read-only. Check it before play begins.
    /// </summary>
    public bool CanWrite => writerLock is not null;

    /// <inheritdoc/>
    public bool ReadsWhileWriting => true;

    /// <inheritdoc/>
    public byte[]? Read(ChunkKey key)
    {
        object? data = reader.Use("read", () => reader.Run("SELECT data FROM chunks WHERE x = $0 AND y = $1 AND z = $2", key.X, key.Y, key.Z));
        return data is null ? null : data as byte[] ?? [];
    }

    /// <inheritdoc/>
    public void Write(IReadOnlyDictionary<ChunkKey, byte[]> chunks)
    {
        ArgumentNullException.ThrowIfNull(chunks);
        Change(() =>
        {
            foreach (var (key, data) in chunks)
                writer.Run("INSERT OR REPLACE INTO chunks (x, y, z, data) VALUES ($0, $1, $2, $3)", key.X, key.Y, key.Z, data);
        });
    }

    /// <inheritdoc/>
    public IReadOnlyCollection<ChunkKey> ListKeys() => reader.Use("read", reader.ListKeys);

    /// <summary>
    /// Forgets a chunk, which will then be generated. Unlike <see cref="TerrainStreamer.Regenerate"/>, it can leave cracks beside edited chunks.
    /// </summary>
    public void Delete(ChunkKey key) => Change(() => writer.Run("DELETE FROM chunks WHERE x = $0 AND y = $1 AND z = $2", key.X, key.Y, key.Z));

    /// <summary>
    /// Copies the store as of its last write to another file, which is replaced only when the copy is whole. Any thread may call it, and
    /// the game goes on loading and saving meanwhile.
    /// </summary>
    public void BackUp(string path)
    {
        string target = Path.GetFullPath(path);
        using var targetLock = TryLock(target, out bool isInUse);
        if (isInUse || File.Exists(target + "-wal") || File.Exists(target + "-journal"))
            throw new IOException($"Cannot back up to {target}: it is a store that is open, or that was not closed.");

        // Without the log, a write would have to wait for the copy.
        if (CanWrite)
            writer.Use("back up", StartLog);

        string unfinished = $"{target}.{Path.GetRandomFileName()}";
        try
        {
            using (var source = new StoreConnection(this.path, SqliteOpenMode.ReadOnly))
                source.Use("back up", () => source.Run("VACUUM INTO $0", unfinished));
            using (var copy = File.OpenWrite(unfinished))
                copy.Flush(flushToDisk: true);
            File.Move(unfinished, target, overwrite: true);
        }
        catch when (File.Exists(unfinished))
        {
            File.Delete(unfinished);
            throw;
        }
    }

    /// <summary>Closes the file.</summary>
    public void Dispose()
    {
        // Without the log, a world is one file that can be put on read-only media.
        reader.Dispose();
        if (CanWrite)
            writer.TryOnce("PRAGMA journal_mode = DELETE");
        writer.Dispose();
        writerLock?.Dispose();
    }

    internal object? Run(string sql) => writer.Use("use", () => writer.Run(sql));

    private static FileStream? TryLock(string path, out bool isHeld)
    {
        string real = File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path : path;
        string lockPath = real + "-lock";
        isHeld = false;
        try
        {
            return new(lockPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 1, FileOptions.DeleteOnClose);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            isHeld = error is IOException && File.Exists(lockPath);
            return null;
        }
    }

    private bool CreateOrCheck()
    {
        // See "PRAGMA Statements" in SQLite's manual. On macOS, only a full sync reaches the disk itself.
        writer.Run("PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON; PRAGMA checkpoint_fullfsync = ON");
        if (IsBlank())
            writer.InTransaction("create", CreateIfBlank);

        if (writer.Run("PRAGMA application_id") is not ApplicationId)
            throw new InvalidDataException($"{path} is a database, but not an Isocarve store.");
        if (writer.Run("PRAGMA user_version") is long found and not Version)
            throw new InvalidDataException($"{path} has store version {found}, and this Isocarve reads up to version {Version}.");
        return true;
    }

    private bool IsBlank() => writer.Run("PRAGMA application_id") is 0L && writer.Run("SELECT count(*) FROM sqlite_schema") is 0L;

    /// <summary>Another process may have created it while this one waited for the transaction.</summary>
    private void CreateIfBlank()
    {
        if (!IsBlank())
            return;

        writer.Run($"""
            CREATE TABLE chunks (x INTEGER NOT NULL, y INTEGER NOT NULL, z INTEGER NOT NULL, data BLOB NOT NULL, PRIMARY KEY (x, y, z));
            PRAGMA application_id = {ApplicationId};
            PRAGMA user_version = {Version};
            """);
    }

    /// <summary>With a write-ahead log, reads and writes do not wait for each other. A store that is only read is left as it is.</summary>
    private bool StartLog() => hasLog = hasLog || writer.Run("PRAGMA journal_mode = WAL") is not null;

    private void Change(Action work)
    {
        if (!CanWrite)
        {
            string cause = hasOtherWriter ? "another program, or another store in this one, had it open first" : "the file or its folder is read-only";
            throw new IOException($"Cannot write {path}: {cause}.");
        }

        writer.Use("write", StartLog);
        writer.InTransaction("write", work);

        // This moves the log into the file, so that a plain copy made after a flush has the edits.
        writer.TryOnce("PRAGMA wal_checkpoint(PASSIVE)");
    }
}
