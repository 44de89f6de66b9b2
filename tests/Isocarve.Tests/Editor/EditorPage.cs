using Microsoft.Playwright;

namespace Isocarve.Tests;

/// <summary>Drives the editor's page in Chromium. Places are in pixels from the canvas's centre.</summary>
internal sealed class EditorPage(IPage page, float centreX, float centreY)
{
    public IPage Page => page;

    /// <summary>WebGL runs in software, so that no graphics card is needed.</summary>
    public static Task<IBrowser> Launch(IPlaywright playwright, string chromium) =>
        playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = ["--enable-unsafe-swiftshader", "--use-angle=swiftshader"] });

    public static async Task<EditorPage> Open(IPage page, string url)
    {
        await page.GotoAsync(url);
        var canvas = await page.Locator("#canvas").BoundingBoxAsync() ?? throw new InvalidOperationException("The page shows no canvas.");
        var editor = new EditorPage(page, canvas.X + canvas.Width / 2, canvas.Y + canvas.Height / 2);
        await editor.Settle();
        return editor;
    }

    /// <summary>Waits until the server has answered everything that was sent before, and the result has been drawn.</summary>
    public Task Settle() => page.EvaluateAsync("""
        async () => {
          const until = async (done) => { while (!done()) await new Promise(requestAnimationFrame); };
          await until(() => globalThis.isocarve?.isIdle());
          isocarve.ping();
          await until(isocarve.isIdle);
          await new Promise(requestAnimationFrame);
        }
        """);

    public Task MoveTo(float x, float y) => page.Mouse.MoveAsync(centreX + x, centreY + y);

    public async Task Drag(params (float X, float Y)[] places)
    {
        await MoveTo(places[0].X, places[0].Y);
        await page.Mouse.DownAsync();
        foreach (var (x, y) in places[1..])
            await MoveTo(x, y);
        await page.Mouse.UpAsync();
        await Settle();
    }

    public async Task Press(params string[] keys)
    {
        foreach (string key in keys)
            await page.Keyboard.PressAsync(key);
        await Settle();
    }

    public async Task Click(params string[] selectors)
    {
        foreach (string selector in selectors)
            await page.ClickAsync(selector);
        await Settle();
    }

    public async Task Set(string selector, string value)
    {
        await page.FillAsync(selector, value);
        await Settle();
    }

    /// <summary>Drawing in software is most of a test's time, so one that never looks turns it off.</summary>
    public async Task<EditorPage> Blind()
    {
        await page.EvaluateAsync("() => { isocarve.renderer.render = () => {}; }");
        return this;
    }

    /// <summary>Where a point in voxels is drawn.</summary>
    public async Task<(float X, float Y)> Find(double x, double y, double z)
    {
        double[] place = await page.EvaluateAsync<double[]>("""
            (point) => {
              isocarve.camera.fit();
              const { x, y } = isocarve.camera.target.clone().fromArray(point).project(isocarve.camera.lens);
              return [x * canvas.clientWidth / 2, -y * canvas.clientHeight / 2];
            }
            """, new[] { x, y, z });
        return ((float)place[0], (float)place[1]);
    }

    /// <summary>Puts fingers down, moves them, or lifts them all.</summary>
    public async Task Touch(ICDPSession session, string type, params (float X, float Y)[] fingers)
    {
        object[] points = [.. fingers.Select((finger, id) => new { x = centreX + finger.X, y = centreY + finger.Y, id })];
        await session.SendAsync("Input.dispatchTouchEvent", new() { ["type"] = type, ["touchPoints"] = points });
        await Settle();
    }

    /// <summary>A PNG of one pixel.</summary>
    public Task<byte[]> Photograph(float x, float y) =>
        page.ScreenshotAsync(new() { Clip = new() { X = centreX + x, Y = centreY + y, Width = 1, Height = 1 } });
}
