using System.Text;

namespace Forecaster.Core.Counts;

/// <summary>Normalises every spelling of a region to one key, so that matching does not depend on a database's collation.</summary>
internal static class RegionKey
{
    /// <summary>Why the text is no region, or null if it is one.</summary>
    public static string? Fault(string? region, string field = "region")
    {
        var trimmed = region?.Trim();
        if (string.IsNullOrEmpty(trimmed))
        {
            return $"{field} is missing";
        }

        // Case folding and normalisation can lengthen text that is not ASCII, and the key has to fit its column too.
        return UserText.Fault(field, trimmed) ?? (Ascii.IsValid(trimmed) ? null : UserText.Fault(field, Of(trimmed)));
    }

    /// <summary>Why the region cannot have this name and parent, or null if it can.</summary>
    public static string? Fault(string region, string? name, string? parent) =>
        Fault(region) ?? UserText.Fault("name", name ?? "") ?? (string.IsNullOrEmpty(parent)
            ? null
            : Fault(parent, "parent") ?? (Of(parent) == Of(region) ? "a region cannot be its own parent" : null));

    /// <exception cref="InputException">The text is no region.</exception>
    public static string Parse(string? region) => Fault(region) is { } fault ? throw new InputException(fault) : Of(region!);

    /// <summary>The key of a region that has no fault.</summary>
    public static string Of(string region)
    {
        if (Ascii.IsValid(region))
        {
            return region.Trim().ToLowerInvariant();
        }

        // Converting to upper case first makes both lower-case Greek sigmas the same. As in Unicode case folding, Gießen matches GIESSEN.
        var folded = region.Normalize(NormalizationForm.FormKD).Trim().ToUpperInvariant().ToLowerInvariant();
        return folded.Replace("ß", "ss", StringComparison.Ordinal).Normalize(NormalizationForm.FormC);
    }
}
