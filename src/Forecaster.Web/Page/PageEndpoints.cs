using System.Collections.Frozen;
using System.Security.Cryptography;
using Forecaster.Web.Security;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace Forecaster.Web.Page;

/// <summary>Serves the page's files from inside the program. They hold no data, so anyone may have them.</summary>
internal static class PageEndpoints
{
    private const string Prefix = "page/";

    private static readonly Lazy<FrozenDictionary<string, Asset>> Assets = new(() => typeof(PageEndpoints).Assembly
        .GetManifestResourceNames()
        .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
        .ToFrozenDictionary(resource => resource[Prefix.Length..], Load));

    public static void MapPage(this WebApplication app)
    {
        var page = app.MapGroup("").WithMetadata(new Requires(null)).ExcludeFromDescription();
        string[] methods = [HttpMethods.Get, HttpMethods.Head];
        page.MapMethods("/", methods, (HttpResponse response) => Serve(response, "index.html"));
        page.MapMethods($"/{Prefix}{{name}}", methods, Serve);
    }

    private static IResult Serve(HttpResponse response, string name)
    {
        if (!Assets.Value.TryGetValue(name, out var asset))
        {
            return Results.Problem("The page has no such file.", statusCode: StatusCodes.Status404NotFound);
        }

        // A browser keeps its copy but asks each time, so that an upgrade never mixes old files with new.
        response.Headers.CacheControl = "no-cache";
        return Results.Bytes(asset.Bytes, asset.MediaType, entityTag: asset.Tag);
    }

    private static Asset Load(string resource)
    {
        using var stream = typeof(PageEndpoints).Assembly.GetManifestResourceStream(resource)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        var mediaType = new FileExtensionContentTypeProvider().Mappings[Path.GetExtension(resource)];
        return new Asset(bytes, $"{mediaType}; charset=utf-8", new($"\"{Convert.ToHexStringLower(SHA256.HashData(bytes))[..16]}\""));
    }

    private sealed record Asset(byte[] Bytes, string MediaType, EntityTagHeaderValue Tag);
}
