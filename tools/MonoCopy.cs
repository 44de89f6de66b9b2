using Mono.Cecil;

namespace Isocarve.Tools;

/// <summary>
/// Copies a netstandard2.1 program so that Debian's Mono can run it. That Mono's <c>ReadOnlySpan</c> indexer lacks the modifier which
/// the standard gives it, so the copies' references to it are made to match. No code changes.
/// </summary>
internal static class MonoCopy
{
    /// <summary>Copies the assemblies in a folder, and returns the path of the program's copy.</summary>
    public static string Make(string program, string target)
    {
        foreach (string path in Directory.GetFiles(Path.GetDirectoryName(program)!, "*.dll"))
        {
            using var module = ModuleDefinition.ReadModule(path);
            var calls = module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody).SelectMany(method => method.Body.Instructions);
            foreach (var method in calls.Select(call => call.Operand).OfType<MethodReference>())
            {
                if (method.DeclaringType.Name == "ReadOnlySpan`1" && method.ReturnType is RequiredModifierType modified)
                    method.ReturnType = modified.ElementType;
            }

            module.Write(Path.Combine(target, Path.GetFileName(path)));
        }

        return Path.Combine(target, Path.GetFileName(program));
    }
}
