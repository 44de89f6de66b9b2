namespace Isocarve;

/// <summary>Carries the failure of a game's own function up to whoever knows which chunk was being made.</summary>
internal sealed class GroundFunctionException(string cause, Exception? thrown = null) : Exception(cause, thrown)
{
    public InvalidOperationException At(FormattableString place) => new($"Generating {FormattableString.Invariant(place)} failed. {Message}", InnerException);
}
