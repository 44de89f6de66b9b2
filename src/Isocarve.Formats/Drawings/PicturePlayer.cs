using Clipper2Lib;
using ShimSkiaSharp;

namespace Isocarve.Formats;

/// <summary>An area in one colour, with its opacity from 0 to 1.</summary>
internal sealed record Patch(Paths64 Area, int Color, double Opacity);

/// <summary>Plays the drawing library's list of canvas commands, and collects what they paint as clipped areas in paint order.</summary>
internal sealed class PicturePlayer(PathAreas areas, SvgFilter filter)
{
    private readonly Stack<(State State, SKPaint? Layer)> saved = new();
    private State state = new(SKMatrix.Identity, null, []);

    public List<Patch> Play(SKPicture picture, SKRect canvas, SKMatrix toCanvas)
    {
        Clip(canvas);
        state = state with { Matrix = toCanvas };
        Play(picture);
        return state.Patches;
    }

    /// <summary>A gradient's mean over its length, weighted by opacity.</summary>
    private static (int Color, double Opacity) Mean(SKColorF[]? colors, float[]? places)
    {
        (Double3 Sum, double Opacity) total = default;
        for (int i = 0; i < colors?.Length; i++)
        {
            double Place(int stop) => Math.Clamp(places?.ElementAtOrDefault(stop) ?? (double)stop / colors.Length, 0, 1);
            double share = (i == colors.Length - 1 ? 1 : (Place(i) + Place(i + 1)) / 2) - (i == 0 ? 0 : (Place(i - 1) + Place(i)) / 2);
            total =
                (total.Sum + new Double3(colors[i].Red, colors[i].Green, colors[i].Blue) * (share * colors[i].Alpha), total.Opacity + share * colors[i].Alpha);
        }

        return total.Opacity > 0 ? (Colors.FromChannels(total.Sum * (255 / total.Opacity)) & 0xFFFFFF, total.Opacity) : default;
    }

    private static (int Color, double Opacity) Of(SKColor color) => ((color.Red << 16) | (color.Green << 8) | color.Blue, color.Alpha / 255.0);

    private static Paths64 Intersect(Paths64 area, Paths64? clip) => clip is null ? area : Clipper.Intersect(area, clip, FillRule.NonZero);

    private Paths64 Clipped(Paths64 area) => state.Clip?.Cut(area) ?? area;

    private void Play(SKPicture? picture)
    {
        foreach (var command in picture?.Commands ?? [])
        {
            switch (command)
            {
                case SaveCanvasCommand:
                    saved.Push((state, null));
                    break;
                case SaveLayerCanvasCommand layer:
                    saved.Push((state, layer.Paint ?? new()));
                    state = state with { Patches = [] };
                    break;
                case RestoreCanvasCommand when saved.TryPop(out var outer):
                    Merge(state.Patches, outer.State.Patches, outer.Layer);
                    state = outer.State;
                    break;
                case SetMatrixCanvasCommand set:
                    state = state with { Matrix = state.Matrix.PreConcat(set.DeltaMatrix) };
                    break;
                case ClipRectCanvasCommand clip:
                    Clip(clip.Rect);
                    break;
                case ClipPathCanvasCommand clip:
                    state = state with { Clip = AreaOf(clip.ClipPath, state.Matrix) is { } area ? new(Clipped(area)) : state.Clip };
                    break;
                case DrawPathCanvasCommand { Path: { } path, Paint: { } paint }:
                    Draw(path, paint);
                    break;
                case DrawPictureCanvasCommand nested:
                    var before = state;
                    Play(nested.Picture);
                    state = before;
                    break;
            }
        }
    }

    private void Clip(SKRect box)
    {
        var path = new SKPath();
        path.AddRect(box);
        state = state with { Clip = new(Clipped(areas.Fill(path, state.Matrix))) };
    }

    private Paths64? AreaOf(ClipPath? clip, SKMatrix matrix)
    {
        if (clip?.Clips is not { Count: > 0 } parts)
            return clip?.Clip is { } inner ? AreaOf(inner, matrix) : null;

        var own = matrix.PreConcat(clip.Transform ?? SKMatrix.Identity);
        Paths64 Part(PathClip part) => own.PreConcat(part.Transform ?? SKMatrix.Identity) is var placed && part.Path is { } path
            ? Intersect(areas.Fill(path, placed), AreaOf(part.Clip, placed))
            : [];
        return Intersect(Clipper.Union([.. parts.SelectMany(Part)], FillRule.NonZero), AreaOf(clip.Clip, matrix));
    }

    private void Draw(SKPath path, SKPaint paint)
    {
        var (color, opacity) = ColorOf(paint);
        if (paint.Style != SKPaintStyle.Stroke && opacity > 0)
            state.Patches.Add(new(Clipped(areas.Fill(path, state.Matrix)), color, opacity));
        if (paint.Style != SKPaintStyle.Fill && opacity > 0)
            state.Patches.Add(new(Clipped(areas.Stroke(path, paint, state.Matrix)), color, opacity));
    }

    private (int Color, double Opacity) ColorOf(SKPaint paint)
    {
        filter.Skip(paint.Shader is PictureShader ? "the detail of pattern fills, which are filled with one of their colours" : null);
        return paint.Shader switch
        {
            ColorShader plain => Of(plain.Color),
            LinearGradientShader gradient => Mean(gradient.Colors, gradient.ColorPos),
            RadialGradientShader gradient => Mean(gradient.Colors, gradient.ColorPos),
            TwoPointConicalGradientShader gradient => Mean(gradient.Colors, gradient.ColorPos),
            PictureShader { Src: { } tile } => new PicturePlayer(areas, filter).Play(tile, tile.CullRect, SKMatrix.Identity) is [var first, ..]
                ? (first.Color, first.Opacity)
                : default,
            _ => Of(paint.Color ?? new(0, 0, 0, 255)),
        };
    }

    /// <summary>Puts a finished layer on the one below. A mask keeps what lies under its parts that are at least half bright, or half opaque.</summary>
    private static void Merge(List<Patch> layer, List<Patch> below, SKPaint? paint)
    {
        if (paint is null)
            return;

        if (paint.BlendMode != SKBlendMode.DstIn)
        {
            below.AddRange(layer.Select(patch => patch with { Opacity = patch.Opacity * (paint.Color?.Alpha ?? 255) / 255 }));
            return;
        }

        bool Shows(Patch patch) => paint.ColorFilter is null || Colors.Channels(patch.Color).Dot(new(0.2125, 0.7154, 0.0721)) * patch.Opacity >= 127.5;
        var parts = layer.FindAll(patch => patch.Opacity >= 0.5).ConvertAll(patch => (Shows(patch) ? patch.Area : [], patch.Area));
        var mask = new ClipArea(parts.Count == 0 ? [] : Flatten(parts, 0, parts.Count).Shown);
        for (int i = 0; i < below.Count; i++)
            below[i] = below[i] with { Area = mask.Cut(below[i].Area) };
    }

    /// <summary>What a run of a mask's parts shows, and what it covers. Joining halves, rather than one part at a time, is not quadratic.</summary>
    private static (Paths64 Shown, Paths64 Covered) Flatten(List<(Paths64 Shown, Paths64 Covered)> parts, int first, int count)
    {
        if (count == 1)
            return parts[first];

        var under = Flatten(parts, first, count / 2);
        var over = Flatten(parts, first + count / 2, count - count / 2);
        var covered = Clipper.Union(under.Covered, over.Covered, FillRule.NonZero);
        bool showsAll = under.Shown == under.Covered && over.Shown == over.Covered;
        return (showsAll ? covered : Clipper.Union(Clipper.Difference(under.Shown, over.Covered, FillRule.NonZero), over.Shown, FillRule.NonZero), covered);
    }

    private sealed record State(SKMatrix Matrix, ClipArea? Clip, List<Patch> Patches);
}
