using System.Numerics;
using System.Runtime.InteropServices;
using SharpGLTF.Schema2;

namespace Isocarve.Formats;

/// <summary>Writes binary glTF: one mesh, with a primitive for each material over shared vertices.</summary>
internal static class GlbWriter
{
    public static void Write(Terrain terrain, Target target, WriteOptions options)
    {
        var welded = WeldedMesh.Of(terrain, options);
        var model = ModelRoot.CreateModel();
        model.Asset.Generator = "Isocarve";
        var node = (model.DefaultScene = model.UseScene(0)).CreateNode("terrain");

        // A terrain far from the origin keeps its detail if the node carries the distance.
        var centre = (welded.Bounds.Min + welded.Bounds.Max) * 0.5;
        var origin = centre.Length > 1024 * terrain.Settings.VoxelSize ? (Vector3)centre : default;
        FloatRounding.Apply(welded, origin, options);
        if (origin != default)
            node.LocalTransform = new(null, null, origin);
        if (welded.Faces.Count > 0)
            node.Mesh = CreateMesh(model, welded);

        model.WriteGLB(target.Stream, new() { Validation = SharpGLTF.Validation.ValidationMode.Skip });
    }

    private static Mesh CreateMesh(ModelRoot model, WeldedMesh welded)
    {
        var positions = CreateVectors(model, welded.Vertices.ConvertAll(vertex => (Vector3)welded.Points[vertex.Point]));
        var normals = CreateVectors(model, welded.Vertices.ConvertAll(vertex => vertex.Normal));
        var mesh = model.CreateMesh("terrain");
        var names = welded.MaterialNames(name => name);
        foreach (var (material, faces) in welded.Faces)
        {
            var indices = model.CreateAccessor();
            indices.SetIndexData(CreateView(model, faces, BufferMode.ELEMENT_ARRAY_BUFFER), 0, 3 * faces.Count, IndexEncodingType.UNSIGNED_INT);
            var primitive = mesh.CreatePrimitive();
            primitive.SetVertexAccessor("POSITION", positions);
            primitive.SetVertexAccessor("NORMAL", normals);
            primitive.SetIndexAccessor(indices);
            primitive.Material = CreateMaterial(model, names[material], welded.Terrain.Palette[material].Color);
        }

        return mesh;
    }

    private static Accessor CreateVectors(ModelRoot model, List<Vector3> vectors)
    {
        var accessor = model.CreateAccessor();
        accessor.SetVertexData(CreateView(model, vectors, BufferMode.ARRAY_BUFFER), 0, vectors.Count, new SharpGLTF.Memory.AttributeFormat(DimensionType.VEC3));
        return accessor;
    }

    private static BufferView CreateView<T>(ModelRoot model, List<T> items, BufferMode mode) where T : struct =>
        model.UseBufferView(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(items)).ToArray(), 0, null, mode == BufferMode.ARRAY_BUFFER ? 12 : 0, mode);

    private static Material CreateMaterial(ModelRoot model, string name, int color)
    {
        // glTF's factors are linear, and a palette's colours are sRGB.
        static float Linear(double stored) => (float)(stored <= 0.04045 ? stored / 12.92 : Math.Pow((stored + 0.055) / 1.055, 2.4));

        var (red, green, blue) = Colors.Channels(color) / 255;
        var material = model.CreateMaterial(name);
        material.InitializePBRMetallicRoughness();
        var baseColor = material.FindChannel("BaseColor")!.Value;
        baseColor.Color = new(Linear(red), Linear(green), Linear(blue), 1);
        material.FindChannel("MetallicRoughness")!.Value.SetFactor("MetallicFactor", 0);
        return material;
    }
}
