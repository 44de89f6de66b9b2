using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using Isocarve.Editor;

namespace Isocarve.Cli;

internal static class EditCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string?>("FILE")
        {
            Description = "The file to open. A .carve file is saved in place, and need not exist yet.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var port = new Option<int?>("--port") { Description = "The port on 127.0.0.1 (default: a free one).", HelpName = "N" };
        var noBrowser = new Option<bool>("--no-browser") { Description = "Only print the address." };
        var command = new Command("edit", "Paint and sculpt terrain in the browser.") { file, port, noBrowser };
        var reading = new InputOptions(command);
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(port) is < 0 or > 65535)
                throw new Failure(Failure.BadUsage, "--port must be from 0 to 65535.");

            string? path = parsed.GetValue(file);
            bool isNew = path is null || (Workspace.IsSave(path) && !Path.Exists(path) && Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))));
            var terrain = isNew ? null : reading.Read(path!, parsed, terminal);
            Serve(terrain, path, parsed.GetValue(port) ?? 0, !parsed.GetValue(noBrowser), terminal).GetAwaiter().GetResult();
        });
        return command;
    }

    private static async Task Serve(Terrain? terrain, string? path, int port, bool opensBrowser, Terminal terminal)
    {
        await using var server = await Start(new(terrain, path, Autosave.UsualFolder), port);
        terminal.Output.WriteLine(server.Url);
        terminal.Errors.WriteLine("The editor is running at this address. Press Ctrl+C to stop it.");
        try
        {
            if (opensBrowser)
                Process.Start(new ProcessStartInfo(server.Url) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            terminal.Warning("No browser could be started. Open the address yourself.");
        }

        await server.WaitForShutdown();
    }

    private static async Task<EditorServer> Start(Workspace workspace, int port)
    {
        try
        {
            return await EditorServer.Start(workspace, port);
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            throw new Failure(Failure.BadInput, $"Cannot listen on port {port}: {error.GetBaseException().Message}. Leave --port out to use a free one.");
        }
    }
}
