using Artillery;

if (args.Length is not (0 or 2))
{
    Console.Error.WriteLine("Usage: Artillery [SCRIPT FRAME.png]. With a script it plays that, saves the last frame, and ends.");
    return 2;
}

try
{
    using var game = args is [var script, var frame] ? new ArtilleryGame(Controls.Read(script), frame) : new ArtilleryGame();
    game.Run();
    return 0;
}
catch (Exception error) when (error is IOException or FormatException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
