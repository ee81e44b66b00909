using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Forecaster.Worker;

/// <summary>128 bits of the SHA-256 of a value's JSON. Fingerprints are stored, so what goes into one must not change.</summary>
internal static class Fingerprint
{
    // Fields at their defaults are left out, so that a field added to a contract leaves old fingerprints as they are.
    private static readonly JsonSerializerOptions Options = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static string Of<T>(T value) => AsGuid(value).ToString("N");

    public static Guid AsGuid<T>(T value) =>
        new(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(value, Options)).AsSpan(0, 16), bigEndian: true);
}
