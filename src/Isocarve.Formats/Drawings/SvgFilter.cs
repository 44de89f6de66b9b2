using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace Isocarve.Formats;

/// <summary>
/// Parses an SVG file, and removes all that the drawing library must not see: whatever refers to another file, and whatever is no
/// geometry. It cuts loops of references, and refuses those that would make the library run away.
/// </summary>
internal sealed partial class SvgFilter(ReadOptions options)
{
    private const int MaxDepth = 128, MaxElements = 1 << 20;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private static readonly Dictionary<string, string?> Removed = new()
    {
        ["text"] = "text (convert it to paths first)",
        ["flowRoot"] = "text (convert it to paths first)",
        ["image"] = "embedded or linked images",
        ["filter"] = "filters",
        ["foreignObject"] = null,
        ["script"] = null,
        ["font"] = null,
        ["font-face"] = null,
        ["metadata"] = null,
    };

    private readonly HashSet<string> skipped = [];
    private readonly Dictionary<XElement, Size> expanded = [];

    /// <summary>The elements that are being expanded, from the root on.</summary>
    private readonly HashSet<XElement> open = [];
    private ILookup<string, XElement>? named;

    public void Skip(string? what)
    {
        if (what is not null && skipped.Add(what))
            options.Warning?.Invoke($"Skipped {what}.");
    }

    public XElement Clean(byte[] file)
    {
        var root = Parse(file);
        if (root.Name.LocalName != "svg")
            throw Refusal.Of($"This is not an SVG file: its root is {Refusal.Quote(root.Name.LocalName)}.");

        foreach (var element in root.DescendantsAndSelf().ToList())
        {
            element.Name = element.Name.Namespace == XNamespace.None ? Svg + element.Name.LocalName : element.Name;
            if (element != root && (Removed.TryGetValue(element.Name.LocalName, out string? what) || element.Name.Namespace != Svg))
            {
                Skip(element.Name.Namespace == Svg ? what : null);
                element.Remove();
            }
            else
            {
                RemoveExternal(element);
            }
        }

        named = root.DescendantsAndSelf().ToLookup(element => (string?)element.Attribute("id") ?? "");
        Expand(root, 0);
        return root;
    }

    /// <summary>Illustrator declares entities in the file itself, so those are expanded, within a limit. No other is fetched.</summary>
    private XElement Parse(byte[] file)
    {
        var (encoding, mark) = Source.DetectEncoding(file, strict: false);
        string text = encoding.GetString(file, mark, file.Length - mark).TrimStart();
        XmlReader Open() => XmlReader.Create(new StringReader(text), new()
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = null,
            MaxCharactersFromEntities = 1 << 24,
            IgnoreComments = true,
        });

        try
        {
            using var survey = Open();
            for (int elements = 0; survey.Read(); elements += survey.NodeType == XmlNodeType.Element ? 1 : 0)
            {
                if (survey.Depth > MaxDepth || elements > MaxElements)
                    throw TooComplex();
                if (survey.Name == "xml-stylesheet" || (survey.NodeType == XmlNodeType.DocumentType && ExternalEntity().IsMatch(survey.Value)))
                    Skip("external references");
            }

            using var reader = Open();
            var root = XElement.Load(reader);
            root.DescendantNodes().OfType<XProcessingInstruction>().Remove();
            return root;
        }
        catch (XmlException error)
        {
            throw error.Message.Contains("MaxCharactersFromEntities", StringComparison.Ordinal)
                ? Refusal.Of($"The file's entities expand past the limit of 16 million characters.")
                : Refusal.Of($"line {error.LineNumber}, column {error.LinePosition}: Not valid XML. {error.Message.Split(" Line ")[0]}");
        }
    }

    private static InvalidDataException TooComplex() =>
        Refusal.Of($"The drawing is past the limit of {MaxDepth} levels or {MaxElements:N0} elements.");

    [GeneratedRegex(@"<!ENTITY[^>""']*\s(SYSTEM|PUBLIC)\s")]
    private static partial Regex ExternalEntity();

    /// <summary>A backslash could spell either keyword as an escape, so anything that has one before a bracket goes too.</summary>
    [GeneratedRegex(
        @"@(import|[a-z]*\\)(""[^""]*""|'[^']*'|\([^)]*\)|[^;])*;?" + @"|(url|\\[^\s(:;{]*\s?[a-z]*)\((?!\s*['""]?\s*#)[^)]*\)?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ExternalStyle();

    [GeneratedRegex(@"^\s*#(?<id>.+)|url\(\s*['""]?\s*#(?<id>[^)'""\s]+)['""\s]*\)?", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Reference();

    private void RemoveExternal(XElement element)
    {
        string Local(string style) => ExternalStyle().Replace(style, found =>
        {
            Skip("external references");
            return found.Value[0] == '@' ? " " : "none";
        });

        foreach (var attribute in element.Attributes().Where(attribute => !attribute.IsNamespaceDeclaration).ToList())
        {
            bool leaves = attribute.Name.LocalName == "href" && !attribute.Value.TrimStart().StartsWith('#');
            Skip(leaves && element.Name.LocalName != "a" ? "external references" : null);
            element.SetAttributeValue(attribute.Name, leaves || attribute.Name.LocalName == "base" ? null : Local(attribute.Value));
        }

        if (element.Name.LocalName == "style")
            element.Value = Local(element.Value);
    }

    /// <summary>Counts the points that a path or polygon lists. Curves have more once they are flattened.</summary>
    private static long PointsOf(XElement element)
    {
        string data = (string?)element.Attribute("d") ?? (string?)element.Attribute("points") ?? "";
        double points = 0;
        double numbersInPoint = 2;
        char last = ' ';
        foreach (char letter in data)
        {
            numbersInPoint = char.ToLowerInvariant(letter) switch
            {
                'h' or 'v' => 1,
                'm' or 'l' or 't' => 2,
                's' or 'q' => 4,
                'c' => 6,
                'a' => 7,
                _ => numbersInPoint,
            };
            points += char.IsAsciiDigit(letter) && !char.IsAsciiDigit(last) && last != '.' ? 1 / numbersInPoint : 0;
            last = letter;
        }

        return (long)points;
    }

    /// <summary>What an element stands for once every reference has been followed.</summary>
    private Size Expand(XElement element, int level)
    {
        if (expanded.TryGetValue(element, out var total))
            return total;
        if (level > MaxDepth)
            throw TooComplex();

        open.Add(element);
        total = new(1, 1, PointsOf(element));
        foreach (var part in element.Elements().Concat(ReferencesOf(element)))
        {
            var size = Expand(part, level + 1);
            total = new(total.Elements + size.Elements, Math.Max(total.Depth, size.Depth + 1), total.Points + size.Points);
            if (total.Elements > MaxElements || total.Depth > MaxDepth)
                throw TooComplex();
            if (total.Points > PathAreas.MaxPoints)
                throw PathAreas.TooManyPoints();
        }

        open.Remove(element);
        return expanded[element] = total;
    }

    /// <summary>A reference that leads back to an element being expanded is dropped, as browsers do.</summary>
    private List<XElement> ReferencesOf(XElement element)
    {
        var targets = new List<XElement>();
        foreach (var attribute in element.Attributes().ToList())
        {
            bool isLink = attribute.Name.LocalName == "href";
            if (!isLink && !attribute.Value.Contains("url(", StringComparison.OrdinalIgnoreCase))
                continue;

            foreach (Match found in Reference().Matches(attribute.Value))
            {
                var own = named![found.Groups["id"].Value.Trim()];
                if (!own.Any(target => open.Any(inside => inside.AncestorsAndSelf().Contains(target))))
                {
                    targets.AddRange(own);
                    continue;
                }

                Skip("references that lead back to themselves");
                element.SetAttributeValue(attribute.Name, isLink ? null : attribute.Value.Replace(found.Value, "none", StringComparison.Ordinal));
            }
        }

        return targets;
    }

    private readonly record struct Size(long Elements, int Depth, long Points);
}
