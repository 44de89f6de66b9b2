using System.Net.WebSockets;
using System.Text.Json;

namespace Isocarve.Editor;

/// <summary>Moves messages between one WebSocket and its tab. Neither direction ever waits for the socket while it holds the workspace.</summary>
internal static class Connection
{
    public const int MaxMessage = 1 << 16;

    public static async Task Run(WebSocket socket, Workspace workspace, CancellationToken stopping)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var tab = new Tab(workspace);
        lock (workspace.Lock)
            workspace.Join(tab);

        Task[] loops = [Receive(socket, workspace, tab, ending.Token), Send(socket, workspace, tab, ending.Token)];
        await Task.WhenAny(loops);
        await ending.CancelAsync();
        try
        {
            await Task.WhenAll(loops);
        }
        catch (Exception error) when (error is WebSocketException or OperationCanceledException)
        {
            // The tab was closed.
        }
        finally
        {
            lock (workspace.Lock)
                workspace.Leave(tab);
        }
    }

    private static async Task Receive(WebSocket socket, Workspace workspace, Tab tab, CancellationToken ending)
    {
        var buffer = new byte[MaxMessage + 1];
        while (true)
        {
            // An oversized message is read to its end, over and over into the same buffer.
            long length = 0;
            ValueWebSocketReceiveResult part;
            do
            {
                part = await socket.ReceiveAsync(buffer.AsMemory(length > MaxMessage ? 0 : (int)length), ending);
                length += part.Count;
            }
            while (!part.EndOfMessage);

            if (part.MessageType == WebSocketMessageType.Close)
                return;
            lock (workspace.Lock)
                Handle(tab, buffer, length);
        }
    }

    private static void Handle(Tab tab, byte[] buffer, long length)
    {
        try
        {
            tab.Handle(length > MaxMessage
                ? throw new InvalidDataException($"The message is over the limit of {MaxMessage:N0} bytes.")
                : JsonSerializer.Deserialize<Message>(buffer.AsSpan(0, (int)length), Protocol.Json) ?? throw new JsonException("It is null."));
        }
        catch (Exception error) when (Refusals.Describe(error) is { } cause)
        {
            tab.Outbox.Header.Error = cause;
        }

        tab.Outbox.Wake();
    }

    private static async Task Send(WebSocket socket, Workspace workspace, Tab tab, CancellationToken ending)
    {
        while (true)
        {
            await tab.Outbox.WaitForNews(ending);
            ReadOnlyMemory<byte> frame;
            lock (workspace.Lock)
                frame = tab.Outbox.TakeFrame(workspace, tab.Tools);
            await socket.SendAsync(frame, WebSocketMessageType.Binary, endOfMessage: true, ending);
        }
    }
}
