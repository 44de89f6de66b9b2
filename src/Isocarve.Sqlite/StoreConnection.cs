using Microsoft.Data.Sqlite;

namespace Isocarve.Sqlite;

/// <summary>One connection to a store's file. It is used by one thread at a time, and its errors name the file and the cause.</summary>
internal sealed class StoreConnection(string path, SqliteOpenMode mode) : IDisposable
{
    private const int SecondsToWait = 5;

    private readonly SqliteConnection connection =
        new(new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false, DefaultTimeout = SecondsToWait }.ToString());

    private bool isDisposed;

    public void Dispose()
    {
        lock (connection)
        {
            isDisposed = true;
            connection.Dispose();
        }
    }

    /// <summary>Does some work, opening the file first if need be. The verb goes into the error.</summary>
    public T Use<T>(string verb, Func<T> work)
    {
        lock (connection)
        {
            ObjectDisposedException.ThrowIf(isDisposed, typeof(SqliteChunkStore));
            try
            {
                connection.Open();
                return work();
            }
            catch (SqliteException error)
            {
                throw Explain(verb, error);
            }
        }
    }

    /// <summary>Takes the file's write lock first, so that what the work reads stays true.</summary>
    public void InTransaction(string verb, Action work) => Use(verb, () =>
    {
        using var transaction = connection.BeginTransaction(deferred: false);
        work();
        transaction.Commit();
        return true;
    });

    public object? Run(string sql, params object[] values)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        for (int i = 0; i < values.Length; i++)
            command.Parameters.AddWithValue($"${i}", values[i]);
        return command.ExecuteScalar();
    }

    /// <summary>Runs a statement that only tidies up. Unlike a command, it does not wait for others who use the file, and may fail.</summary>
    public void TryOnce(string sql)
    {
        lock (connection)
        {
            if (!isDisposed && connection.Handle is { } handle)
                _ = SQLitePCL.raw.sqlite3_exec(handle, sql);
        }
    }

    public List<ChunkKey> ListKeys()
    {
        using var command = connection.CreateCommand();
        command.CommandText = "SELECT x, y, z FROM chunks";
        using var rows = command.ExecuteReader();
        var keys = new List<ChunkKey>();
        while (rows.Read())
            keys.Add(new(rows.GetInt32(0), rows.GetInt32(1), rows.GetInt32(2)));
        return keys;
    }

    /// <summary>See "Result and Error Codes" in SQLite's manual.</summary>
    private Exception Explain(string verb, SqliteException error) => error.SqliteErrorCode switch
    {
        11 or 26 => new InvalidDataException($"Cannot {verb} {path}: it is damaged, or not an Isocarve store.", error),
        5 or 6 => new IOException($"Cannot {verb} {path}: another program is using it.", error),
        8 => new IOException($"Cannot {verb} {path}: the file or its folder is read-only.", error),
        13 => new IOException($"Cannot {verb} {path}: the disk is full.", error),
        14 => new IOException($"Cannot {verb} {path}: a folder is missing, or permission is denied.", error),
        _ => new IOException($"Cannot {verb} {path}: {error.Message}", error),
    };
}
