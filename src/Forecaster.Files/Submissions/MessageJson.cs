using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;

namespace Forecaster.Files.Submissions;

/// <summary>How the contracts are written: camelCase, with nothing for a field that has no value.</summary>
internal static class MessageJson
{
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,

        // Or else only the first serialization would set it, and asking for a type's schema before that would fail.
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),

        // Names stay readable in any script. What means something in HTML is still escaped.
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    /// <summary>For reports that a person may read.</summary>
    public static JsonSerializerOptions Indented { get; } = new(Options) { WriteIndented = true, NewLine = "\n" };
}
