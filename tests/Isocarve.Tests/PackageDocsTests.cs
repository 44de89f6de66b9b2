using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Isocarve.Tests;

public class PackageDocsTests
{
    [Theory]
    [InlineData("Isocarve")]
    [InlineData("Isocarve.Formats")]
    [InlineData("Isocarve.Sqlite")]
    public void The_XML_docs_hold_the_public_API_and_nothing_else(string library)
    {
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .DistinctBy(Path.GetFileName).ToDictionary(path => Path.GetFileNameWithoutExtension(path), path => MetadataReference.CreateFromFile(path));
        var assembly = (IAssemblySymbol)CSharpCompilation.Create("User", references: references.Values).GetAssemblyOrModuleSymbol(references[library])!;
        var visible = Visible(assembly.GlobalNamespace).ToList();

        var docs = XDocument.Load(Path.Combine(AppContext.BaseDirectory, library + ".xml"));
        var documented = docs.Descendants("member").Select(member => (string)member.Attribute("name")!).ToList();
        Assert.Equal("", string.Join('\n', documented.Except(visible.Select(symbol => symbol.GetDocumentationCommentId()))));

        // The compiler insists on a comment for everything public but what it writes itself.
        var written = visible.Where(symbol => symbol switch
        {
            IMethodSymbol method => method.MethodKind == MethodKind.Ordinary || (method.MethodKind == MethodKind.Constructor && method.Parameters.Length > 0),
            _ => symbol.Name != "value__",
        });
        var missing = written.Where(symbol => symbol.ContainingType?.TypeKind != TypeKind.Delegate && !IsGenerated(symbol));
        Assert.Equal("", string.Join('\n', missing.Select(symbol => symbol.GetDocumentationCommentId()).Except(documented)));
    }

    private static bool IsGenerated(ISymbol symbol) => symbol.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "CompilerGeneratedAttribute");

    private static IEnumerable<ISymbol> Visible(INamespaceOrTypeSymbol parent) =>
        from member in parent.GetMembers()
        where member.DeclaredAccessibility is Accessibility.Public or Accessibility.Protected
        from symbol in member is INamespaceOrTypeSymbol inner ? Visible(inner).Append(member) : [member]
        where symbol is not INamespaceSymbol
        select symbol;
}
