using StbImageSharp;

namespace Isocarve.Tests;

/// <summary>Plays the MonoGame sample under Xvfb, and looks at its last frame.</summary>
public class ArtilleryTests
{
    private const int Sky = 0xBFDFF2, Soil = 0x7A5A3C, Rock = 0x8A8F98, Tank = 0x1F4E9C;

    [Fact]
    public void The_player_walks_blasts_a_crater_and_fells_the_mushroom()
    {
        var before = Play("60 600 300");
        Assert.Equal([Tank, Sky, Rock, Sky, Soil], Look(before.Frame));

        var after = Play("60 600 300", "100 600 300 D", "1 520 370 Click", "45 520 370", "1 150 540 Click", "60 150 540");
        Assert.Equal([Sky, Tank, Sky, Rock, Sky], Look(after.Frame));
        Assert.Contains("4 targets left", after.Score);
    }

    [Fact]
    public void A_hit_scores_and_a_restart_puts_everything_back()
    {
        string[] hit = ["60 600 300", "1 480 80 Click", "150 480 80"];
        Assert.Contains("3 targets left", Play(hit).Score);
        Assert.Equal(Play("60 600 300").Frame.Data, Play([.. hit, "1 600 300 R", "59 600 300"]).Frame.Data);
    }

    /// <summary>Where the player starts and walks to, where the mushroom's cap is and lands, and the ground behind the player.</summary>
    private static int[] Look(ImageResult frame) => [.. new (int X, int Y)[] { (120, 512), (360, 514), (460, 300), (460, 370), (190, 570) }
        .Select(place => frame.Data.Skip(3 * (place.Y * frame.Width + place.X)).Take(3).Aggregate(0, (color, channel) => color << 8 | channel))];

    private static (ImageResult Frame, string Score) Play(params string[] script)
    {
        using var scratch = new Scratch();
        string[] game = ["dotnet", Files.Built("Artillery"), scratch.Write("script.txt", string.Join('\n', script)), scratch["frame.png"]];
        string score = Programs.Run("xvfb-run", ["-a", "-s", "-screen 0 1280x720x24", .. game]);
        return (ImageResult.FromMemory(File.ReadAllBytes(scratch["frame.png"]), ColorComponents.RedGreenBlue), score);
    }
}
