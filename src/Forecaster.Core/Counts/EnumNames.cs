using Forecaster.Contracts;

namespace Forecaster.Core.Counts;

/// <summary>How sexes, statuses and fits are spelt in files and in the store.</summary>
internal static class EnumNames
{
    private static readonly string[] Sexes = ["female", "male"];
    private static readonly string[] Statuses = ["final", "provisional", "estimated", "break", "withdrawn"];
    private static readonly string[] Fits = ["adds-up", "partial-sum", "not-covered", "different-years"];

    public static string ToWord(this Sex sex) => Sexes[(int)sex];

    public static string ToWord(this MeasurementStatus status) => Statuses[(int)status];

    public static string ToWord(this Fit fit) => Fits[(int)fit];

    /// <exception cref="InputException">The word is not a sex.</exception>
    public static Sex ToSex(string word) => (Sex)Find("sex", Sexes, word);

    /// <exception cref="InputException">The word is not a status.</exception>
    public static MeasurementStatus ToStatus(string word) => (MeasurementStatus)Find("status", Statuses, word);

    private static int Find(string field, string[] words, string word)
    {
        for (var i = 0; i < words.Length; i++)
        {
            if (word.AsSpan().Trim().Equals(words[i], StringComparison.OrdinalIgnoreCase))
            {
                return i;
            }
        }

        throw new InputException($"{field} {UserText.Quote(word)} must be one of {string.Join(", ", words)}");
    }
}
