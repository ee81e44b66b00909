using System.Security.Cryptography;
using System.Text;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Service;

namespace Forecaster.Web.Security;

/// <summary>One entry of <c>Forecaster:ApiKeys</c>.</summary>
internal sealed class ApiKeySection
{
    public string? Key { get; set; }
    public string? Role { get; set; }

    /// <summary>Separated by semicolons, so that one environment variable holds them all.</summary>
    public string? Regions { get; set; }
}

internal sealed class ApiKey
{
    private const int ShortestKey = 20;

    private readonly byte[] hash;

    /// <exception cref="InputException">The entry is not valid. The message never repeats the key.</exception>
    public ApiKey(string name, ApiKeySection section)
    {
        var path = $"Forecaster:ApiKeys:{name}";
        hash = section.Key is { Length: >= ShortestKey } key
            ? Hash(key)
            : throw new InputException($"{path}:Key must be a secret of at least {ShortestKey} characters");
        var role = Enum.GetValues<Role>().Cast<Role?>().FirstOrDefault(r => $"{r}".Equals(section.Role, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"{path}:Role must be public, read, submit or admin");
        var regions = section.Regions?.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (regions is [] || (regions is not null && role is Role.Admin or Role.Public))
        {
            throw new InputException($"{path}:Regions must name a region, and only for a read or submit key");
        }

        Caller = new Caller(role, new Office(name, regions?.Select(RegionKey.Of).ToList()));
    }

    public Caller Caller { get; }

    /// <summary>Takes the same time however much of the key is right.</summary>
    public bool Matches(string presented) => CryptographicOperations.FixedTimeEquals(hash, Hash(presented));

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));
}
