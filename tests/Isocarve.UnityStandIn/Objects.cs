namespace UnityEngine;

public class Object
{
    public Object() => Alive.Add(this);

    /// <summary>Stand-in only: every object that has been made and not destroyed.</summary>
    public static HashSet<Object> Alive { get; } = [];

    public string name { get; set; } = "";

    /// <summary>A game object takes its components along, but not the meshes and materials that they use.</summary>
    public static void Destroy(Object obj, float t = 0)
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

    public T AddComponent<T>() where T : Component, new() => new() { gameObject = this };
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
}

public class MonoBehaviour : Behaviour;

public sealed class Transform : Component
{
    public Transform? parent { get; private set; }

    public Vector3 localPosition { get; set; }

    public Vector3 position => parent is null ? localPosition : parent.position + localPosition;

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
}

public static class Time
{
    public static float deltaTime => 1 / 60f;
}

[AttributeUsage(AttributeTargets.Field)]
public sealed class SerializeField : Attribute;

[AttributeUsage(AttributeTargets.Field)]
public sealed class TooltipAttribute(string tooltip) : Attribute
{
    public string tooltip { get; } = tooltip;
}

[AttributeUsage(AttributeTargets.Class)]
public sealed class AddComponentMenu(string menuName) : Attribute
{
    public string componentMenu => menuName;
}
