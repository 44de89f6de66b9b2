using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Framework;

/// <summary>The compiler documents every member that has a comment. This keeps those that the lists of the public API name.</summary>
public sealed class KeepPublicDocs : Microsoft.Build.Utilities.Task
{
    [Required]
    public string DocFile { get; set; } = "";

    [Required]
    public string[] ApiLists { get; set; } = new string[0];

    public override bool Execute()
    {
        var known = new HashSet<string>(ApiLists.SelectMany(File.ReadAllLines).Select(KeyOfListed));
        var docs = XDocument.Load(DocFile);
        var hidden = docs.Descendants("member").Where(member => !IsPublic((string)member.Attribute("name"), known)).ToList();
        if (hidden.Count > 0)
        {
            hidden.Remove();
            docs.Save(DocFile);
        }

        return true;
    }

    /// <summary>"static A.B&lt;T&gt;.C(int x, int y) -> void" becomes "A.B.C(2". Overloads are told apart by how many parameters they have.</summary>
    private static string KeyOfListed(string line)
    {
        line = Regex.Replace(line, @"^(~|(static|abstract|virtual|override|sealed|const|readonly) )+| -> .*| = -?\d+ -> .*", "");
        line = Regex.Replace(line, @"\.this\[(.*)\]", ".Item($1)");
        line = Regex.Replace(line, @"\.(get|set|init)$", "");
        return KeyOf(WithoutNested(line));
    }

    /// <summary>An ID is such as "M:A.B`1.C(System.Int32,System.Int32)".</summary>
    private static bool IsPublic(string id, HashSet<string> known)
    {
        string name = Regex.Replace(id.Substring(2), @"(?<=\w)`+\d+", "");
        name = Regex.Replace(name, @"(\w+)\.#ctor", "$1.$1");

        // An operator is as public as its type.
        var asOperator = Regex.Match(name, @"^([\w.]+)\.op_");
        if (asOperator.Success)
            return known.Contains(asOperator.Groups[1].Value);

        string key = KeyOf(WithoutNested(name));
        return known.Contains(key) || (id[0] == 'M' && known.Contains(key + "(0"));
    }

    /// <summary>Drops type arguments, tuples and default values, whose commas are not those between parameters.</summary>
    private static string WithoutNested(string text)
    {
        const string Innermost = @"<[^<>]*>|\{[^{}]*\}|(?<=\(.*)\([^()]*\)";
        while (Regex.IsMatch(text, Innermost))
            text = Regex.Replace(text, Innermost, "");
        return text;
    }

    private static string KeyOf(string signature)
    {
        int open = signature.IndexOf('(');
        if (open < 0)
            return signature;

        int parameters = signature[open + 1] == ')' ? 0 : 1 + signature.Count(letter => letter == ',');
        return signature.Substring(0, open + 1) + parameters;
    }
}
