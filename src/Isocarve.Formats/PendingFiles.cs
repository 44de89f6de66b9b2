namespace Isocarve.Formats;

/// <summary>Files written under temporary names, which replace the real ones only when all are complete.</summary>
internal sealed class PendingFiles : IDisposable
{
    private readonly List<(string Path, FileStream Stream)> files = [];

    public Stream Create(string path)
    {
        path = Path.GetFullPath(path);
        if (Directory.Exists(path))
            throw new IOException($"{Path.GetFileName(path)} is a folder.");

        // Writing through a link keeps the link.
        path = new FileInfo(path).LinkTarget is null ? path : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;
        string temporary = Path.Combine(Path.GetDirectoryName(path)!, $".isocarve-{Guid.NewGuid():N}.tmp");
        files.Add((path, new(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16)));
        return files[^1].Stream;
    }

    public void Commit()
    {
        foreach (var (_, stream) in files)
        {
            stream.Flush(flushToDisk: true);
            stream.Dispose();
        }

        // The main file goes last, so that it never names a companion which is not there yet.
        for (int i = files.Count - 1; i >= 0; i--)
            File.Move(files[i].Stream.Name, files[i].Path, overwrite: true);
        files.Clear();
    }

    public void Dispose()
    {
        foreach (var (_, stream) in files)
        {
            try
            {
                stream.Dispose();
            }
            catch (IOException)
            {
                // Closing flushes, which fails again on a full disk. The first failure is the one being reported.
            }

            File.Delete(stream.Name);
        }
    }
}
