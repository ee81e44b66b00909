using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Forecaster.Service;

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

    public static Guid AsGuid<T>(T value) => ToGuid(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(value, Options)));

    /// <summary>The same as <see cref="Of"/>, without ever holding all of the JSON.</summary>
    public static string OfLarge<T>(T value)
    {
        using var hash = SHA256.Create();
        using (var json = new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write))
        {
            JsonSerializer.Serialize(json, value, Options);
        }

        return ToGuid(hash.Hash!).ToString("N");
    }

    private static Guid ToGuid(byte[] hash) => new(hash.AsSpan(0, 16), bigEndian: true);
}
