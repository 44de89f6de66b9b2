#nullable enable
using System.IO;
using UnityEngine;

namespace Isocarve
{
    /// <summary>A world whose edits are saved on disk every few seconds, and are there next time.</summary>
    [AddComponentMenu("Isocarve/Saved World")]
    public class IsocarveSavedWorld : IsocarveWorld
    {
        /// <summary>The store's name in Application.persistentDataPath.</summary>
        [field: SerializeField, Tooltip("In Application.persistentDataPath. It fits one seed and shape of hills only.")]
        public string File { get; set; } = "world.db";

        /// <inheritdoc/>
        protected override IChunkStore OpenStore() => new UnityChunkStore(Path.Combine(Application.persistentDataPath, File));
    }
}
