using System.Diagnostics;
using System.Net.WebSockets;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Isocarve.Benchmarks;

/// <summary>
/// Runs scripts in one page of a headless Chromium. Playwright would copy every WebSocket frame to its driver, which takes longer than
/// what is being measured, so this uses just one call of the DevTools protocol.
/// </summary>
internal sealed class Browser(Process process) : IDisposable
{
    private readonly ClientWebSocket socket = new();

    public static async Task<Browser> Open(string chromium, string profile, string url)
    {
        string[] arguments =
            ["--headless", "--no-sandbox", "--enable-unsafe-swiftshader", "--window-size=1280,807",
                "--remote-debugging-port=0", $"--user-data-dir={profile}", url];
        var process = Process.Start(new ProcessStartInfo(chromium, arguments) { RedirectStandardError = true })!;
        var browser = new Browser(process);
        string? line;
        while ((line = await process.StandardError.ReadLineAsync())?.StartsWith("DevTools listening", StringComparison.Ordinal) == false)
            continue;
        _ = process.StandardError.ReadToEndAsync();

        using var http = new HttpClient();
        var list = new Uri($"http://{new Uri((line ?? throw new IOException("Chromium did not start.")).Split(' ')[^1]).Authority}/json");
        JsonNode? page = null;
        for (; page is null; await Task.Delay(500))
        {
            page = JsonNode.Parse(await http.GetStringAsync(list))!.AsArray()
                .FirstOrDefault(target => $"{target!["title"]}".EndsWith("– Isocarve", StringComparison.Ordinal));
        }

        await browser.socket.ConnectAsync(new($"{page["webSocketDebuggerUrl"]}"), default);
        return browser;
    }

    public async Task<JsonNode?> Evaluate(string expression)
    {
        var call = new { id = 1, method = "Runtime.evaluate", @params = new { expression, awaitPromise = true, returnByValue = true } };
        await socket.SendAsync(JsonSerializer.SerializeToUtf8Bytes(call), WebSocketMessageType.Text, endOfMessage: true, default);
        using var message = WebSocketStream.CreateReadableMessageStream(socket);
        var result = (await JsonNode.ParseAsync(message))!["result"]!;
        return result["exceptionDetails"] is { } error ? throw new InvalidOperationException(error.ToJsonString()) : result["result"]!["value"];
    }

    public void Dispose()
    {
        socket.Dispose();
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
    }
}
