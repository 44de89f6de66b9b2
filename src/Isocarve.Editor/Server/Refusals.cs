using System.Text.Json;

namespace Isocarve.Editor;

internal static class Refusals
{
    /// <summary>What to tell the user of an exception that bad input can cause, or null for any other.</summary>
    public static string? Describe(Exception error) => error switch
    {
        JsonException => $"The message is malformed: {error.Message}",
        ArgumentException argument => error.Message.Replace($" (Parameter '{argument.ParamName}')", "", StringComparison.Ordinal),
        InvalidDataException or IOException or NotSupportedException or UnauthorizedAccessException => error.Message,
        OutOfMemoryException => "That is past the limit of this machine's memory.",
        _ => null,
    };
}
