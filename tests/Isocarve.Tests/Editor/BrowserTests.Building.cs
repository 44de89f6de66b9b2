using Isocarve.Editor;
using Isocarve.Formats;

namespace Isocarve.Tests;

/// <summary>The tools that levels are built with, and the ways to look at one.</summary>
public sealed partial class BrowserTests
{
    private Terrain3D Solid => (Terrain3D)Terrain;

    [Fact]
    public async Task Figures_are_dragged_out_typed_selected_copied_turned_mirrored_and_kept()
    {
        var editor = await (await Start(null, Floor())).Blind();
        await editor.Press("d", "4", "b");
        await editor.Set("[name=height]", "5");
        await editor.Drag(await editor.Find(-12, 0, -8), await editor.Find(-4, 0, -5));
        Assert.Equal((8 * 5 * 3, "8 × 5 × 3"), (Count(4), await editor.Page.InnerTextAsync("#sizes")));
        await editor.Set("[name=sizeY]", "2");
        await editor.Press("Tab");
        Assert.Equal(8 * 2 * 3, Count(4));

        await editor.Press("q");
        await editor.Drag(await editor.Find(-2, 0, -2), await editor.Find(-13, 0, -11));
        await editor.Press("z");
        Assert.Equal((48, 4, 0), (Count(4), At(-4, 0, -7), At(-12, 0, -7)));
        await editor.Press("r");
        Assert.Equal((48, 4), (Count(4), At(-7, 0, -3)));
        await editor.Click("[data-command=keepStamp]");
        await editor.Press("Control+c", "Delete");
        Assert.Equal(0, Count(4));
        await editor.Press("Control+z", "Control+x");
        await editor.Drag(await editor.Find(8, 0, 8));
        Assert.Equal((48, 4), (Count(4), At(8, 1, 8)));

        // A kept stamp, with the mirror on.
        await editor.Click("#stamps button", "#guides summary");
        await editor.Page.SelectOptionAsync("[name=mirror]", "x");
        await editor.Drag(await editor.Find(10, 0, -8));
        Assert.Equal((3 * 48, 4, 4), (Count(4), At(10, 0, -8), At(-11, 0, -8)));
        await editor.Page.SelectOptionAsync("[name=mirror]", "none");

        var picker = await editor.Page.RunAndWaitForFileChooserAsync(() => editor.Page.ClickAsync("[data-command=stampFile]"));
        var pillar = new Terrain3D();
        pillar.Fill(new Box(default, new(2, 2, 6)), pillar.Palette.Add("marble", 0xFFFFFF));
        TerrainFile.Write(pillar, scratch["pillar.stl"]);
        await picker.SetFilesAsync(scratch["pillar.stl"]);
        await editor.Set("[name=resolution]", "6");
        await editor.Page.RunAndWaitForResponseAsync(() => editor.Click("#open-dialog [name=zUp]", "#open-dialog .primary"), "**/stamp");
        await editor.Drag(await editor.Find(-4, 0, 10));
        Assert.Equal(6, Terrain.Summarize().Max.Y);

        await editor.Click("[data-command=cut]", "[name=figure][value=cylinder]");
        await editor.Drag(await editor.Find(0, 0, 0), await editor.Find(3, 0, 0));
        Assert.Equal((0, 1), (At(2, -3, 0), At(2, -3, 2)));
        await editor.Click("[data-command=build]", "[name=figure][value=line]");
        await editor.Set("[name=radius]", "0.5");
        await editor.Press("b", "3");
        await editor.Drag(await editor.Find(-13.5, 0, 13.5), await editor.Find(-8.5, 0, 13.5));
        Assert.Equal(6, Count(3));
    }

    [Fact]
    public async Task Ramps_noise_coats_typed_heights_the_eyedropper_and_undoing_the_palette()
    {
        var editor = await (await Start(null, Floor())).Blind();
        await editor.Set("[name=radius]", "3");
        await editor.Press("j", "2");
        await editor.Drag(await editor.Find(-10, 0, -6), await editor.Find(10, 0, -6));
        await editor.Set("[name=sizeY]", "5");
        await editor.Press("Tab");
        Assert.Equal((2.5, 2), (Math.Round(Under(0, -6).Point.Y, 1), Under(0, -6).Material));

        await editor.Press("o", "3");
        await editor.Drag(await editor.Find(5, 2, -1));
        Assert.True(Count(3) > 0);
        Assert.Equal(2, Under(5, -6).Material);
        await editor.Press("f", "i");
        await editor.Drag(await editor.Find(0, 2.5, -6));
        Assert.Equal(("sand", "Fill"), (await editor.Page.InputValueAsync("#material-name"), await editor.Page.TextContentAsync("#tool-name")));
        await editor.Set("#material-name", "gravel");
        await editor.Click("[data-command=undo]");
        Assert.Equal("sand", Terrain.Palette[2].Name);

        await editor.Press("l");
        await editor.Set("[name=radius]", "6");
        await editor.Set("[name=strength]", "1");
        await editor.Set("[name=flattenTo]", "-1.25");
        await editor.Drag(await editor.Find(-7, 0, 8));
        Assert.Equal(-1.25, Under(-7, 8).Point.Y, 0.05);
        ulong flat = Hash;
        await editor.Press("u");
        await editor.Drag(await editor.Find(7, 0, 8));
        Assert.NotEqual(flat, Hash);

        await editor.Click("[data-command=fill]", "#guides summary");
        await editor.Page.SelectOptionAsync("[name=plane]", "y");
        await editor.Set("[name=planeAt]", "14");
        await editor.Drag(await editor.Find(-3, 14, 0), await editor.Find(3, 14, 0));
        Assert.Equal(20, Under(0, 0).Point.Y, 0.2);
    }

    [Fact]
    public async Task Escape_and_a_pinch_leave_no_mark_and_the_keyboard_alone_digs_in_a_small_window()
    {
        var editor = await (await Start(null, Floor())).Blind();
        ulong before = Hash;
        await editor.MoveTo(0, 0);
        await editor.Page.Mouse.DownAsync();
        await editor.Settle();
        Assert.NotEqual(before, Hash);
        await editor.Press("Escape");
        await editor.MoveTo(30, 0);
        await editor.Page.Mouse.UpAsync();
        await editor.Settle();
        Assert.Equal(before, Hash);

        var session = await editor.Page.Context.NewCDPSessionAsync(editor.Page);
        double height = (await Eye(editor)).Y;
        await editor.Touch(session, "touchStart", (-20, 0));
        await editor.Touch(session, "touchStart", (-20, 0), (20, 0));
        await editor.Touch(session, "touchMove", (-30, 0), (30, 0));
        await editor.Touch(session, "touchEnd");
        Assert.Equal((before, true), (Hash, (await Eye(editor)).Y < height));

        foreach (string type in (string[])["mousePressed", "mouseReleased"])
        {
            Dictionary<string, object> pen = new() { ["type"] = type, ["x"] = 400, ["y"] = 330, ["button"] = "left", ["pointerType"] = "pen" };
            await session.SendAsync("Input.dispatchMouseEvent", pen);
        }

        await editor.Settle();
        Assert.NotEqual(before, Hash);

        await editor.Page.SetViewportSizeAsync(420, 500);
        await editor.Press("Control+z", "a", "ArrowRight", "Enter");
        Assert.NotEqual(before, Hash);
        Assert.InRange((await editor.Page.Locator("#canvas").BoundingBoxAsync())!.Width, 350, 420);
        await editor.Click("[data-command=panel]");
        Assert.True(await editor.Page.IsVisibleAsync("[name=radius]"));
    }

    [Fact]
    public async Task The_camera_stops_at_the_ground_flies_looks_along_axes_and_a_slice_opens_a_cave()
    {
        var terrain = Floor();
        terrain.Fill(new Box(new(-6, 0, -6), new(12, 10, 12)), 3);
        terrain.Carve(new Box(new(-4, 1, -4), new(8, 6, 8)));
        terrain.Paint(new Box(new(-4, -1, -4), new(8, 3, 8)), 4);
        var editor = await Start(null, terrain);
        await editor.Page.EvaluateAsync("for (let i = 0; i < 60; i++) isocarve.camera.zoom(1)");
        Assert.True(new Probe3D(terrain).FindNearest(await Eye(editor), 10, out var nearest));
        Assert.InRange(nearest.Distance, 0.5, 4);

        await editor.Press("a", "y");
        var eye = await Eye(editor);
        await editor.Page.Keyboard.PressAsync("e", new() { Delay = 150 });
        await editor.Page.WaitForFunctionAsync("height => isocarve.camera.lens.position.y > height", eye.Y + 0.1);
        Assert.Equal("Carve", await editor.Page.TextContentAsync("#tool-name"));

        await editor.Press(",");
        Assert.Equal("green", await Seen(editor, 0, 0));
        await editor.Click("#guides summary");
        await editor.Set("[name=slice]", "5");
        Assert.Equal("red", await Seen(editor, 0, 0));
        await editor.Set("[name=radius]", "2");
        await editor.Drag((0, 0));
        Assert.Equal((0, 3), (At(0, 0, 0), At(0, 9, 0)));

        await editor.Press("a");
        byte[] plain = await editor.Page.Locator("#canvas").ScreenshotAsync();
        foreach (string control in (string[])["[name=occlusion]", "[name=contours]", "[data-command=front]"])
        {
            await editor.Click(control);
            Assert.NotEqual(plain, plain = await editor.Page.Locator("#canvas").ScreenshotAsync());
        }
    }

    [Fact]
    public async Task A_new_terrain_comes_from_a_recipe_is_saved_in_place_and_exports_lean_with_a_rim()
    {
        TerrainFile.Write(Floor(), scratch["world.carve"]);
        var editor = await (await Start(scratch["world.carve"], Floor())).Blind();
        await editor.Click("[data-command=new]", "[name=dimensions][value='2']", "[name=ground][value=caveLevel]");
        await editor.Set("[name=size]", "64");
        await editor.Set("[name=seed]", "5");
        await editor.Page.WaitForFunctionAsync("() => preview.getContext('2d').getImageData(0, 0, 128, 128).data.some(value => value > 0)");
        await editor.Click("#new-dialog .primary");
        Assert.Equal(new NewTerrain(2, 1, 32, 64, false, Ground.CaveLevel, 5).Create().ComputeHash(), Hash);
        await editor.Click("[data-command=save]", "#replace-dialog .primary");
        Assert.Equal(Hash, TerrainFile.Read(scratch["world.carve"]).ComputeHash());

        await editor.Click("[data-command=export]");
        await editor.Set("[name=simplify]", "0.1");
        await editor.Page.SelectOptionAsync("[name=rim]", "bevel");
        string stl = await Download(editor, () => editor.Page.ClickAsync("button[value='.stl']"));
        Assert.Equal(Files.Write(Terrain, ".stl", new() { Mesh = new() { Depth = 6, Simplify = 0.1, Rim = RimStyle.Bevel } }),
            await File.ReadAllBytesAsync(stl, TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task An_empty_2D_start_invites_drawing_and_a_small_circle_stays_within_its_radius()
    {
        var editor = await (await Start(null, new Terrain2D())).Blind();
        Assert.True(await editor.Page.IsVisibleAsync("#empty"));
        await editor.Set("[name=radius]", "1");
        await editor.Drag(await editor.Find(3.2, 4.1, 0));
        Assert.All(Soup.Of(Terrain).Points, point => Assert.InRange((point - new Double3(3.2, 4.1, 0)).Length, 0, 1.1));
        Assert.False(await editor.Page.IsVisibleAsync("#empty"));
    }

    private static Terrain3D Floor()
    {
        var terrain = new Terrain3D();
        terrain.Fill(new Box(new(-16, -8, -16), new(32, 8, 32)), 1);
        return terrain;
    }

    private static async Task<Double3> Eye(EditorPage editor)
    {
        double[] place = await editor.Page.EvaluateAsync<double[]>("isocarve.camera.lens.position.toArray()");
        return new(place[0], place[1], place[2]);
    }

    private int Count(byte material) => (int)Terrain.Summarize().VoxelsOf(material);

    private int At(int x, int y, int z) => Solid.GetVoxel(new(x, y, z)).Material;

    private (Double3 Point, int Material) Under(double x, double z)
    {
        Assert.True(new Probe3D(Solid).Raycast(new(x, 50, z), new(0, -1, 0), 100, out var hit));
        return (hit.Point, hit.Material);
    }
}
