using Isocarve.Editor;
using Isocarve.Formats;
using Microsoft.Playwright;

namespace Isocarve.Tests;

/// <summary>The editor in Chromium, checked by the server's terrain and by the pixels on the page.</summary>
public sealed partial class BrowserTests : IAsyncLifetime
{
    private readonly Scratch scratch = new();
    private readonly List<string> pageErrors = [];
    private IPlaywright? playwright;
    private IBrowser? browser;
    private EditorServer? server;

    private Terrain Terrain => server!.Workspace.Document.Terrain;

    private ulong Hash => Terrain.ComputeHash();

    public ValueTask InitializeAsync() => default;

    public async ValueTask DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? default);
        await (server?.DisposeAsync() ?? default);
        playwright?.Dispose();
        scratch.Dispose();
        Assert.Empty(pageErrors);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Draw_carve_undo_restyle_save_reopen_and_export(int dimensions)
    {
        var editor = await Start(scratch["world.carve"]);
        await editor.Click("[data-command=new]", $"[name=dimensions][value='{dimensions}']", "[name=ground][value=empty]", "#new-dialog .primary");
        Assert.Equal((dimensions, 0, "sky"), (Terrain.Dimensions, Terrain.GetChunks().Length, await Seen(editor, 4, 4)));

        // Two events far apart leave no gap between them.
        await editor.Press("f", "4");
        await editor.Drag((-150, 4), (150, 4));
        ulong drawn = Hash;
        Assert.Equal((1, "red"), (new PieceFinder(Terrain).CountPieces(), await Seen(editor, 4, 4)));
        Assert.Equal(Terrain.Summarize().FilledVoxels, Terrain.Summarize().VoxelsOf(4));

        await editor.Press("c", "]", "]", "]", "]", "]", "]");
        await editor.Drag((4, 4), (6, 8));
        ulong carved = Hash;
        Assert.Equal((2, "sky"), (new PieceFinder(Terrain).CountPieces(), await Seen(editor, 4, 4)));
        await editor.Press("Control+z");
        Assert.Equal((drawn, "red"), (Hash, await Seen(editor, 4, 4)));
        await editor.Click("[data-command=redo]");
        Assert.Equal(carved, Hash);

        await editor.Click("[name=style][value=blocks]");
        int triangles = Soup.Of(Terrain, new MeshOptions { Style = MeshStyle.Blocks, Depth = 6 }).Triangles.Count;
        Assert.StartsWith(FormattableString.Invariant($"{triangles:N0} triangles"), await editor.Page.InnerTextAsync("#status"));
        await editor.Click("[data-command=export]");
        string stl = await Download(editor, () => editor.Page.ClickAsync("button[value='.stl']"));
        Assert.Equal(Files.Write(Terrain, ".stl", new() { Mesh = new() { Style = MeshStyle.Blocks, Depth = 6 } }),
            await File.ReadAllBytesAsync(stl, TestContext.Current.CancellationToken));

        await editor.Press("Control+s");
        Assert.Equal((carved, "world"), (TerrainFile.Read(scratch["world.carve"]).ComputeHash(), await editor.Page.InnerTextAsync("#name")));
        await editor.Click("[data-command=tidy]");
        Assert.Equal(1, new PieceFinder(Terrain).CountPieces());

        // Another terrain is downloaded rather than saved over the file, which opens again by the picker.
        await editor.Click("[data-command=samples]", "#gallery [value=shapes]", "#discard-dialog .primary");
        Assert.Equal(Samples.Read("shapes").ComputeHash(),
            TerrainFile.Read(await Download(editor, () => editor.Page.ClickAsync("[data-command=save]"))).ComputeHash());
        await editor.Page.SetInputFilesAsync("#picker", scratch["world.carve"]);
        await Assertions.Expect(editor.Page.Locator("#name")).ToHaveTextAsync("world");
        Assert.Equal(carved, Hash);
    }

    [Fact]
    public async Task Blocks_go_on_the_face_under_the_pointer_and_a_held_brush_does_not_climb()
    {
        var terrain = new Terrain3D();
        terrain.Fill(new Box(new(-8, -1, -8), new(17, 1, 17)), 1, VoxelShape.Block);
        var editor = await Start(null, terrain);
        await editor.Set("[name=radius]", "0.5");
        await editor.Press("f", "3", "b");
        await editor.MoveTo(0, -12);
        await editor.Settle();
        Assert.Equal("green", Name(await editor.Photograph(0, -22)));

        await editor.Drag((0, -12));
        Assert.Equal((1, new Voxel(3, VoxelShape.Block)), (terrain.Summarize().VoxelsOf(3), terrain.GetVoxel(default)));
        await editor.Page.Keyboard.DownAsync("Shift");
        await editor.Drag((0, -12));
        await editor.Page.Keyboard.UpAsync("Shift");
        Assert.Equal((0, 289), (terrain.Summarize().VoxelsOf(3), terrain.Summarize().FilledVoxels));

        await editor.Set("[name=radius]", "3");
        await editor.Press("b");
        await editor.Drag([.. Enumerable.Range(0, 20).Select(i => ((float)(i % 2), 0f))]);
        Assert.Equal(3, terrain.Summarize().Max.Y);
        foreach (string tool in (string[])["s", "l", "g", "e", "p"])
        {
            ulong before = Hash;
            await editor.Press("2", tool);
            await editor.Drag((0, -40), (9, -30));
            Assert.NotEqual(before, Hash);
        }
    }

    [Fact]
    public async Task A_reload_and_a_second_tab_lose_nothing_names_stay_text_and_old_geometry_is_disposed()
    {
        const string Name = "<img src=x onerror=alert(1)>";
        var editor = await Start(null, Samples.Read("level"));
        var second = await NewTab();
        await editor.Page.BringToFrontAsync();
        await editor.Click("#material-add");
        await editor.Set("#material-name", Name);
        await editor.Set("#material-color", "#ff0000");
        await editor.Drag((0, -125));
        int geometries = await editor.Page.EvaluateAsync<int>("isocarve.renderer.info.memory.geometries");
        for (int i = 0; i < 4; i++)
            await editor.Press("Control+z", "Control+y");
        Assert.Equal(geometries, await editor.Page.EvaluateAsync<int>("isocarve.renderer.info.memory.geometries"));

        await editor.Page.ReloadAsync();
        await editor.Settle();
        Assert.Equal(("red", Name, true),
            (await Seen(editor, 0, -125), await editor.Page.InputValueAsync("#material-name"), await editor.Page.IsEnabledAsync("[data-command=undo]")));
        byte[] plain = await editor.Page.Locator("#canvas").ScreenshotAsync();
        foreach (string key in (string[])["w", "v", "n", "k", "t"])
        {
            await editor.Press(key);
            Assert.NotEqual(plain, plain = await editor.Page.Locator("#canvas").ScreenshotAsync());
        }

        await second.Page.BringToFrontAsync();
        Assert.Equal(("red", Name + " (5)"), (await Seen(second, 0, -125), await second.Page.Locator("#swatches button").Last.GetAttributeAsync("title")));
        Assert.Equal(0, await second.Page.Locator("img[src=x]").CountAsync());
    }

    [Fact]
    public async Task A_dropped_file_opens_a_bad_one_is_refused_and_unsaved_work_is_offered_back()
    {
        var editor = await Start(null, new Terrain2D());
        Task Drop(string name, string text) => editor.Page.EvaluateAsync("""
            ([name, text]) => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([text], name));
              dispatchEvent(new DragEvent("drop", { dataTransfer }));
            }
            """, new[] { name, text });
        await Drop("broken.carve", "nonsense");
        await Assertions.Expect(editor.Page.Locator("#toast")).ToContainTextAsync("not an Isocarve save");
        await Drop("Part.OBJ", ImportTests.Obj);
        await editor.Set("[name=resolution]", "20");
        await editor.Click("#open-dialog .primary");
        await Assertions.Expect(editor.Page.Locator("#name")).ToHaveTextAsync("Part");
        await editor.Drag((0, 0));
        ulong unsaved = Hash;

        await server!.DisposeAsync();
        await Assertions.Expect(editor.Page.Locator("#offline")).ToBeVisibleAsync();
        editor = await Start(null, new Terrain2D());
        await editor.Click("#restore");
        Assert.Equal((unsaved, false), (Hash, await editor.Page.IsVisibleAsync("#recovery")));
    }

    private static string Name(byte[] png) => Colors.Channels(Picture.Decode(png).Pixels[0].Color) switch
    {
        var (red, green, _) when red > 1.5 * green => "red",
        var (red, green, blue) when green > Math.Max(red, blue) + 15 => "green",
        var (red, _, blue) when blue > red + 10 && red < 90 => "sky",
        var other => other.ToString(),
    };

    /// <summary>The colour at a place, with the stencil out of the way.</summary>
    private static async Task<string> Seen(EditorPage editor, float x, float y)
    {
        await editor.Page.Mouse.MoveAsync(2, 2);
        await editor.Settle();
        return Name(await editor.Photograph(x, y));
    }

    private async Task<string> Download(EditorPage editor, Func<Task> click)
    {
        var download = await editor.Page.RunAndWaitForDownloadAsync(click);
        await download.SaveAsAsync(scratch[download.SuggestedFilename]);
        await editor.Settle();
        return scratch[download.SuggestedFilename];
    }

    private async Task<EditorPage> Start(string? path, Terrain? terrain = null)
    {
        string chromium = Programs.Find("chromium", "chromium-browser", "google-chrome", "chrome");
        browser ??= await EditorPage.Launch(playwright = await Playwright.CreateAsync(), chromium);
        server = await EditorServer.Start(new(terrain, path, scratch["autosave"]));
        return await NewTab();
    }

    private async Task<EditorPage> NewTab()
    {
        var page = await browser!.NewPageAsync(new() { ViewportSize = new() { Width = 960, Height = 640 }, HasTouch = true });
        page.SetDefaultTimeout(90_000);
        Assertions.SetDefaultExpectTimeout(60_000);
        page.PageError += (_, error) => pageErrors.Add(error);
        page.Dialog += (_, dialog) => pageErrors.Add(dialog.Message);
        return await EditorPage.Open(page, server!.Url);
    }
}
