#nullable enable
using System.IO;
using UnityEditor.AssetImporters;

namespace Isocarve.Editing
{
    /// <summary>Imports .carve files. A damaged one is reported now, and not when the game is played.</summary>
    [ScriptedImporter(1, "carve")]
    internal sealed class CarveImporter : ScriptedImporter
    {
        public override void OnImportAsset(AssetImportContext ctx)
        {
            byte[] bytes = File.ReadAllBytes(ctx.assetPath);
            try
            {
                Terrain.Load(new MemoryStream(bytes));
            }
            catch (InvalidDataException error)
            {
                ctx.LogImportError($"{ctx.assetPath}: {error.Message}");
                return;
            }

            var asset = CarveAsset.Of(bytes);
            ctx.AddObjectToAsset("terrain", asset);
            ctx.SetMainObject(asset);
        }
    }
}
