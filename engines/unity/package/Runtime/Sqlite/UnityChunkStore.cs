#nullable enable
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using SQLite;

namespace Isocarve
{
    /// <summary>
    /// A chunk store in one SQLite file, through the package com.gilzoide.sqlite-net. Its files are those of Isocarve.Sqlite. Each write is a
    /// transaction that has reached the disk when it returns. No other program can open the file until the store is disposed.
    /// </summary>
    public sealed class UnityChunkStore : IChunkStore, IDisposable
    {
        /// <summary>"ISOC", which tells our files from other databases.</summary>
        private const int ApplicationId = 0x49534F43, Version = 1;

        private const string Table = "chunks (x INTEGER NOT NULL, y INTEGER NOT NULL, z INTEGER NOT NULL, data BLOB NOT NULL, PRIMARY KEY (x, y, z))";

        private readonly object gate = new();
        private readonly string path;
        private readonly SQLiteConnection connection;

        /// <summary>Opens a store, creating the file if there is none.</summary>
        /// <param name="path">A file in a folder that exists, such as Application.persistentDataPath.</param>
        /// <exception cref="IOException">Another program has it open, or it cannot be written.</exception>
        /// <exception cref="InvalidDataException">It is damaged, or not a store.</exception>
        public UnityChunkStore(string path)
        {
            this.path = Path.GetFullPath(path);
            connection = Attempt("open", () => new SQLiteConnection(this.path));
            try
            {
                Attempt("open", CreateOrCheck);
            }
            catch
            {
                connection.Dispose();
                throw;
            }
        }

        /// <inheritdoc/>
        public byte[]? Read(ChunkKey key) =>
            Attempt("read", () => connection.ExecuteScalar<byte[]>("SELECT data FROM chunks WHERE x = ? AND y = ? AND z = ?", key.X, key.Y, key.Z));

        /// <inheritdoc/>
        public void Write(IReadOnlyDictionary<ChunkKey, byte[]> chunks) => Attempt("write", () => InTransaction(() =>
        {
            foreach (var (key, data) in chunks)
                connection.Execute("INSERT OR REPLACE INTO chunks (x, y, z, data) VALUES (?, ?, ?, ?)", key.X, key.Y, key.Z, data);
        }));

        /// <inheritdoc/>
        public IReadOnlyCollection<ChunkKey> ListKeys() => Attempt("read", () =>
        {
            // Scalars need no reflection, which code stripping would break.
            List<int> Column(string name) => connection.QueryScalars<int>($"SELECT {name} FROM chunks ORDER BY x, y, z");
            var (x, y, z) = (Column("x"), Column("y"), Column("z"));
            return Enumerable.Range(0, x.Count).Select(row => new ChunkKey(x[row], y[row], z[row])).ToList();
        });

        /// <summary>Closes the file.</summary>
        public void Dispose()
        {
            lock (gate)
                connection.Dispose();
        }

        private bool CreateOrCheck()
        {
            // SQLite holds an exclusive lock from the first transaction on, and the system lets go of it when a process dies.
            // On Apple's systems, only a full sync reaches the disk itself.
            foreach (string setting in new[] { "locking_mode = EXCLUSIVE", "synchronous = EXTRA", "fullfsync = ON" })
                connection.ExecuteScalar<string>("PRAGMA " + setting);

            return InTransaction(() =>
            {
                if (Number("PRAGMA application_id") == 0 && Number("SELECT count(*) FROM sqlite_master") == 0)
                {
                    connection.Execute("CREATE TABLE " + Table);
                    connection.Execute($"PRAGMA application_id = {ApplicationId}");
                    connection.Execute($"PRAGMA user_version = {Version}");
                }

                if (Number("PRAGMA application_id") != ApplicationId)
                    throw new InvalidDataException($"{path} is a database, but not an Isocarve store.");
                if (Number("PRAGMA user_version") != Version)
                {
                    throw new InvalidDataException(
                        $"{path} has store version {Number("PRAGMA user_version")}, and this Isocarve reads up to version {Version}.");
                }
            });
        }

        private int Number(string sql) => connection.ExecuteScalar<int>(sql);

        private bool InTransaction(Action work)
        {
            connection.Execute("BEGIN EXCLUSIVE");
            try
            {
                work();
                connection.Execute("COMMIT");
                return true;
            }
            catch
            {
                RollBack();
                throw;
            }
        }

        private void RollBack()
        {
            try
            {
                connection.Execute("ROLLBACK");
            }
            catch (SQLiteException)
            {
                // After some errors, such as a full disk, SQLite has rolled back by itself.
            }
        }

        private T Attempt<T>(string verb, Func<T> work)
        {
            try
            {
                lock (gate)
                    return work();
            }
            catch (SQLiteException error)
            {
                if (error.Result is SQLite3.Result.Corrupt or SQLite3.Result.NonDBFile)
                    throw new InvalidDataException($"Cannot {verb} {path}: it is damaged, or not an Isocarve store.", error);

                string cause = error.Result switch
                {
                    SQLite3.Result.Busy or SQLite3.Result.Locked => "another program, or another store in this one, has it open",
                    SQLite3.Result.ReadOnly => "the file or its folder is read-only",
                    SQLite3.Result.Full => "the disk is full",
                    SQLite3.Result.CannotOpen => "a folder is missing, or permission is denied",
                    _ => error.Message,
                };
                throw new IOException($"Cannot {verb} {path}: {cause}.", error);
            }
        }
    }
}
