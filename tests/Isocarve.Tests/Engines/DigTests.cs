using System.Globalization;
using System.Text.RegularExpressions;
using StbImageSharp;

namespace Isocarve.Tests;

/// <summary>Plays the Raylib sample under Xvfb.</summary>
public sealed partial class DigTests : IDisposable
{
    /// <summary>The most frames to wait for anything.</summary>
    private const int Patience = 7200;

    private readonly Scratch scratch = new();

    [Fact]
    public async Task A_late_guest_fells_the_mushroom_and_both_see_the_world_that_is_saved()
    {
        string script = $"30 face=60,-15 block\n30 face=-70,-20 fill\n1 report\n{Patience} until=together\n{Patience} until=alone report";
        using var host = Programs.Start("xvfb-run", Game("host", script, "--host", "--port", "0"));
        try
        {
            var cancel = TestContext.Current.CancellationToken;
            string port = (await NextLine("Hosting on 127.0.0.1")).Split(' ')[^1];
            string early = await NextLine("hash");

            string guest = Programs.Run("xvfb-run", Game("guest", $"""
                {Patience} until=synced report
                {Patience} until=loaded face=0,10 picture={scratch["before.png"]}
                1 face=0,0 dig
                150
                {Patience} until=synced report
                {Patience} until=loaded face=0,10 picture={scratch["after.png"]}
                """, "--join", "--port", port));
            string late = await NextLine("hash");
            await host.WaitForExitAsync(cancel);

            Assert.NotEqual(early, late);
            Assert.Equal([early, late], Hash().Matches(guest).Select(match => match.Value));
            Assert.InRange(double.Parse(Fall().Matches(guest)[^1].Groups[1].Value, CultureInfo.InvariantCulture), 2, 8);
            Assert.Equal(["sky", "rock", "grass"], Look("before.png"));
            Assert.Equal(["sky", "sky", "grass"], Look("after.png"));
            Assert.Contains(late, Programs.Run("xvfb-run", Game("host", "0 report")));

            async Task<string> NextLine(string start)
            {
                while (await host.StandardOutput.ReadLineAsync(cancel) is { } line)
                {
                    if (line.StartsWith(start, StringComparison.Ordinal))
                        return line;
                }

                throw new InvalidOperationException(await host.StandardError.ReadToEndAsync(cancel));
            }
        }
        finally
        {
            host.Kill(entireProcessTree: true);
        }
    }

    public void Dispose() => scratch.Dispose();

    [GeneratedRegex(@"hash \w+")]
    private static partial Regex Hash();

    [GeneratedRegex(@"boulders 1, longest fall ([\d.]+)")]
    private static partial Regex Fall();

    private string[] Game(string name, string script, params string[] options) =>
    [
        "-a", "-s", "-screen 0 1280x720x24", "dotnet", Files.Built("Dig"),
        "--world", scratch[name + ".db"], "--script", scratch.Write(name + ".txt", script), .. options,
    ];

    /// <summary>What is in a top corner, where the mushroom's cap stands, and in a bottom corner.</summary>
    private string[] Look(string picture)
    {
        var frame = ImageResult.FromMemory(File.ReadAllBytes(scratch[picture]), ColorComponents.RedGreenBlue);
        return [At(100, 40), At(660, 200), At(1200, 660)];

        string At(int x, int y) => frame.Data.AsSpan(3 * (y * frame.Width + x), 3) switch
        {
            [var red, _, var blue] when blue > red + 40 => "sky",
            [var red, var green, _] when green > red + 20 => "grass",
            _ => "rock",
        };
    }
}
