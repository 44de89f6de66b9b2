namespace UnityEngine;

public enum EventType { MouseDown, MouseUp, MouseMove, MouseDrag, Repaint = 7, Layout, Used = 12 }

public enum FocusType { Passive = 2 }

public sealed class Event
{
    public static Event current { get; set; } = new();

    public EventType type { get; set; }

    public Vector2 mousePosition { get; set; }

    public int button { get; set; }

    public bool alt { get; set; }

    public EventType GetTypeForControl(int controlID) => type;

    public void Use() => type = EventType.Used;
}

public static class GUIUtility
{
    public static int hotControl { get; set; }

    public static int GetControlID(FocusType focus) => 1;
}

/// <summary>Its toggles are always switched on, and its buttons never pressed.</summary>
public static class GUILayout
{
    public static bool Toggle(bool value, string text, string style) => true;

    public static bool Button(string text) => false;
}
