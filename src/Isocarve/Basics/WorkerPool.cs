using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;

namespace Isocarve;

/// <summary>Runs jobs in order on its own threads, or with no threads, on the caller's when asked. Each thread has its own worker.</summary>
internal sealed class WorkerPool<TJob> : IDisposable
{
    private readonly Queue<TJob> jobs = new();

    /// <summary>These are run before any of the others.</summary>
    private readonly Queue<TJob> urgent = new();
    private readonly Thread[] threads;
    private readonly Lazy<Action<TJob>> ownWorker;
    private ExceptionDispatchInfo? failure;
    private bool stopping;
    private int running;

    public WorkerPool(int threadCount, string name, Func<Action<TJob>> newWorker)
    {
        ownWorker = new(newWorker);
        try
        {
            threads = new Thread[threadCount];
            for (int i = 0; i < threads.Length; i++)
            {
                threads[i] = new(() => Work(newWorker())) { IsBackground = true, Name = name };
                threads[i].Start();
            }
        }
        catch (PlatformNotSupportedException)
        {
            // WebAssembly has no threads, so the caller does the work.
            threads = [];
        }
    }

    public bool HasThreads => threads.Length > 0;

    public void Add(TJob job, bool isUrgent = false)
    {
        lock (jobs)
        {
            (isUrgent ? urgent : jobs).Enqueue(job);
            if (running < threads.Length)
                Monitor.PulseAll(jobs);
        }
    }

    /// <summary>Runs the next job on this thread, if there is one.</summary>
    public bool RunOne()
    {
        TJob? job;
        lock (jobs)
        {
            if (!TryTake(out job))
                return false;
        }

        ownWorker.Value(job);
        return true;
    }

    /// <summary>Helps with the jobs until all are done.</summary>
    public void Drain()
    {
        while (RunOne())
        {
        }

        lock (jobs)
        {
            while (running > 0)
                Monitor.Wait(jobs);
        }

        ThrowIfFailed();
    }

    public void ThrowIfFailed() => Volatile.Read(ref failure)?.Throw();

    /// <summary>Drops the jobs that have not started, and waits for the others.</summary>
    public void Dispose()
    {
        lock (jobs)
        {
            stopping = true;
            jobs.Clear();
            urgent.Clear();
            if (HasThreads)
                Monitor.PulseAll(jobs);
        }

        foreach (var thread in threads)
            thread.Join();
    }

    private void Work(Action<TJob> worker)
    {
        for (bool ranOne = false; TakeNext(ranOne, out var job); ranOne = true)
        {
            try
            {
                worker(job);
            }
            catch (Exception error)
            {
                // An exception must not end the game from a thread that it does not own. The next call reports it.
                Volatile.Write(ref failure, ExceptionDispatchInfo.Capture(error));
            }
        }
    }

    private bool TakeNext(bool ranOne, [MaybeNullWhen(false)] out TJob job)
    {
        lock (jobs)
        {
            running -= ranOne ? 1 : 0;
            if (ranOne && running == 0)
                Monitor.PulseAll(jobs);
            while (jobs.Count + urgent.Count == 0 && !stopping)
                Monitor.Wait(jobs);
            running += jobs.Count + urgent.Count > 0 ? 1 : 0;
            return TryTake(out job);
        }
    }

    private bool TryTake([MaybeNullWhen(false)] out TJob job) => urgent.TryDequeue(out job) || jobs.TryDequeue(out job);
}
