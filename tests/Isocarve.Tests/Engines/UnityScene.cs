using System.Reflection;
using UnityEngine;
using Object = UnityEngine.Object;

namespace Isocarve.Tests;

/// <summary>An empty scene in Isocarve.UnityStandIn. There is only one, so its tests take turns.</summary>
[Collection(nameof(UnityScene))]
public abstract class UnityScene : IDisposable
{
    private protected GameObject Owner { get; } = new("Ground") { layer = 7 };

    public void Dispose()
    {
        All<TerrainBehaviour>().ForEach(ground => Send(ground, "OnDestroy"));
        Object.Alive.Clear();
        Application.isPlaying = true;
        Shader.AreStripped = false;
        Physics.CookedOnAssignment = 0;
        GC.SuppressFinalize(this);
    }

    private protected static List<T> All<T>() => [.. Object.Alive.OfType<T>()];

    private protected static Mesh MeshOf(Component chunk) =>
        chunk.TryGetComponent(out MeshFilter filter) ? filter.sharedMesh! : throw new InvalidOperationException();

    private protected static IEnumerable<Vector3> Corners(Component chunk, Mesh mesh) =>
        mesh.triangles.Select(index => chunk.transform.TransformPoint(mesh.vertices[index]));

    /// <summary>Triangles that are clockwise on left-handed axes have a positive volume by the usual sum, and here must lie at negated Z.</summary>
    private protected static void AssertShows(Soup expected, IEnumerable<Vector3> corners)
    {
        var shown = corners.Select(corner => new Double3(corner.x, corner.y, corner.z)).ToList();
        Assert.Equal(expected.Volume, shown.Chunk(3).Sum(t => t[0].Dot(t[1].Cross(t[2]))) / 6, tolerance: expected.Volume / 1000);
        Assert.Equal(expected.Points.Min(point => point.Z), -shown.Max(point => point.Z), tolerance: 0.01);
    }

    private protected static void Send(Object target, string message) => (target is TerrainBehaviour ? typeof(TerrainBehaviour) : target.GetType())
        .GetMethod(message, BindingFlags.Instance | BindingFlags.NonPublic)!.Invoke(target, null);

    private protected static void Settle(TerrainBehaviour ground)
    {
        do
            Send(ground, "LateUpdate");
        while (ground.Pending > 0);
    }
}
