using System.Buffers.Text;
using System.Text;
using Forecaster.Core;
using Forecaster.Core.Counts;

namespace Forecaster.Web.Requests;

/// <summary>The <c>after</c> of a paged route: the last region that was given, and one word more that orders the results.</summary>
internal static class PageCursor
{
    private const string Parameter = "after";

    /// <summary>The request's own address, for the next page.</summary>
    public static string Link(HttpRequest request, string word, string regionKey)
    {
        var others = request.Query.Where(pair => !pair.Key.Equals(Parameter, StringComparison.OrdinalIgnoreCase));
        var cursor = Base64Url.EncodeToString(Encoding.UTF8.GetBytes($"{word} {regionKey}"));
        return request.Path + QueryString.Create(others).Add(Parameter, cursor);
    }

    /// <exception cref="InputException">No link has it.</exception>
    public static (string Word, string RegionKey) Read(string cursor, Func<string, bool> isWord) =>
        Base64Url.IsValid(cursor)
        && Encoding.UTF8.GetString(Base64Url.DecodeFromChars(cursor)).Split(' ', 2) is [var word, var regionKey]
        && isWord(word)
        && RegionKey.Fault(regionKey) is null
            ? (word, regionKey)
            : throw new InputException($"{Parameter} must come from the next link of an earlier page");
}
