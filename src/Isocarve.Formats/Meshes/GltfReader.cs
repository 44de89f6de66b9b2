using System.Numerics;
using SharpGLTF.Schema2;
using SharpGLTF.Validation;

namespace Isocarve.Formats;

/// <summary>Reads the default scene of a .gltf or .glb file at rest: each instance of each mesh where its nodes put it.</summary>
internal static class GltfReader
{
    private const int MaxDepth = 256, MaxNodes = 1 << 20;

    /// <summary>Stands in for every picture, since no texture is used.</summary>
    private static readonly byte[] NoPicture = [0x89, .. "PNG\r\n\x1a\n"u8, .. new byte[24]];

    private static readonly string[] PictureExtensions = [".png", ".jpg", ".jpeg", ".webp", ".ktx2", ".dds", ".avif"];

    public static Terrain Read(Source source, ReadOptions options)
    {
        byte[] file = source.ReadBytes();
        var mesh = new MeshReader(options);
        try
        {
            var model = Load(file, source);
            var instances = Instances(model);
            var sizes = model.LogicalMeshes.ToDictionary(shape => shape, SizeOf);
            MeshReader.CheckSize(instances.Sum(each => sizes[each.Mesh].Triangles), instances.Sum(each => sizes[each.Mesh].Vertices));
            foreach (var (shape, matrix) in instances)
            {
                foreach (var primitive in shape.Primitives)
                    Add(primitive, matrix, mesh);
            }
        }
        catch (Exception error) when (error is not (InvalidDataException or OutOfMemoryException))
        {
            // The library throws many kinds for a damaged file, and wraps those of our own callback.
            throw error.GetBaseException() as InvalidDataException
                ?? new InvalidDataException($"This is not a sound glTF 2.0 file: {error.Message.ReplaceLineEndings(" ")}", error);
        }

        return mesh.Voxelise();
    }

    private static ModelRoot Load(byte[] file, Source source)
    {
        var context = ReadContext.Create(name => PictureExtensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase)
            ? NoPicture
            : source.ReadBeside(Uri.UnescapeDataString(name), 1024 * Source.Megabyte));
        context.Validation = ValidationMode.Skip;
        context.ImageDecoder = _ => false;
        bool isBinary = file.AsSpan().StartsWith("glTF"u8);
        if (isBinary)
            CheckChunks(file);

        var model = isBinary ? context.ReadBinarySchema2(new MemoryStream(file)) : context.ReadTextSchema2(new MemoryStream(Source.AsUtf8(file)));
        string? packing = model.ExtensionsRequired.FirstOrDefault(name => name.EndsWith("_compression", StringComparison.Ordinal));
        return packing is null ? model : throw Refusal.Of($"The meshes are packed with {Refusal.Quote(packing)}. Export them without compression.");
    }

    /// <summary>The library takes memory on a chunk's word.</summary>
    private static void CheckChunks(byte[] file)
    {
        const int Header = 12, ChunkHeader = 8;
        long at = Header;
        while (at + ChunkHeader <= file.Length)
            at += ChunkHeader + (long)BitConverter.ToUInt32(file, (int)at);
        if (at > file.Length || BitConverter.ToUInt32(file, 8) > file.Length)
            throw Refusal.Of($"byte {file.Length}: The file is truncated.");
    }

    private static (double Triangles, double Vertices) SizeOf(Mesh mesh)
    {
        static double Vertices(MeshPrimitive primitive) => Math.Max(primitive.GetVertexAccessor("POSITION")?.Count ?? 0, 0);
        static double Triangles(MeshPrimitive primitive) =>
            Math.Max(primitive.IndexAccessor?.Count ?? Vertices(primitive), 0) / (primitive.DrawPrimitiveType == PrimitiveType.TRIANGLES ? 3 : 1);
        return (mesh.Primitives.Sum(Triangles), mesh.Primitives.Sum(Vertices));
    }

    /// <summary>A file with no scene is a library of meshes, which are all taken as they are.</summary>
    private static List<(Mesh Mesh, Matrix4x4 Matrix)> Instances(ModelRoot model)
    {
        if ((model.DefaultScene ?? (model.LogicalScenes is [var first, ..] ? first : null)) is not { } scene)
            return [.. model.LogicalMeshes.Select(mesh => (mesh, Matrix4x4.Identity))];

        var instances = new List<(Mesh, Matrix4x4)>();
        var waiting = new Stack<(Node Node, Matrix4x4 Parent, int Depth)>(scene.VisualChildren.Select(node => (node, Matrix4x4.Identity, 0)).Reverse());
        for (int visited = 0; waiting.TryPop(out var next); visited++)
        {
            var copies = next.Node.GetGpuInstancing();
            if (next.Depth > MaxDepth || Math.Max(visited + waiting.Count, instances.Count + (long)(copies?.Count ?? 0)) > MaxNodes)
                throw Refusal.Of($"The nodes form a loop, or are past the limit of {MaxDepth} levels or {MaxNodes:N0} instances.");

            var matrix = next.Node.LocalMatrix * next.Parent;
            for (int copy = 0; next.Node.Mesh is not null && copy < (copies?.Count ?? 1); copy++)
                instances.Add((next.Node.Mesh, copies is null ? matrix : copies.GetLocalMatrix(copy) * matrix));
            foreach (var child in next.Node.VisualChildren.Reverse())
                waiting.Push((child, matrix, next.Depth + 1));
        }

        return instances;
    }

    private static void Add(MeshPrimitive primitive, Matrix4x4 matrix, MeshReader mesh)
    {
        if (primitive.GetVertexAccessor("POSITION") is not { } positions)
            return;

        // In doubles, so that a node far from the origin does not blur its mesh.
        Double3 Row(int row) => new(matrix[row, 0], matrix[row, 1], matrix[row, 2]);
        int first = mesh.Vertices.Count;
        foreach (var point in positions.AsVector3Array())
            mesh.Vertices.Add(Row(0) * point.X + Row(1) * point.Y + Row(2) * point.Z + Row(3));

        mesh.Material = MaterialOf(primitive.Material);
        bool isMirrored = matrix.GetDeterminant() < 0;
        foreach (var (a, b, c) in primitive.GetTriangleIndices())
        {
            if (Math.Max((uint)a, Math.Max((uint)b, (uint)c)) >= mesh.Vertices.Count - first)
                throw Refusal.Of($"Mesh {primitive.LogicalParent.LogicalIndex} has an index past its {mesh.Vertices.Count - first} vertices.");
            mesh.AddFace([first + a, first + (isMirrored ? c : b), first + (isMirrored ? b : c)]);
        }
    }

    private static MaterialInfo MaterialOf(Material? material)
    {
        if (material is null)
            return new("solid", -1);

        // glTF's factors are linear, and a palette's colours are sRGB.
        static double Stored(double linear) => linear <= 0.0031308 ? linear * 12.92 : 1.055 * Math.Pow(linear, 1 / 2.4) - 0.055;
        var factor = (material.FindChannel("BaseColor") ?? material.FindChannel("Diffuse"))?.Color ?? Vector4.One;
        int color = Colors.FromShares(new(Stored(factor.X), Stored(factor.Y), Stored(factor.Z)));
        return string.IsNullOrWhiteSpace(material.Name) ? Colors.Material(color) : new(material.Name, color);
    }
}
