namespace UnityEngine.Rendering;

public enum IndexFormat { UInt16, UInt32 }

public abstract class RenderPipelineAsset : Object
{
    public virtual Shader? defaultShader => null;
}

public static class GraphicsSettings
{
    public static RenderPipelineAsset? currentRenderPipeline => null;
}
