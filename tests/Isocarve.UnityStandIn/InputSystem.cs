namespace UnityEngine.InputSystem;

public sealed class Mouse
{
    public static Mouse? current { get; } = new();

    public Vector2Control position { get; } = new();

    public ButtonControl leftButton { get; } = new();

    public ButtonControl rightButton { get; } = new();
}

public sealed class Vector2Control
{
    public Vector2 value { get; set; }

    public Vector2 ReadValue() => value;
}

public sealed class ButtonControl
{
    public bool isPressed { get; set; }
}
