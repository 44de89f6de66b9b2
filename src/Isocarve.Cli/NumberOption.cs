using System.CommandLine;
using System.Globalization;

namespace Isocarve.Cli;

/// <summary>An option that takes a number. The usual parser would read a decimal comma as a thousands separator, and 1,5 as 15.</summary>
internal sealed class NumberOption : Option<double?>
{
    public NumberOption(string name) : base(name) => CustomParser = given =>
    {
        string text = given.Tokens[0].Value;
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
            return number;

        given.AddError($"{name} must be a number such as 1.5, but is '{text}'.");
        return null;
    };
}
