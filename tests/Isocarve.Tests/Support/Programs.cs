using System.Diagnostics;

namespace Isocarve.Tests;

/// <summary>Runs programs that are not ours. A test whose program is missing is skipped, except in CI, where it fails.</summary>
internal static class Programs
{
    public static string Find(params string[] names)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        string? path = names.SelectMany(name => folders.SelectMany(folder => new[] { Path.Combine(folder, name), Path.Combine(folder, name + ".exe") }))
            .FirstOrDefault(File.Exists);
        Require(path is not null, $"{names[0]} is not on the PATH.");
        return path!;
    }

    public static void Require(bool present, string reason)
    {
        Assert.True(present || Environment.GetEnvironmentVariable("CI") is null, reason);
        Assert.SkipUnless(present, reason);
    }

    public static Process Start(string program, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(Find(program), arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        return Process.Start(start)!;
    }

    /// <summary>Returns all that the program printed, once it has succeeded.</summary>
    public static string Run(string program, string[] arguments, params (string Name, string Value)[] environment)
    {
        using var process = Start(program, arguments, environment);
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd() + errors.Result;
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program} ended with {process.ExitCode}: {output}");
        return output;
    }
}
