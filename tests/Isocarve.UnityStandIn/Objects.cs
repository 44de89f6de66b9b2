namespace UnityEngine;

public class Object
{
    private static int lastId;
    private readonly int id = ++lastId;

    public Object() => Alive.Add(this);

    /// <summary>Stand-in only: every object that has been made and not destroyed.</summary>
    public static HashSet<Object> Alive { get; } = [];

    public string name { get; set; } = "";

    public HideFlags hideFlags { get; set; }

    public int GetInstanceID() => id;

    public static void Destroy(Object obj, float t = 0) =>
        Remove(Application.isPlaying ? obj : throw new InvalidOperationException("Destroy may not be called from edit mode."));

    public static void DestroyImmediate(Object obj) => Remove(obj);

    /// <summary>A game object takes its components along, but not the meshes and materials that they use.</summary>
    private static void Remove(Object obj)
    {
        Alive.Remove(obj);
        Alive.RemoveWhere(other => other is Component component && component.gameObject == obj);
    }
}

public sealed class GameObject : Object
{
    public GameObject(string name) => (this.name, transform) = (name, AddComponent<Transform>());

    public Transform transform { get; }

    public int layer { get; set; }

    public SceneManagement.Scene scene => default;

    /// <summary>A new mesh collider takes the mesh of a filter beside it.</summary>
    public T AddComponent<T>() where T : Component, new()
    {
        var added = new T { gameObject = this };
        if (added is MeshCollider collider && added.TryGetComponent(out MeshFilter filter))
            collider.sharedMesh = filter.sharedMesh;
        return added;
    }
}

public class Component : Object
{
    public GameObject gameObject { get; internal set; } = null!;

    public Transform transform => gameObject.transform;

    public bool TryGetComponent<T>(out T component) where T : Component =>
        (component = Alive.OfType<T>().FirstOrDefault(other => other.gameObject == gameObject)) is not null;
}

public class Behaviour : Component
{
    public bool enabled { get; set; } = true;

    public bool isActiveAndEnabled => enabled;
}

public class MonoBehaviour : Behaviour;

public class ScriptableObject : Object
{
    public static T CreateInstance<T>() where T : ScriptableObject, new() => new();
}

[Flags]
public enum HideFlags { None = 0, DontSave = 52, HideAndDontSave = 61 }

public sealed class Transform : Component
{
    public Transform? parent { get; private set; }

    public Vector3 localPosition { get; set; }

    public Vector3 position => parent is null ? localPosition : parent.position + localPosition;

    public Quaternion rotation => default;

    public Vector3 localScale { get; set; } = Vector3.one;

    public Vector3 lossyScale => localScale;

    public Matrix4x4 localToWorldMatrix => new(position);

    public void SetPositionAndRotation(Vector3 position, Quaternion rotation) => localPosition = position;

    public Vector3 forward => new(0, 0, 1);

    public void SetParent(Transform parent, bool worldPositionStays) => this.parent = worldPositionStays ? throw new NotSupportedException() : parent;

    public Vector3 TransformPoint(Vector3 position) => position + this.position;

    public Vector3 InverseTransformPoint(Vector3 position) => position + this.position * -1;
}

/// <summary>It looks along +Z, and a pixel is a unit.</summary>
public sealed class Camera : Behaviour
{
    public static Camera? main => Alive.OfType<Camera>().FirstOrDefault();

    public Ray ScreenPointToRay(Vector3 pos) => new(transform.position + pos, transform.forward);
}

public sealed class TextAsset(byte[] bytes) : Object
{
    public byte[] bytes { get; } = bytes;
}

public enum RuntimePlatform { LinuxPlayer, WebGLPlayer }

public static class Application
{
    public static RuntimePlatform platform => RuntimePlatform.LinuxPlayer;

    public static string persistentDataPath => Path.GetTempPath();

    /// <summary>Only the stand-in lets this be set.</summary>
    public static bool isPlaying { get; set; } = true;

    public static bool IsPlaying(Object obj) => isPlaying;
}

public static class Debug
{
    /// <summary>Stand-in only.</summary>
    public static List<object> Warnings { get; } = [];

    public static void LogWarning(object message, Object context) => Warnings.Add(message);
}

public static class Time
{
    public static float deltaTime => 1 / 60f;
}
