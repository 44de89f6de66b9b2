using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Isocarve.Benchmarks;

/// <summary>Keeps peers.py running, and hands it the very floats that we mesh.</summary>
internal sealed class PythonPeers : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("isocarve-");
    private readonly Process python = Process.Start(new ProcessStartInfo("/usr/bin/python3", [Path.Combine(AppContext.BaseDirectory, "peers.py")])
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
    })!;

    /// <summary>Returns a way to time a peer for some seconds on some fields, of which each is one unit.</summary>
    public Func<double, Result> On(string peer, int side, params float[][] fields)
    {
        string path = Path.Combine(folder.FullName, Path.GetRandomFileName());
        foreach (float[] field in fields)
            File.AppendAllBytes(path, MemoryMarshal.AsBytes(field.AsSpan()));
        return seconds =>
        {
            python.StandardInput.WriteLine($"{peer}\t{path}\t{side}\t{seconds}");
            double[] answer = Array.ConvertAll((python.StandardOutput.ReadLine() ?? throw new IOException("peers.py has failed.")).Split(' '), double.Parse);
            return new(answer[0] / fields.Length, answer[1]);
        };
    }

    public void Dispose()
    {
        python.StandardInput.Close();
        python.WaitForExit();
        python.Dispose();
        folder.Delete(recursive: true);
    }
}
