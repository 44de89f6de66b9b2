using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Isocarve.Tests;

public partial class ManualTests
{
    /// <summary>Unity compiles C# 9, which has no global usings, and so must the examples.</summary>
    private const string Usings = "using System; using System.Collections.Generic; using System.IO; using System.Linq;\n";

    private const string Prelude = """
        static class Prelude
        {
            [System.Runtime.CompilerServices.ModuleInitializer]
            internal static void Enter() => System.IO.Directory.SetCurrentDirectory(System.Environment.GetCommandLineArgs()[1]);
        }
        """;

    private static readonly MetadataReference[] References =
        [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];

    public static TheoryData<string> Pages =>
        [.. Directory.GetDirectories(Path.Combine(Files.Root, "src")).Append(Files.Root).Append(Path.Combine(Files.Root, "docs"))
        .SelectMany(folder => Directory.GetFiles(folder, "*.md")).Select(path => Path.GetRelativePath(Files.Root, path))];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Its_links_lead_somewhere_and_its_code_does_what_it_says(string page)
    {
        string path = Path.Combine(Files.Root, page), text = File.ReadAllText(path);
        foreach (var link in Link().Matches(text).Select(match => match.Groups))
        {
            string target = link["file"].Length == 0 ? path : Path.Combine(Path.GetDirectoryName(path)!, link["file"].Value);
            Assert.True(Path.Exists(target), target);
            if (link["heading"].Success)
                Assert.Contains("#-" + link["heading"] + "\n", File.ReadAllText(target).Replace(' ', '-'), StringComparison.OrdinalIgnoreCase);
        }

        var blocks = Block().Matches(text).Select(match => match.Groups).ToLookup(block => block["file"].Success ? "excerpt" : block["language"].Value);
        foreach (var excerpt in blocks["excerpt"])
            Assert.Contains(Unindented(excerpt["code"].Value), Unindented(File.ReadAllText(Path.Combine(Files.Root, excerpt["file"].Value))));
        foreach (var scene in blocks["json"])
            Assert.NotEmpty(Files.Read(scene["code"].Value, ".json").GetChunks());

        string code = string.Concat(blocks["csharp"].Select(block => block["code"].Value));
        if (code != "")
            Assert.Equal(Printed().Matches(code).Select(match => match.Groups[1].Value), Run(code));
    }

    /// <summary>Code that only declares types is compiled, and prints nothing.</summary>
    private static string[] Run(string code)
    {
        var tree = Parse(Usings + code);
        bool isProgram = tree.GetRoot().ChildNodes().OfType<GlobalStatementSyntax>().Any();
        var options = new CSharpCompilationOptions(isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary);

        // Beside the tests, so that it finds the same libraries.
        string tests = Path.Combine(AppContext.BaseDirectory, "Isocarve.Tests"), program = tests + ".Page.dll";
        using var scratch = new Scratch();
        try
        {
            var result = CSharpCompilation.Create("Isocarve.Tests.Page", [tree, Parse(Prelude)], References, options).Emit(program);
            Assert.True(result.Success, string.Join('\n', result.Diagnostics));
            string[] arguments = ["exec", "--runtimeconfig", tests + ".runtimeconfig.json", "--depsfile", tests + ".deps.json", program, scratch.Folder];
            return isProgram ? Programs.Run("dotnet", arguments, ("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT", "1")).TrimEnd().Split(Environment.NewLine) : [];
        }
        finally
        {
            File.Delete(program);
        }
    }

    private static SyntaxTree Parse(string code) => CSharpSyntaxTree.ParseText(code, new(LanguageVersion.CSharp9));

    private static string Unindented(string code) => string.Join('\n', code.Trim().Split('\n').Select(line => line.Trim()));

    [GeneratedRegex(@"\]\((?<file>[^)#:]*)(#(?<heading>[^)]*))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"(<!-- from (?<file>\S+) -->\n)?```(?<language>\w+)\n(?<code>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"Console\.WriteLine.*; // (.*)")]
    private static partial Regex Printed();
}
