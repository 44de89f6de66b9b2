// Measures the time from a pointer event to the new geometry being in the page's scene, with drawing turned off.
// The argument is the path of Chromium.
using System.Text.Json;
using Isocarve.Benchmarks;
using Isocarve.Editor;

var folder = Directory.CreateTempSubdirectory("isocarve-");
var terrain = new NewTerrain(Dimensions: 3, VoxelSize: 1, ChunkSize: 32, Size: 256, Bounded: false, Ground.Hills, Seed: 1);
await using (var server = await EditorServer.Start(new(null, null, folder.FullName)))
{
    using var browser = await Browser.Open(args.FirstOrDefault("chromium"), Path.Combine(folder.FullName, "profile"), server.Url);
    await browser.Evaluate("""
        isocarve.renderer.render = () => {};
        document.body.style.opacity = 0;
        Object.assign(document.querySelector("[name=radius]"), { value: 8 }).dispatchEvent(new Event("input", { bubbles: true }));
        """);
    Console.WriteLine("width  tool      events/s   median ms   95% ms   worst ms");
    (int Width, string Tool, int Rate)[] runs =
    [
        (256, "carve", 60), (256, "fill", 60), (256, "paint", 60), (256, "smooth", 60), (256, "flatten", 60), (256, "grow", 60), (256, "carve", 1000),
        (2048, "carve", 60), (2048, "smooth", 60),
    ];
    foreach (var (width, tool, rate) in runs)
    {
        var hills = (terrain with { Size = width }).Create();
        lock (server.Workspace.Lock)
            server.Workspace.Replace(hills, "hills");
        double[] times = [.. (await browser.Evaluate(Stroke(tool, rate))).Deserialize<double[]>()!.Order()];
        Console.WriteLine($"{width,-7}{tool,-10}{rate,8}{times[times.Length / 2],12:F1}{times[times.Length * 95 / 100],9:F1}{times[^1],11:F1}");
    }
}

folder.Delete(recursive: true);

// Six seconds along a curve that crosses the terrain, at about 90 voxels a second. The first second warms up.
static string Stroke(string tool, int rate) => $$"""
    (async (rate) => {
      const pause = (time) => new Promise((wake) => setTimeout(wake, time));
      document.querySelector("[data-command={{tool}}]").click();
      do await pause(500); while (!isocarve.isIdle());

      // A wide terrain is seen from as near as the narrow one.
      while (isocarve.camera.lens.position.length() > 700) isocarve.camera.zoom(1);
      do await pause(500); while (!isocarve.isIdle());
      const canvas = document.getElementById("canvas"), box = canvas.getBoundingClientRect();
      canvas.setPointerCapture = canvas.releasePointerCapture = () => {};
      const fire = (type, t) => canvas.dispatchEvent(new PointerEvent(type, { isPrimary: true, buttons: 1, pointerType: "mouse",
        clientX: box.x + box.width / 2 + 220 * Math.sin(t * 1.3), clientY: box.y + box.height / 2 - 30 + 90 * Math.sin(t * 2.1) }));
      const start = performance.now();
      fire("pointerdown", 0);
      for (let sent = 0; sent < 6 * rate; await pause(1)) {
        for (; sent < (performance.now() - start) * rate / 1000; sent++) fire("pointermove", sent / rate);
        if (sent < rate) isocarve.latencies.length = 0;
      }
      fire("pointerup", 6);
      return isocarve.latencies;
    })({{rate}})
    """;
