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

    public static Vector3 operator *(Vector3 a, float d) => new(a.x * d, a.y * d, a.z * d);

    public static float Dot(Vector3 lhs, Vector3 rhs) => lhs.x * rhs.x + lhs.y * rhs.y + lhs.z * rhs.z;
}

public struct Color(float r, float g, float b, float a)
{
    public float r = r, g = g, b = b, a = a;
}

public readonly struct Color32(byte r, byte g, byte b, byte a)
{
    private readonly Color color = new(r / 255f, g / 255f, b / 255f, a / 255f);

    public static implicit operator Color(Color32 c) => c.color;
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
