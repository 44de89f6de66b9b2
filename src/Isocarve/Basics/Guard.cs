using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Checks at the public boundary. Each returns its value, and names the parameter when it throws.</summary>
internal static class Guard
{
    public static T NotNull<T>([NotNull] T? value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value ?? throw new ArgumentNullException(name);

    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw OutOfRange(name, $"{name} must be a finite number, but is {value}.");

    public static Double3 Finite(Double3 value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        new(Finite(value.X, name), Finite(value.Y, name), Finite(value.Z, name));

    public static Double2 Finite(Double2 value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        new(Finite(value.X, name), Finite(value.Y, name));

    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Finite(value, name) >= 0 ? value : throw OutOfRange(name, $"{name} must not be negative, but is {value}.");

    public static Double3 NotNegative(Double3 value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        new(NotNegative(value.X, name), NotNegative(value.Y, name), NotNegative(value.Z, name));

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Finite(value, name) > 0 ? value : throw OutOfRange(name, $"{name} must be above 0, but is {value}.");

    public static double InRange(double value, double low, double high, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= low && value <= high ? value : throw OutOfRange(name, $"{name} must be from {low} to {high}, but is {value}, which is past that limit.");

    public static byte Material(byte value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value != 0 ? value : throw OutOfRange(name, $"{name} must be from 1 to 255: 0 is empty space.");

    public static Bounds3 Ordered(Bounds3 value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        var size = Finite(value.Max, name) - Finite(value.Min, name);
        return size is { X: >= 0, Y: >= 0, Z: >= 0 } ? value : throw OutOfRange(name, $"The max of {name} must not lie below its min.");
    }

    public static ArgumentOutOfRangeException OutOfRange(string name, FormattableString message) =>
        new(name, FormattableString.Invariant(message));
}
