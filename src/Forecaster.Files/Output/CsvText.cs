namespace Forecaster.Files.Output;

/// <summary>
/// A spreadsheet runs a CSV cell that starts like a formula. An apostrophe in front keeps it text, and reading takes it off.
/// </summary>
internal static class CsvText
{
    public static string Guard(string text) => StartsLikeFormula(text) ? $"'{text}" : text;

    public static string Unguard(string text) => text.StartsWith('\'') && StartsLikeFormula(text) ? text[1..] : text;

    private static bool StartsLikeFormula(string text) => text.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
