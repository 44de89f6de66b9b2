using Microsoft.Data.Sqlite;

namespace Isocarve.Sqlite;

/// <summary>
/// A chunk store in one SQLite file. Each write is a transaction that has reached the disk when it returns. A full disk or a
/// read-only file throws <see cref="IOException"/>, and a file that is damaged or not a store <see cref="InvalidDataException"/>.
/// </summary>
public sealed class SqliteChunkStore : IChunkStore, IDisposable
{
    /// <summary>"ISOC", which tells our files from other databases.</summary>
    private const long ApplicationId = 0x49534F43, Version = 1;

    private readonly string path;
    private readonly SqliteConnection connection;

    /// <summary>Opens a store, creating the file if there is none. A read-only file can be read.</summary>
    public SqliteChunkStore(string path) : this(path, SqliteOpenMode.ReadWriteCreate)
    {
    }

    internal SqliteChunkStore(string path, SqliteOpenMode mode)
    {
        // A full path is never taken for a URI or for ":memory:".
        this.path = Path.GetFullPath(path);
        connection = new(new SqliteConnectionStringBuilder { DataSource = this.path, Mode = mode, Pooling = false, DefaultTimeout = 5 }.ToString());
        try
        {
            Attempt("open", Open);
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <inheritdoc/>
    public byte[]? Read(ChunkKey key) =>
        Attempt("read", () => Run("SELECT data FROM chunks WHERE x = $0 AND y = $1 AND z = $2", key.X, key.Y, key.Z)) is { } data ? data as byte[] ?? [] : null;

    /// <inheritdoc/>
    public void Write(IReadOnlyDictionary<ChunkKey, byte[]> chunks)
    {
        ArgumentNullException.ThrowIfNull(chunks);
        Attempt("write", () => InTransaction(() =>
        {
            foreach (var (key, data) in chunks)
                Run("INSERT OR REPLACE INTO chunks (x, y, z, data) VALUES ($0, $1, $2, $3)", key.X, key.Y, key.Z, data);
        }));
    }

    /// <inheritdoc/>
    public IReadOnlyCollection<ChunkKey> ListKeys()
    {
        var keys = new List<ChunkKey>();
        Attempt("read", () =>
        {
            using var command = connection.CreateCommand();
            command.CommandText = "SELECT x, y, z FROM chunks";
            using var rows = command.ExecuteReader();
            while (rows.Read())
                keys.Add(new(rows.GetInt32(0), rows.GetInt32(1), rows.GetInt32(2)));
            return null;
        });
        return keys;
    }

    /// <summary>Closes the file.</summary>
    public void Dispose() => connection.Dispose();

    internal object? Run(string sql, params object[] values)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        for (int i = 0; i < values.Length; i++)
            command.Parameters.AddWithValue($"${i}", values[i]);
        return command.ExecuteScalar();
    }

    private object? Open()
    {
        // The rollback journal, unlike a write-ahead log, leaves a world as one file that can be copied or put on read-only media.
        connection.Open();
        Run("PRAGMA synchronous = EXTRA");
        if (Run("PRAGMA application_id") is 0L && Run("SELECT count(*) FROM sqlite_schema") is 0L)
        {
            InTransaction(() => Run($"""
                CREATE TABLE chunks (x INTEGER NOT NULL, y INTEGER NOT NULL, z INTEGER NOT NULL, data BLOB NOT NULL, PRIMARY KEY (x, y, z));
                PRAGMA application_id = {ApplicationId};
                PRAGMA user_version = {Version};
                """));
        }

        return Run("PRAGMA application_id") is not ApplicationId ? throw new InvalidDataException($"{path} is a database, but not an Isocarve store.")
            : Run("PRAGMA user_version") is long found and not Version
                ? throw new InvalidDataException($"{path} has store version {found}, and this Isocarve reads up to version {Version}.")
            : null;
    }

    private object? InTransaction(Action work)
    {
        using var transaction = connection.BeginTransaction();
        work();
        transaction.Commit();
        return null;
    }

    private object? Attempt(string verb, Func<object?> work)
    {
        try
        {
            return work();
        }
        catch (SqliteException error)
        {
            // See "Result and Error Codes" in SQLite's manual.
            throw error.SqliteErrorCode switch
            {
                11 or 26 => new InvalidDataException($"Cannot {verb} {path}: it is damaged, or not an Isocarve store.", error),
                5 or 6 => new IOException($"Cannot {verb} {path}: another program is using it.", error),
                8 => new IOException($"Cannot {verb} {path}: the file or its folder is read-only.", error),
                13 => new IOException($"Cannot {verb} {path}: the disk is full.", error),
                14 => new IOException($"Cannot {verb} {path}: its folder is missing, or permission is denied.", error),
                _ => new IOException($"Cannot {verb} {path}: {error.Message}", error),
            };
        }
    }
}
