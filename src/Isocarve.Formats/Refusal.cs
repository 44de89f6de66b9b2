namespace Isocarve.Formats;

/// <summary>Makes the one exception that readers throw.</summary>
internal static class Refusal
{
    public static InvalidDataException Of(FormattableString message) => new(FormattableString.Invariant(message));

    /// <summary>Runs a step whose arguments came from a file, so that an argument that the library refuses is the file's fault.</summary>
    public static T Guarded<T>(Func<T> step, string place = "")
    {
        try
        {
            return step();
        }
        catch (ArgumentException error)
        {
            string cause = error.Message.Replace($" (Parameter '{error.ParamName}')", "", StringComparison.Ordinal);
            throw new InvalidDataException(place.Length == 0 ? cause : $"{place}: {cause}", error);
        }
    }

    /// <summary>A user's text, short and on one line, for a message.</summary>
    public static string Quote(string text) =>
        $"\"{string.Concat(text.Take(60).Select(letter => char.IsControl(letter) ? '?' : letter))}{(text.Length > 60 ? "..." : "")}\"";
}
