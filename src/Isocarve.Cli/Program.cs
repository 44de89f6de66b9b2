using System.CommandLine;
using System.CommandLine.Help;

namespace Isocarve.Cli;

internal static class Program
{
    public static int Main(string[] arguments)
    {
        WarmUp.Begin(arguments);
        return Run(arguments, new(Console.Out, Console.Error, ShowsProgress: !Console.IsErrorRedirected));
    }

    /// <summary>Returns 0 on success, 1 for bad input and 2 for bad usage.</summary>
    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = new Command("isocarve", "Carves 2D and 3D terrain, and turns scenes, images, volumes and models into crack-free meshes.")
        {
            EditCommand.Create(terminal),
            BuildCommand.Create(terminal),
            InfoCommand.Create(terminal),
            new HelpOption { Action = new HelpWithExamples(), Recursive = true },
            new VersionOption { Action = new VersionAction() },
        };

        var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            // A misspelt option is more telling than the missing argument that follows from it.
            string cause = parsed.UnmatchedTokens.Count > 0 ? $"Unknown argument '{parsed.UnmatchedTokens[0]}'." : OnOneLine(parsed.Errors[0].Message);
            terminal.Error($"{cause} See 'isocarve {(parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ")}--help'.");
            return Failure.BadUsage;
        }

        try
        {
            int code = parsed.Invoke(new() { Output = terminal.Output, Error = terminal.Errors, EnableDefaultExceptionHandler = false });
            return arguments.Length == 0 ? Failure.BadUsage : code;
        }
        catch (Failure failure)
        {
            terminal.Error(failure.Message);
            return failure.ExitCode;
        }
    }

    /// <summary>The parser lists an option's choices on lines of their own.</summary>
    private static string OnOneLine(string message) =>
        message.Split('\n', StringSplitOptions.TrimEntries) is [var first, _, ..] lines ? $"{first} {string.Join(", ", lines[1..])}." : message;
}
