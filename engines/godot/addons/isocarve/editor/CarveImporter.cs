#if TOOLS
#nullable enable
using System.IO;
using Godot;
using Godot.Collections;

namespace Isocarve;

/// <summary>Imports .carve files. A damaged one is reported now, and not when the game is played.</summary>
[Tool]
public partial class CarveImporter : EditorImportPlugin
{
    /// <inheritdoc/>
    public override string _GetImporterName() => "isocarve.carve";

    /// <inheritdoc/>
    public override string _GetVisibleName() => "Isocarve terrain";

    /// <inheritdoc/>
    public override string[] _GetRecognizedExtensions() => ["carve"];

    /// <inheritdoc/>
    public override string _GetSaveExtension() => "res";

    /// <inheritdoc/>
    public override string _GetResourceType() => "Resource";

    /// <inheritdoc/>
    public override float _GetPriority() => 1;

    /// <inheritdoc/>
    public override int _GetImportOrder() => 0;

    /// <inheritdoc/>
    public override int _GetPresetCount() => 0;

    /// <inheritdoc/>
    public override Array<Dictionary> _GetImportOptions(string path, int presetIndex) => [];

    /// <inheritdoc/>
    public override Error _Import(string sourceFile, string savePath, Dictionary options, Array<string> platformVariants, Array<string> genFiles)
    {
        byte[] bytes = Godot.FileAccess.GetFileAsBytes(sourceFile);
        try
        {
            Terrain.Load(new MemoryStream(bytes));
        }
        catch (InvalidDataException error)
        {
            GD.PushError($"{sourceFile}: {error.Message}");
            return Error.FileCorrupt;
        }

        return ResourceSaver.Save(new IsocarveAsset { Bytes = bytes }, $"{savePath}.{_GetSaveExtension()}");
    }
}
#endif
