using UnityEngine;
using Object = UnityEngine.Object;

namespace UnityEditor;

[AttributeUsage(AttributeTargets.Class)]
public sealed class CustomEditor(Type inspectedType, bool editorForChildClasses) : Attribute
{
    public override string ToString() => $"{inspectedType} {editorForChildClasses}";
}

public class Editor : ScriptableObject
{
    public Object target { get; set; } = null!;

    public SerializedObject serializedObject { get; } = new();

    public virtual void OnInspectorGUI()
    {
    }

    protected static void DrawPropertiesExcluding(SerializedObject obj, params string[] propertyToExclude)
    {
    }
}

public sealed class SerializedObject
{
    public void Update()
    {
    }

    public bool ApplyModifiedProperties() => false;
}

public static class EditorGUILayout
{
    public static Enum EnumPopup(string label, Enum selected) => selected;

    public static float Slider(string label, float value, float leftValue, float rightValue) => value;

    public static int IntSlider(string label, int value, int leftValue, int rightValue) => value;
}

public static class HandleUtility
{
    public static int nearestControl { get; set; }

    public static void AddDefaultControl(int controlId) => nearestControl = controlId;

    /// <summary>It looks straight down from a height of 100, and a pixel is a unit.</summary>
    public static Ray GUIPointToWorldRay(Vector2 position) => new(new(position.x, 100, position.y), new(0, -1, 0));

    public static void Repaint()
    {
    }
}

public static class Handles
{
    public static void DrawWireDisc(Vector3 center, Vector3 normal, float radius)
    {
    }
}

public static class Undo
{
    /// <summary>Stand-in only: told of each object just before it is changed.</summary>
    public static Action<Object>? Recording { get; set; }

    public static void RecordObject(Object objectToUndo, string name) => Recording?.Invoke(objectToUndo);
}

public static class PrefabUtility
{
    public static void RecordPrefabInstancePropertyModifications(Object targetObject)
    {
    }
}

public static class EditorApplication
{
    public static void QueuePlayerLoopUpdate()
    {
    }
}
