using System.Text.Json;
using System.Text.Json.Serialization;

namespace Forecaster.Core.Diagnostics;

/// <summary>
/// What is kept beside a published version, so that no reader has to work it out from the version's words.
/// It is stored as JSON, so its names must never change.
/// </summary>
/// <param name="RestrictedNote">The note on reconciliation for <see cref="Audience.SomeRegions"/>. Null where it is the same.</param>
/// <param name="HasBorrowedRates">Whether the model used the fertility or mortality of a region above.</param>
internal sealed record StoredFindings(string? RestrictedNote = null, bool HasBorrowedRates = false)
{
    private const string NoneAsJson = "{}";

    private static readonly StoredFindings None = new();

    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerOptions.Web) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault };

    /// <summary>The region's assumptions that the version leaves out until they are confirmed. Null where there are none.</summary>
    public IReadOnlyList<HeldAssumption>? HeldAssumptions { get; init; }

    public static StoredFindings Of(Coherence coherence, bool hasBorrowedRates, EquatableList<Warning> warnings)
    {
        var restricted = coherence.Note(Audience.SomeRegions);
        return new(restricted == coherence.Note(Audience.AllRegions) ? null : restricted, hasBorrowedRates)
        {
            HeldAssumptions = warnings.Count > 0 && HeldAssumption.Among(warnings) is [_, ..] held ? held : null,
        };
    }

    // Nearly every version has none, and a run may store a million.
    public static StoredFindings Parse(string json) => json == NoneAsJson ? None : JsonSerializer.Deserialize<StoredFindings>(json, Json)!;

    public string ToJson() => this == None ? NoneAsJson : JsonSerializer.Serialize(this, Json);
}
