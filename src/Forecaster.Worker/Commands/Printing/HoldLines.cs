using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Output;

namespace Forecaster.Worker.Commands.Printing;

/// <summary>The warnings that a command prints for held counts. Only the first few are spelt out.</summary>
internal static class HoldLines
{
    private const int MostShown = 10;

    /// <param name="holds">At least the first few.</param>
    /// <param name="held">How many there are in all.</param>
    /// <param name="advice">What the user can do about them.</param>
    public static void Write(IEnumerable<HeldCount> holds, long held, string advice, TextWriter error)
    {
        var shown = holds.Take(MostShown).ToList();
        foreach (var alike in shown.GroupBy(hold => (hold.Indicator, hold.Year, hold.Reason)))
        {
            var hold = alike.First();
            var cell = string.Join(' ', new[] { hold.Indicator, hold.Sex?.ToWord(), hold.Age }.OfType<string>());
            var value = hold.Value is null ? "withdrawn" : Rows.Text(hold.Value);
            var verb = hold.IsAssumption is true ? "is assumed to be" : "is";
            var others = alike.Skip(1).Any() ? "; so it is with others" : "";
            error.WriteLine($"held: {cell} of {UserText.Quote(hold.Region)} in {hold.Year} {verb} {value}: {hold.Reason}{others}");
        }

        if (held > 0)
        {
            var what = shown.TrueForAll(hold => hold.IsAssumption is null) ? "count(s)" : "value(s)";
            error.WriteLine($"held: {held} {what} in all are left out of the forecasts. {advice}");
        }
    }
}
