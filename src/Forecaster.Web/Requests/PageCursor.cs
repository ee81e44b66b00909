using System.Buffers.Text;
using System.Text;
using Forecaster.Core;
using Forecaster.Core.Counts;

namespace Forecaster.Web.Requests;

/// <summary>The <c>after</c> of a paged route: the sort key of the last item that was given, as fields parted by spaces.</summary>
/// <remarks>Only the last field may have spaces of its own, so that is where a region's key goes.</remarks>
internal static class PageCursor
{
    private const string Parameter = "after";

    /// <summary>The request's own address, for the next page.</summary>
    public static string Link(HttpRequest request, params string[] fields)
    {
        var others = request.Query.Where(pair => !pair.Key.Equals(Parameter, StringComparison.OrdinalIgnoreCase));
        return request.Path + QueryString.Create(others).Add(Parameter, Write(fields));
    }

    public static string Write(params string[] fields) => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(string.Join(' ', fields)));

    /// <summary>The fields of a cursor, which the caller has yet to check.</summary>
    /// <exception cref="InputException">It does not have that many.</exception>
    public static string[] Fields(string cursor, int count) =>
        Base64Url.IsValid(cursor) && Encoding.UTF8.GetString(Base64Url.DecodeFromChars(cursor)).Split(' ', count) is var fields
        && fields.Length == count
            ? fields
            : throw Invalid();

    /// <summary>Reads a cursor of one word and a region's key.</summary>
    /// <exception cref="InputException">No link has it.</exception>
    public static (string Word, string RegionKey) Read(string cursor, Func<string, bool> isWord) =>
        Fields(cursor, 2) is [var word, var regionKey] && isWord(word) && RegionKey.Fault(regionKey) is null
            ? (word, regionKey)
            : throw Invalid();

    public static InputException Invalid() => new($"{Parameter} must come from the next link of an earlier page");
}
