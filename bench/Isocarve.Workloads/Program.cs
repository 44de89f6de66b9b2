// Prints the seconds for one unit of each named workload, a line each, on whatever runtime runs it. It also suits a profiler.
using Isocarve.Benchmarks;

foreach (var work in args.Select(Workloads.Named))
{
    work.Time(1.5);
    Console.WriteLine(FormattableString.Invariant($"{Enumerable.Range(0, 5).Min(_ => work.Time(0.3).Seconds):G4}"));
}
