using Spectre.Console;

namespace Isocarve.Cli;

/// <summary>Where the command's words go. Results go to the output; errors, warnings and progress to the other stream.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Errors, bool ShowsProgress)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.7);

    /// <summary>Users' text, without the characters that would break the line or command the terminal.</summary>
    public static string OneLine(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));

    public void Error(string message) => Errors.WriteLine($"isocarve: {OneLine(message)}");

    public void Warning(string message) => Error($"warning: {message}");

    /// <summary>Does some work, with a progress bar once it turns out to be long. Its warnings are shown when it has ended.</summary>
    public T Work<T>(string title, Func<Action<double>, Action<string>, T> work)
    {
        double done = 0;
        var warnings = new List<string>();
        T Run() => work(fraction => Volatile.Write(ref done, fraction), warnings.Add);

        var task = ShowsProgress ? Task.Run(Run) : Task.FromResult(Run());
        if (Task.WaitAny([task], Patience) < 0)
            ShowBar(title, task, () => Volatile.Read(ref done));
        var result = task.GetAwaiter().GetResult();
        warnings.ForEach(Warning);
        return result;
    }

    private void ShowBar(string title, Task task, Func<double> done)
    {
        var console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Errors) });
        console.Progress().AutoClear(true).Start(context =>
        {
            var bar = context.AddTask(Markup.Escape(OneLine(title)), maxValue: 1);
            while (Task.WaitAny([task], 80) < 0)
            {
                bar.IsIndeterminate = done() == 0;
                bar.Value = Math.Min(done(), 0.99);
            }
        });
    }
}
