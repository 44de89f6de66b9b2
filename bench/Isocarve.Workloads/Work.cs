using System.Diagnostics;

namespace Isocarve.Benchmarks;

/// <summary>The seconds for one unit of some work, and how much geometry it made.</summary>
internal readonly record struct Result(double Seconds, double Geometry);

/// <summary>Something to time.</summary>
/// <param name="Run">Does the work once.</param>
/// <param name="Geometry">Says how much the last run made.</param>
/// <param name="Units">How many units of work one run is.</param>
/// <param name="Prepare">Is called before each run, outside the timing.</param>
internal sealed record Work(Action Run, Func<double> Geometry, int Units = 1, Action? Prepare = null)
{
    /// <summary>The median of as many runs as fit in some seconds.</summary>
    public Result Time(double seconds)
    {
        var times = new List<double>();
        for (var total = Stopwatch.StartNew(); total.Elapsed.TotalSeconds < seconds || times.Count == 0;)
        {
            Prepare?.Invoke();
            long start = Stopwatch.GetTimestamp();
            Run();
            times.Add((double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency);
        }

        times.Sort();
        return new(times[times.Count / 2] / Units, Geometry());
    }
}
