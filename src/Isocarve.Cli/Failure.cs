namespace Isocarve.Cli;

/// <summary>Ends the command with a one-line message and an exit code.</summary>
internal sealed class Failure(int exitCode, string message) : Exception(message)
{
    public const int BadInput = 1, BadUsage = 2;

    public int ExitCode => exitCode;

    /// <summary>Does some work on a file, and names the file in whatever goes wrong.</summary>
    public static T OnFile<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error)
            when (error is InvalidDataException or IOException or UnauthorizedAccessException or NotSupportedException or OutOfMemoryException)
        {
            string cause = error switch
            {
                FileNotFoundException => "No such file.",
                DirectoryNotFoundException => "No such folder.",
                UnauthorizedAccessException => Directory.Exists(path) ? "This is a folder." : "Permission denied.",
                OutOfMemoryException => "The terrain is past the limit of this machine's memory.",
                _ => error.Message,
            };
            throw new Failure(error is NotSupportedException ? BadUsage : BadInput, $"{path}: {cause}");
        }
    }

    /// <summary>Builds settings from the command line, so that a value which the library refuses is bad usage.</summary>
    public static T OnOptions<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (ArgumentException error)
        {
            string name = error.ParamName ?? "";
            string flag = "--" + System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(name);
            string cause = error.Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal);
            throw new Failure(BadUsage, cause.StartsWith(name, StringComparison.OrdinalIgnoreCase) ? flag + cause[name.Length..] : cause);
        }
    }
}
