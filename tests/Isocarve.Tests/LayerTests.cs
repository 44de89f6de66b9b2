using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Isocarve.Tests;

/// <summary>Holds the core's folders to the diagram in docs/architecture.md.</summary>
public partial class LayerTests
{
    private const string Root = "Terrain*.cs";

    private const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        """;

    private static readonly string Core = Path.Combine(Files.Root, "src", "Isocarve");

    [Fact]
    public void A_folder_uses_only_the_rows_below_its_own()
    {
        string diagram = Diagram().Match(File.ReadAllText(Path.Combine(Files.Root, "docs", "architecture.md"))).Groups[1].Value;
        var depths = diagram.Split('\n')
            .SelectMany((line, depth) => line.Split('|')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(folder => (folder, depth)))
            .ToDictionary();

        var uses = FindUses();
        Assert.Equal(uses.SelectMany(use => new[] { use.File, use.Declared }).Select(FolderOf).Distinct().Order(), depths.Keys.Order());

        // The terrain classes are the front door: they call up into every feature, and features are given a terrain.
        var upwards = uses.Where(use => FolderOf(use.File) != Root && depths[FolderOf(use.File)] >= depths[FolderOf(use.Declared)]);
        Assert.Equal("", string.Join('\n', upwards.Select(use => $"{use.File} uses {use.Type}")));
    }

    /// <summary>Every place where a file names a type of another folder. A partial type belongs where its main file is.</summary>
    private static List<(string File, string Type, string Declared)> FindUses()
    {
        var options = new CSharpParseOptions(preprocessorSymbols: ["NET"], documentationMode: DocumentationMode.None);
        var trees = Directory.GetFiles(Core, "*.cs", SearchOption.AllDirectories)
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), options, Path.GetRelativePath(Core, path))).ToList();
        var runtime = Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System.*.dll").Where(path => !path.Contains("Native"));
        var references = runtime.Select(path => MetadataReference.CreateFromFile(path));
        var core = CSharpCompilation.Create("Core", [.. trees, CSharpSyntaxTree.ParseText(Usings, options)], references);
        var names = core.GetSymbolsWithName(_ => true, SymbolFilter.Type).Select(type => type.Name).ToHashSet();

        var uses =
            from tree in trees
            let model = core.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            where names.Contains(name.Identifier.Text)
            let type = model.GetSymbolInfo(name).Symbol as INamedTypeSymbol
            let declared = type?.Locations.Select(place => place.SourceTree?.FilePath).MinBy(path => Path.GetFileName(path)?.Length)
            where declared is not null && FolderOf(declared) != FolderOf(tree.FilePath)
            select (tree.FilePath, name.Identifier.Text, declared);
        return [.. uses.Distinct()];
    }

    private static string FolderOf(string path) => path.Split(Path.DirectorySeparatorChar) is [var folder, _, ..] ? folder : Root;

    [GeneratedRegex(@"## Layers.*?```text\n(.*?)\n```", RegexOptions.Singleline)]
    private static partial Regex Diagram();
}
