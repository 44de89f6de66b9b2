namespace UnityEngine;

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

[AttributeUsage(AttributeTargets.Field)]
public sealed class HideInInspector : Attribute;

[AttributeUsage(AttributeTargets.Field)]
public sealed class RangeAttribute(float min, float max) : Attribute
{
    public readonly float min = min, max = max;
}

[AttributeUsage(AttributeTargets.Class)]
public sealed class ExecuteAlways : Attribute;

[AttributeUsage(AttributeTargets.Class)]
public sealed class PreferBinarySerialization : Attribute;
