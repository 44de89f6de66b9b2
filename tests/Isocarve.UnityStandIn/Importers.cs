using Object = UnityEngine.Object;

namespace UnityEditor.AssetImporters;

[AttributeUsage(AttributeTargets.Class)]
public sealed class ScriptedImporterAttribute(int version, string ext) : Attribute
{
    public int version { get; } = version;

    public string[] fileExtensions { get; } = [ext];
}

public abstract class ScriptedImporter : Object
{
    public abstract void OnImportAsset(AssetImportContext ctx);
}

/// <summary>Only the stand-in has this constructor, and lists its errors.</summary>
public sealed class AssetImportContext(string path)
{
    private readonly List<Object> added = [];

    public string assetPath => path;

    public Object? mainObject { get; private set; }

    public List<string> Errors { get; } = [];

    public void AddObjectToAsset(string identifier, Object obj) => added.Add(obj);

    public void SetMainObject(Object obj) => mainObject = added.Contains(obj) ? obj : throw new ArgumentException("Add it to the asset first.");

    public void LogImportError(string msg) => Errors.Add(msg);
}
