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

    /// <summary>Opens the first file of a form. The others are there for it to refer to.</summary>
    public async Task Upload(HttpRequest request)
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
            Millimetres = given.Millimetres,
            Warning = warnings.Add,
            OpenReference = name => form.Files.FirstOrDefault(other => other.FileName == name.Split('/', '\\')[^1])?.OpenReadStream()
                ?? throw new FileNotFoundException(),
        };

        await using var stream = file.OpenReadStream();
        var terrain = TerrainFile.Read(stream, file.FileName, options);
        lock (workspace.Lock)
            workspace.Replace(terrain, Path.GetFileNameWithoutExtension(file.FileName));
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
            var (document, version) = Export(path, zUp: context.Request.Query["up"] == "z");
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

    private (Document Document, long Version) Export(string path, bool zUp)
    {
        lock (workspace.Lock)
        {
            TerrainFile.Write(workspace.Document.Terrain, path, new() { Mesh = workspace.Document.MeshOptions, ZUp = zUp });
            return (workspace.Document, workspace.Document.Version);
        }
    }

    private sealed record UploadOptions(
        double? Heightmap = null, int? Resolution = null, double? Iso = null, bool Invert = false, bool Round = false,
        PackedHeights Heights = PackedHeights.None, double Base = 0, int Specks = 0, bool Thicken = false, bool Millimetres = false);
}
