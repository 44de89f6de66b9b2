namespace UnityEngine;

public struct Vector2(float x, float y)
{
    public float x = x, y = y;

    public static implicit operator Vector3(Vector2 v) => new(v.x, v.y, 0);
}

public struct Vector3(float x, float y, float z)
{
    public float x = x, y = y, z = z;

    public static Vector3 operator +(Vector3 a, Vector3 b) => new(a.x + b.x, a.y + b.y, a.z + b.z);

    public static Vector3 zero => default;

    public static Vector3 one => new(1, 1, 1);

    public static Vector3 operator -(Vector3 a, Vector3 b) => a + b * -1;

    public static Vector3 operator *(Vector3 a, float d) => new(a.x * d, a.y * d, a.z * d);

    public static float Dot(Vector3 lhs, Vector3 rhs) => lhs.x * rhs.x + lhs.y * rhs.y + lhs.z * rhs.z;
}

public struct Color(float r, float g, float b, float a)
{
    public float r = r, g = g, b = b, a = a;
}

public readonly struct Color32(byte r, byte g, byte b, byte a)
{
    public readonly byte r = r, g = g, b = b, a = a;

    public static implicit operator Color(Color32 c) => new(c.r / 255f, c.g / 255f, c.b / 255f, c.a / 255f);
}

public readonly struct Ray(Vector3 origin, Vector3 direction)
{
    public Vector3 origin { get; } = origin;

    public Vector3 direction { get; } = direction;

    public Vector3 GetPoint(float distance) => origin + direction * distance;
}

public readonly struct Plane(Vector3 inNormal, Vector3 inPoint)
{
    public bool Raycast(Ray ray, out float enter) => (enter = Vector3.Dot(inPoint + ray.origin * -1, inNormal) / Vector3.Dot(ray.direction, inNormal)) > 0;
}

public record struct Vector4(float x, float y, float z, float w);

public record struct Rect(float x, float y, float width, float height);

public struct Quaternion
{
    public static Quaternion Euler(float x, float y, float z) => default;
}

/// <summary>It only moves.</summary>
public record struct Matrix4x4(Vector3 Position)
{
    public static Matrix4x4 TRS(Vector3 pos, Quaternion q, Vector3 s) => new(pos);

    public static Matrix4x4 operator *(Matrix4x4 lhs, Matrix4x4 rhs) => new(lhs.Position + rhs.Position);
}

public struct Bounds(Vector3 center, Vector3 size)
{
    public Vector3 min { get; private set; } = center - size * 0.5f;

    public Vector3 max { get; private set; } = center + size * 0.5f;

    public void Encapsulate(Vector3 point)
    {
        min = new(Math.Min(min.x, point.x), Math.Min(min.y, point.y), Math.Min(min.z, point.z));
        max = new(Math.Max(max.x, point.x), Math.Max(max.y, point.y), Math.Max(max.z, point.z));
    }
}
