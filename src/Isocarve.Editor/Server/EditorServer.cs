using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Isocarve.Editor;

/// <summary>Serves the page, and one terrain that all its tabs share, on the loopback address.</summary>
internal sealed class EditorServer : IAsyncDisposable
{
    private static readonly Dictionary<string, string> ContentTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".js"] = "text/javascript",
        [".css"] = "text/css",
        [".svg"] = "image/svg+xml",
        [".webp"] = "image/webp",
    };

    private readonly WebApplication app;
    private readonly Gate gate = new();
    private readonly Transfers transfers;

    private EditorServer(Workspace workspace, int port)
    {
        // The empty builder reads no settings from files or the environment, so nothing can add another address to listen on.
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port);
            kestrel.Limits.MaxRequestBodySize = Transfers.MaxUpload;
        });
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2));
        Workspace = workspace;
        transfers = new(workspace);
        app = builder.Build();
        app.UseWebSockets();
        app.Run(Serve);
    }

    public Workspace Workspace { get; }

    /// <summary>The page's address, with the token that every request needs.</summary>
    public string Url => $"{app.Urls.First()}/{gate.Token}/";

    /// <summary>Takes over a workspace. Port 0 picks a free one.</summary>
    public static async Task<EditorServer> Start(Workspace workspace, int port = 0)
    {
        var server = new EditorServer(workspace, port);
        try
        {
            await server.app.StartAsync();
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    /// <summary>Waits for Ctrl+C, or for the process to be asked to end.</summary>
    public Task WaitForShutdown() => app.WaitForShutdownAsync();

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
        Workspace.Dispose();
    }

    private static async Task ServeAsset(HttpResponse response, string name)
    {
        await using var asset = typeof(EditorServer).Assembly.GetManifestResourceStream("page/" + name);
        response.StatusCode = asset is null ? StatusCodes.Status404NotFound : StatusCodes.Status200OK;
        response.ContentType = ContentTypes.GetValueOrDefault(Path.GetExtension(name));
        await (asset?.CopyToAsync(response.Body) ?? Task.CompletedTask);
    }

    private async Task Serve(HttpContext context)
    {
        if (gate.Admit(context) is not { } route)
        {
            context.Response.StatusCode = StatusCodes.Status403Forbidden;
            await context.Response.WriteAsync("Open the address that 'isocarve edit' printed.");
            return;
        }

        try
        {
            await ((context.Request.Method, route) switch
            {
                ("GET", "socket") when context.WebSockets.IsWebSocketRequest => Connect(context),
                ("POST", "open") => transfers.Upload(context.Request),
                ("POST", "stamp") => transfers.Upload(context.Request, asStamp: true),
                ("POST", "preview") => Transfers.Preview(context),
                ("POST", "export") => transfers.Download(context),
                _ => ServeAsset(context.Response, route.Length == 0 ? "index.html" : route),
            });
        }
        catch (Exception error) when (Refusals.Describe(error) is { } cause && !context.Response.HasStarted)
        {
            context.Response.StatusCode = StatusCodes.Status400BadRequest;
            context.Response.ContentType = "text/plain; charset=utf-8";
            await context.Response.WriteAsync(cause);
        }
    }

    private async Task Connect(HttpContext context)
    {
        using var socket = await context.WebSockets.AcceptWebSocketAsync();
        await Connection.Run(socket, Workspace, app.Lifetime.ApplicationStopping);
    }
}
