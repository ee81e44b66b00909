using Forecaster.Core;

namespace Forecaster.Files;

/// <summary>One answer to a <see cref="Question"/>: options to add together, and remarks on what they do.</summary>
internal sealed record Suggestion(IReadOnlyList<SuggestedOption> Options, IReadOnlyList<string> Remarks)
{
    /// <summary>Ready to paste, but for the remarks, which follow in brackets.</summary>
    public string Text =>
        string.Join(' ', Options.Select(option => option.Text)) + (Remarks is [] ? "" : $"  ({string.Join("; ", Remarks)})");

    /// <summary>Control characters are escaped in the value itself, so that what is tried is what the user can paste.</summary>
    public static Suggestion Option(string name, string value) => Of(new(name, UserText.Printable(value), OptionValueKind.Text));

    /// <inheritdoc cref="OptionValueKind.Numbers"/>
    public static Suggestion Numbers(string name, string value) => Of(new(name, value, OptionValueKind.Numbers));

    /// <inheritdoc cref="OptionValueKind.Placeholder"/>
    public static Suggestion Placeholder(string name, string word) => Of(new(name, word, OptionValueKind.Placeholder));

    public static Suggestion Switch(string name) => Of(new(name, "true", OptionValueKind.Switch));

    /// <summary>One suggestion with the options and remarks of several, in their order.</summary>
    public static Suggestion Together(params IEnumerable<Suggestion> parts)
    {
        var all = parts.ToList();
        return new([.. all.SelectMany(part => part.Options)], [.. all.SelectMany(part => part.Remarks)]);
    }

    public Suggestion WithRemark(string remark) => this with { Remarks = [.. Remarks, remark] };

    private static Suggestion Of(SuggestedOption option) => new([option], []);
}
