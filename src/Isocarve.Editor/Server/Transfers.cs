using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using Isocarve.Formats;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Isocarve.Editor;

/// <summary>Uploads and downloads. A name from the page is never used as a path.</summary>
internal sealed class Transfers(Workspace workspace)
{
    public const long MaxUpload = 1L << 30;

    /// <summary>Answers a "new" message with a picture of the terrain that it would make.</summary>
    public static async Task Preview(HttpContext context)
    {
        context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize = Connection.MaxMessage;
        var request = await JsonSerializer.DeserializeAsync<Message>(context.Request.Body, Protocol.Json) as NewTerrain;
        await context.Response.Body.WriteAsync(GroundPreview.Draw(request ?? throw new InvalidDataException("That is no new terrain.")));
    }

    /// <summary>Opens the first file of a form, or takes it up for pasting. The others are there for it to refer to.</summary>
    public async Task Upload(HttpRequest request, bool asStamp = false)
    {
        var form = request.HasFormContentType
            ? await request.ReadFormAsync(new FormOptions { MultipartBodyLengthLimit = MaxUpload, ValueLengthLimit = 1 << 16 })
            : FormCollection.Empty;
        var file = form.Files is [var first, ..] ? first : throw new InvalidDataException("The upload holds no file.");
        var given = JsonSerializer.Deserialize<UploadOptions>(form["options"].FirstOrDefault() ?? "{}", Protocol.Json) ?? new();
        var warnings = new List<string>();
        var options = new ReadOptions
        {
            Heightmap = given.Heightmap,
            Resolution = given.Resolution,
            Iso = given.Iso,
            Invert = given.Invert,
            Round = given.Round,
            Heights = given.Heights,
            Base = given.Base,
            Specks = given.Specks,
            Thicken = given.Thicken,
            Millimeters = given.Millimeters,
            Warning = warnings.Add,
            OpenReference = name => form.Files.FirstOrDefault(other => other.FileName == name.Split('/', '\\')[^1])?.OpenReadStream()
                ?? throw new FileNotFoundException(),
        };

        await using var stream = file.OpenReadStream();
        var terrain = TerrainFile.Read(stream, file.FileName, options);
        if (given.ZUp && terrain is Terrain3D lying)
        {
            terrain = lying.EmptyLike();
            ((Terrain3D)terrain).Stamp(lying, rotation: new(-90, 0, 0));
        }

        lock (workspace.Lock)
            Take(terrain, Path.GetFileNameWithoutExtension(file.FileName), asStamp);
        await request.HttpContext.Response.WriteAsync(string.Join(' ', warnings));
    }

    /// <summary>Sends the terrain in a format. An .obj and its .mtl come as a .zip.</summary>
    public async Task Download(HttpContext context)
    {
        string extension = TerrainFile.OutputExtensions.FirstOrDefault(known => known == context.Request.Query["format"])
            ?? throw new NotSupportedException($"The formats are {string.Join(", ", TerrainFile.OutputExtensions)}.");
        var folder = Directory.CreateTempSubdirectory("isocarve-");
        try
        {
            string path = Path.Combine(folder.FullName, "terrain" + extension);
            var (document, version) = Export(path, context.Request.Query);
            context.Response.ContentType = extension == ".obj" ? "application/zip" : "application/octet-stream";
            if (extension == ".obj")
            {
                var zip = new MemoryStream();
                await ZipFile.CreateFromDirectoryAsync(folder.FullName, zip);
                await context.Response.Body.WriteAsync(zip.GetBuffer().AsMemory(0, (int)zip.Length));
                return;
            }

            await context.Response.SendFileAsync(path);
            lock (workspace.Lock)
            {
                if (extension == ".carve" && !document.IsBound && !context.RequestAborted.IsCancellationRequested)
                    workspace.MarkSaved(document, version);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static double? NumberIn(IQueryCollection query, string name) => query[name] is not [{ } text] ? null
        : double.TryParse(text, CultureInfo.InvariantCulture, out double number) ? number
        : throw new InvalidDataException($"{name} must be a number.");

    private void Take(Terrain terrain, string name, bool asStamp)
    {
        if (!asStamp)
        {
            workspace.Replace(terrain, name);
            return;
        }

        if (terrain.Dimensions != workspace.Document.Terrain.Dimensions)
            throw new InvalidDataException($"The file is {terrain.Dimensions}D, and the open terrain is not.");
        workspace.Clipboard.HoldWhole(terrain);
        workspace.PublishClipboard();
    }

    private (Document Document, long Version) Export(string path, IQueryCollection query)
    {
        lock (workspace.Lock)
        {
            var document = workspace.Document;
            var mesh = document.MeshOptions with
            {
                Simplify = NumberIn(query, "simplify"),
                Rim = query["rim"].ToString() switch
                {
                    "" or "none" => RimStyle.None,
                    "bevel" => RimStyle.Bevel,
                    "round" => RimStyle.Round,
                    _ => throw new InvalidDataException("The rims are none, bevel and round."),
                },
                RimSize = (NumberIn(query, "rimSize") ?? 1) * document.Terrain.Settings.VoxelSize,
            };
            TerrainFile.Write(document.Terrain, path, new() { Mesh = mesh, ZUp = query["up"] == "z" });
            return (document, document.Version);
        }
    }

    private sealed record UploadOptions(
        double? Heightmap = null, int? Resolution = null, double? Iso = null, bool Invert = false, bool Round = false,
        PackedHeights Heights = PackedHeights.None, double Base = 0, int Specks = 0, bool Thicken = false, bool Millimeters = false, bool ZUp = false);
}
