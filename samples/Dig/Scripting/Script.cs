using System.Diagnostics;
using System.Globalization;
using System.Numerics;

namespace Dig;

/// <summary>
/// Plays the game for tests and measurements, at 60 frames a second. It draws only for a picture. Each line is a number of frames and what
/// to do in them: see docs/dig.md.
/// </summary>
internal sealed class Script(List<Script.Step> steps)
{
    private const double FrameSeconds = 1.0 / 60;

    private readonly FrameLog log = new();

    /// <exception cref="FormatException">A line is not understood.</exception>
    public static Script Read(string path)
    {
        var steps = new List<Step>();
        foreach (var (index, line) in File.ReadLines(path).Index())
        {
            try
            {
                if (!string.IsNullOrWhiteSpace(line) && !line.StartsWith('#'))
                    steps.Add(Parse(line));
            }
            catch (Exception error) when (error is FormatException or OverflowException)
            {
                throw new FormatException($"{path}, line {index + 1}: {error.Message}");
            }
        }

        return new(steps);
    }

    public void Play(Game game, Screen screen)
    {
        foreach (var step in steps)
        {
            game.Player.Facing = step.Facing ?? game.Player.Facing;
            for (int frame = 0; frame < step.Frames && step.Until?.Invoke(game) != true; frame++)
                PlayFrame(game, step.Controls);
            if (step.Until?.Invoke(game) == false)
                throw new IOException($"What the script waited for did not happen in {step.Frames} frames.");
            if (step.Picture is not null)
                screen.Draw(game, step.Picture);
            if (step.Reports)
                log.Report(game);
        }
    }

    /// <summary>A picture's path may have spaces, so it comes last.</summary>
    private static Step Parse(string line)
    {
        string[] parts = line.Split(" picture=", 2, StringSplitOptions.TrimEntries);
        string[] words = parts[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        int frames = int.Parse(words.FirstOrDefault(""), NumberStyles.None, CultureInfo.InvariantCulture);
        return words.Skip(1).Aggregate(new Step(frames) { Picture = parts.ElementAtOrDefault(1) }, With);
    }

    private static Step With(Step step, string word) => word.Split('=', 2) switch
    {
        ["walk"] => step with { Controls = step.Controls with { Walk = Vector2.UnitY } },
        ["back"] => step with { Controls = step.Controls with { Walk = -Vector2.UnitY } },
        ["run"] => step with { Controls = step.Controls with { Walk = Vector2.UnitY, Runs = true } },
        ["jump"] => step with { Controls = step.Controls with { Jumps = true } },
        ["dig"] => step with { Controls = step.Controls with { Tool = Controls.Dig } },
        ["fill"] => step with { Controls = step.Controls with { Tool = Controls.Fill } },
        ["block"] => step with { Controls = step.Controls with { Tool = Controls.Block } },
        ["turn", var angles] => step with { Controls = step.Controls with { Turn = Angles(angles) } },
        ["face", var angles] => step with { Facing = Angles(angles) },
        ["until", "loaded"] => step with { Until = game => game.World.Chunks is { Scheduler.Pending: 0, All.Count: > 0 } },
        ["until", "together"] => step with { Until = game => game.Session.Others.Count > 0 },
        ["until", "alone"] => step with { Until = game => game.Session.Others.Count == 0 },
        ["until", "synced"] => step with { Until = game => game.Session is GuestSession { IsInSync: true } },
        ["report"] => step with { Reports = true },
        _ => throw new FormatException($"'{word}' is not a word of a script."),
    };

    private static Vector2 Angles(string text) =>
        text.Split(',').Select(angle => float.Parse(angle, CultureInfo.InvariantCulture)).ToArray() is [var x, var y] && float.IsFinite(x + y)
            ? new(x, y)
            : throw new FormatException($"'{text}' is not two angles, such as 90,-30.");

    private void PlayFrame(Game game, Controls controls)
    {
        long start = Stopwatch.GetTimestamp();
        game.Update(controls, FrameSeconds);
        log.Add(game);

        var left = TimeSpan.FromSeconds(FrameSeconds) - Stopwatch.GetElapsedTime(start);
        if (left > TimeSpan.Zero)
            Thread.Sleep(left);
    }

    internal sealed record Step(int Frames)
    {
        public Controls Controls { get; init; }

        public Vector2? Facing { get; init; }

        public Func<Game, bool>? Until { get; init; }

        public string? Picture { get; init; }

        public bool Reports { get; init; }
    }
}
