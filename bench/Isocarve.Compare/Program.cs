// See bench/compare.
using System.Text.Json;
using Isocarve.Benchmarks;

if (args is ["--more", .. var files])
{
    MoreFigures.Print(files);
    return 0;
}

using var python = new PythonPeers();
(string Name, double Target, Func<Func<double, Result>> Peer)[] comparisons =
[
    ("hills34", 4, () => python.On("edges", 34, Fields.Hills(34))),
    ("caves34", 4, () => python.On("edges", 34, Fields.Caves(34))),
    ("hills256", 3, () => python.On("edges", 256, Fields.Hills(256))),
    ("caves256", 3, () => python.On("edges", 256, Fields.Caves(256))),
    ("remesh", 4, () => python.On("edges", 33, StoredSamples())),
    ("dig", 1.5, () => python.On("edges", 34, Fields.Hills(34))),
    ("wornDig", 0.4, () => python.On("edges", 34, Fields.Hills(34))),
    ("wornMesh", 0.25, () => python.On("edges", 34, Fields.Hills(34))),
    ("blocks", 1, () => python.On("edges", 34, Fields.Hills(34))),
    ("blockCaves", 0.25, () => python.On("edges", 34, Fields.Hills(34))),
    ("sculpt", 0.4, () => python.On("edges", 34, Fields.Hills(34))),
    ("generate", 0.75, () => python.On("edges", 34, Fields.Hills(34))),
    ("generateCaves", 0.2, () => python.On("edges", 34, Fields.Hills(34))),
    ("outline2048", 3, () => python.On("lines", 2048, Fields.Plane(2048))),
    ("craters", 5, () => ClipperCraters.Create().Time),
];

bool json = args.Contains("--json");
string[] names = [.. args.Except(["--json"])];
if (names.Except(comparisons.Select(comparison => comparison.Name)).FirstOrDefault() is { } unknown)
    return Fail($"There is no comparison called {unknown}.");

var (table, ratios) = (json ? Console.Error : Console.Out, new Dictionary<string, double>());
table.WriteLine($"{"name",-12}{"ours, µs",12}{"peer, µs",12}{"ratio",8}{"target",8}{"our geometry",15}{"the peer's",13}");
foreach (var (name, target, newPeer) in comparisons.Where(comparison => names.Length == 0 || names.Contains(comparison.Name)))
{
    // The two sides take turns, so that a busy moment of the machine slows both. Each is judged by its best round.
    var (work, peer) = (Workloads.Named(name), newPeer());
    work.Time(1.5);
    var rounds = Enumerable.Range(0, 7).Select(_ => (Ours: work.Time(0.3), Theirs: peer(0.3))).ToList();
    var (ours, theirs) = (rounds.MinBy(round => round.Ours.Seconds).Ours, rounds.MinBy(round => round.Theirs.Seconds).Theirs);
    ratios[name] = Math.Round(theirs.Seconds / ours.Seconds, 2);
    table.WriteLine(
        $"{name,-12}{ours.Seconds * 1e6,12:N1}{theirs.Seconds * 1e6,12:N1}{ratios[name],8:F2}{target,8}{ours.Geometry,15:N0}{theirs.Geometry,13:N0}");

    // What a game does is held against one chunk's worth of the peer, and must have meshed as much. A generated chunk need only have half.
    double share = ours.Geometry / theirs.Geometry;
    bool isComparable = name switch
    {
        "dig" or "wornDig" or "wornMesh" or "sculpt" or "blocks" or "blockCaves" => share >= 1,
        "generate" or "generateCaves" => share >= 0.5,
        _ => Math.Abs(share - 1) <= 0.005,
    };
    if (!isComparable)
        return Fail($"The two sides of {name} made different amounts of geometry.");
}

if (json)
    Console.WriteLine(JsonSerializer.Serialize(ratios));
return 0;

static int Fail(string message)
{
    Console.Error.WriteLine(message);
    return 1;
}

static float[][] StoredSamples()
{
    const int Side = Workloads.StoredSide;
    float[] hills = Fields.Hills(Side);
    return Array.ConvertAll(Workloads.SurfaceChunks, key =>
        Enumerable.Range(0, 33 * 33 * 33)
            .Select(i => hills[1 + 32 * key.X + i % 33 + Side * (1 + 32 * key.Y + i / 33 % 33 + Side * (1 + 32 * key.Z + i / 1089))]).ToArray());
}
