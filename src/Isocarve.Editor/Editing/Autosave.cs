using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using Isocarve.Formats;

namespace Isocarve.Editor;

/// <summary>
/// Keeps a copy of unsaved work, and finds the copies that earlier editors of the same file left behind. A copy is named
/// "file-editor.bound.carve" or ".loose.carve", and its editor holds "file-editor.lock" for as long as it lives.
/// </summary>
internal sealed class Autosave : IDisposable
{
    private readonly Workspace workspace;
    private readonly string folder, prefix, stem;
    private readonly Timer timer;
    private readonly Lock writing = new();
    private FileStream? held;
    private FileInfo? recovery;
    private TimeSpan delay = TimeSpan.FromSeconds(1);
    private bool isDue, isOutdated, hasWarned;

    public Autosave(Workspace workspace, string folder, string file)
    {
        this.workspace = workspace;
        this.folder = folder;
        prefix = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(file)))[..16];
        stem = Path.Combine(folder, $"{prefix}-{Guid.NewGuid():N}");
        timer = new(_ => WriteIfDue());
        recovery = FindRecovery();
    }

    public static string UsualFolder => Environment.GetEnvironmentVariable("ISOCARVE_AUTOSAVE") is { Length: > 0 } chosen ? chosen :
        Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "isocarve", "autosave");

    public DateTime? RecoveryTime => recovery?.LastWriteTimeUtc;

    public void Schedule()
    {
        if (!isDue)
            timer.Change(delay, Timeout.InfiniteTimeSpan);
        isDue = true;
    }

    /// <summary>Writes a copy at once.</summary>
    public void Write() => TerrainFile.Write(workspace.Document.Terrain, Claim());

    public void Clear()
    {
        isOutdated = true;
        foreach (string kind in held is null ? [] : (string[])[".bound.carve", ".loose.carve"])
            File.Delete(stem + kind);
    }

    public (Terrain Terrain, bool WasBound)? ReadRecovery() =>
        recovery is null ? null : (TerrainFile.Read(recovery.FullName), recovery.Name.Contains(".bound.", StringComparison.Ordinal));

    public void DeleteRecovery()
    {
        if (recovery is not null)
            File.Delete(LockOf(recovery));
        recovery?.Delete();
        recovery = FindRecovery();
    }

    /// <summary>Unsaved work stays, to be offered the next time.</summary>
    public void Dispose()
    {
        timer.Dispose();
        WriteIfDue();
        held?.Dispose();
    }

    private static string LockOf(FileInfo copy) => Path.Combine(copy.DirectoryName!, copy.Name.Split('.')[0] + ".lock");

    private static bool IsAbandoned(FileInfo copy)
    {
        try
        {
            File.Open(LockOf(copy), FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
            return true;
        }
        catch (IOException error)
        {
            return error is FileNotFoundException;
        }
    }

    private FileInfo? FindRecovery() =>
        Directory.Exists(folder) ? new DirectoryInfo(folder).GetFiles(prefix + "-*.carve").Where(IsAbandoned).MaxBy(copy => copy.LastWriteTimeUtc) : null;

    /// <summary>Takes the lock file, and returns the path for the document's copy.</summary>
    private string Claim()
    {
        Directory.CreateDirectory(folder);
        held ??= new(stem + ".lock", FileMode.Create, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        return stem + (workspace.Document.IsBound ? ".bound.carve" : ".loose.carve");
    }

    private void WriteIfDue()
    {
        lock (writing)
        {
            try
            {
                WriteWhileEditing();
                hasWarned = false;
            }
            catch (Exception error) when (Refusals.Describe(error) is { } cause)
            {
                lock (workspace.Lock)
                {
                    if (!hasWarned)
                        workspace.Warn($"Autosaving failed, so save your work: {cause}");
                    hasWarned = true;
                }
            }
        }
    }

    /// <summary>Writes a snapshot without holding the workspace. A large terrain is written less often.</summary>
    private void WriteWhileEditing()
    {
        TerrainSnapshot snapshot;
        string path, part = stem + ".part";
        long start = Stopwatch.GetTimestamp();
        lock (workspace.Lock)
        {
            bool isWanted = isDue && workspace.Document.IsModified;
            isDue = false;
            isOutdated = false;
            if (!isWanted)
                return;

            path = Claim();
            snapshot = new(workspace.Document.Terrain);
        }

        try
        {
            using (var file = File.Create(part))
            {
                snapshot.Terrain.Save(file);
                file.Flush(flushToDisk: true);
            }

            lock (workspace.Lock)
            {
                if (!isOutdated)
                    File.Move(part, path, overwrite: true);
            }
        }
        finally
        {
            lock (workspace.Lock)
            {
                snapshot.Dispose();
                delay = TimeSpan.FromSeconds(1) + 30 * Stopwatch.GetElapsedTime(start);
            }

            File.Delete(part);
        }
    }
}
