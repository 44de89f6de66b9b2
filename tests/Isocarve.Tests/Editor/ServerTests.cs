using System.Net;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using Isocarve.Editor;
using Isocarve.Formats;

namespace Isocarve.Tests;

public sealed class ServerTests : IDisposable
{
    private const string Dig = """{"type":"pointer","id":7,"events":[{"phase":"down","origin":{"x":16,"y":-9,"z":50},"direction":{"x":0,"y":0,"z":-1}}]}""";

    private readonly Scratch scratch = new();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });

    private static CancellationToken Ending => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        http.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public async Task Only_its_own_page_with_the_token_is_let_in()
    {
        await using var server = await Start();
        var url = new Uri(server.Url);
        async Task<HttpStatusCode> Get(string path, string? header = null, string? value = null)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(url, path));
            if (header is not null)
                request.Headers.Add(header, value);
            return (await http.SendAsync(request, Ending)).StatusCode;
        }

        Assert.Equal(("127.0.0.1", HttpStatusCode.OK, HttpStatusCode.NotFound), (url.Host, await Get(""), await Get("..%2Fsamples%2Fisland")));
        HttpStatusCode[] refused =
        [
            await Get("/"), await Get("/main.js"), await Get($"/{new string('0', 32)}/"), await Get("", "Host", $"example.test:{url.Port}"),
            await Get("", "Origin", "http://example.test"), await Get("", "Origin", "http://127.0.0.1:1"), await Get("", "Origin", "null"),
        ];
        Assert.All(refused, status => Assert.Equal(HttpStatusCode.Forbidden, status));
        Assert.Equal(HttpStatusCode.OK, await Get("", "Host", "localhost:8080"));
        await Assert.ThrowsAsync<WebSocketException>(() => Connect(server.Url, origin: "http://example.test"));
        foreach (string sample in Samples.Names)
            Assert.Equal(HttpStatusCode.OK, await Get(sample + ".webp"));
    }

    [Fact]
    public async Task Bad_messages_get_an_error_and_harm_nothing_and_only_changed_chunks_travel()
    {
        await using var server = await Start();
        using var socket = await Connect(server.Url);
        Assert.True((await Receive(socket)).GetProperty("meshes").GetArrayLength() > 10);
        ulong hash = server.Workspace.Document.Terrain.ComputeHash();
        string[] bad =
        [
            "", "null", "{", "{}", """{"type":"format"}""", """{"type":"pointer","id":1,"events":[null]}""", """{"type":"sample","name":"../x"}""",
            Dig.Replace("16", "1e999", StringComparison.Ordinal), Dig.Replace("16", "1e30", StringComparison.Ordinal),
            new string(' ', 3 * Connection.MaxMessage) + Dig,
            """{"type":"material","number":0,"name":"a","color":1}""",
            """{"type":"view","style":"sharp","maxFeatureAngle":999,"maxParallelAngle":5,"depth":1}""",
            """{"type":"new","dimensions":3,"voxelSize":1,"chunkSize":32,"size":99999,"bounded":true,"ground":"hills","seed":1}""",
            """{"type":"command","name":"save"}""",
        ];
        foreach (string message in bad)
            Assert.True((await Ask(socket, message)).TryGetProperty("error", out _), message.Trim());
        Assert.Equal(hash, server.Workspace.Document.Terrain.ComputeHash());

        var frame = await Ask(socket, Dig);
        Assert.Equal((7, "0,-1,0"),
            (frame.GetProperty("acknowledged").GetInt32(), Assert.Single(frame.GetProperty("meshes").EnumerateArray()).GetProperty("key").GetString()));
    }

    [Fact]
    public async Task An_upload_cannot_name_a_file_on_the_disk_and_every_format_exports()
    {
        await using var server = await Start();
        string secret = JsonSerializer.Serialize(scratch.Write("secret.obj", ImportTests.Obj));
        using var scene = new StringContent($$"""{ "dimensions": 3, "edits": [{ "op": "import", "file": {{secret}} }] }""");
        using var form = new MultipartFormDataContent { { scene, "files", "a.json" } };
        var response = await http.PostAsync(server.Url + "open", form, Ending);
        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains("was not found", await response.Content.ReadAsStringAsync(Ending));

        foreach (string format in TerrainFile.OutputExtensions.Append("/../x.obj"))
            Assert.Equal(format[0] == '.', (await http.PostAsync($"{server.Url}export?format={format}", null, Ending)).IsSuccessStatusCode);
    }

    [Fact]
    public async Task The_command_prints_its_address_and_after_a_crash_offers_the_work_back()
    {
        TerrainFile.Write(Samples.Read("level"), scratch["world.carve"]);
        byte[] saved = await File.ReadAllBytesAsync(scratch["world.carve"], Ending);
        async Task Run(Func<ClientWebSocket, JsonElement, Task> use)
        {
            string[] arguments = [Files.Built("Isocarve.Cli"), "edit", scratch["world.carve"], "--no-browser"];
            using var process = Programs.Start("dotnet", arguments, ("ISOCARVE_AUTOSAVE", scratch["autosave"]));
            try
            {
                using var socket = await Connect((await process.StandardOutput.ReadLineAsync(Ending))!);
                await use(socket, (await Receive(socket)).GetProperty("state"));
            }
            finally
            {
                process.Kill();
                await process.WaitForExitAsync(Ending);
            }
        }

        await Run(async (socket, _) =>
        {
            await Ask(socket, Dig);
            for (int tries = 0; tries < 600 && !Directory.EnumerateFiles(scratch.Folder, "*.bound.carve", SearchOption.AllDirectories).Any(); tries++)
                await Task.Delay(100, Ending);
            await Run((other, state) => Task.Run(() => Assert.False(state.TryGetProperty("recovery", out _), "A living editor's work is its own."), Ending));
        });
        Assert.Equal(saved, await File.ReadAllBytesAsync(scratch["world.carve"], Ending));
        await Run(async (socket, state) =>
        {
            Assert.True(state.TryGetProperty("recovery", out _));
            await Ask(socket, """{"type":"command","name":"restore"}""");
            await socket.SendAsync("""{"type":"command","name":"save"}"""u8.ToArray(), WebSocketMessageType.Text, true, Ending);
            while (!(await Receive(socket)).TryGetProperty("notice", out _))
            {
            }
        });
        Assert.False(((Terrain2D)TerrainFile.Read(scratch["world.carve"])).GetVoxel(new(16, -9)).IsSolid);
        Assert.Empty(Directory.GetFiles(scratch["autosave"], "*.carve"));
    }

    private static async Task<ClientWebSocket> Connect(string url, string? origin = null)
    {
        var socket = new ClientWebSocket();
        socket.Options.Proxy = null;
        socket.Options.SetRequestHeader("Origin", origin ?? new Uri(url).GetLeftPart(UriPartial.Authority));
        await socket.ConnectAsync(new("ws" + url[4..] + "socket"), Ending);
        return socket;
    }

    private static async Task<JsonElement> Ask(ClientWebSocket socket, string message)
    {
        await socket.SendAsync(Encoding.UTF8.GetBytes(message), WebSocketMessageType.Text, endOfMessage: true, Ending);
        while (true)
        {
            var frame = await Receive(socket);
            if (frame.TryGetProperty("error", out _) || frame.TryGetProperty("state", out _))
                return frame;
        }
    }

    private static async Task<JsonElement> Receive(ClientWebSocket socket)
    {
        var (buffer, length) = (new byte[8 << 20], 0);
        for (var part = default(ValueWebSocketReceiveResult); !part.EndOfMessage; length += part.Count)
            part = await socket.ReceiveAsync(buffer.AsMemory(length), Ending);
        return JsonDocument.Parse(buffer.AsMemory(4, BitConverter.ToInt32(buffer))).RootElement;
    }

    private Task<EditorServer> Start() => EditorServer.Start(new(Samples.Read("level"), null, scratch["autosave"]));
}
