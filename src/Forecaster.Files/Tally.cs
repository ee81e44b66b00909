using Forecaster.Core.Counts;

namespace Forecaster.Files;

/// <summary>Gathers a <see cref="FileSummary"/> during one reading.</summary>
internal sealed class Tally
{
    private const int Examples = 5;

    private readonly OrderedDictionary<string, (long Count, List<string> Examples)> passedOver = [];
    private readonly OrderedDictionary<string, string> doubts = [];
    private readonly OrderedDictionary<string, string> firstRegions = [];
    private readonly SortedSet<string> indicators = new(StringComparer.Ordinal);
    private (int First, int Last) years = (int.MaxValue, 0);
    private (string? Region, string? Indicator) last;

    public string Format { get; set; } = "";

    public string Layout { get; set; } = "";

    public long Measurements { get; private set; }

    public long Missing { get; set; }

    public long Skipped { get; private set; }

    public int Regions { get; set; }

    public string? NumberStyle { get; set; }

    public string? ParentColumn { get; set; }

    public SortedSet<double> Scales { get; } = [];

    public void Add(string region, string indicator, int year)
    {
        Measurements++;
        years = (Math.Min(years.First, year), Math.Max(years.Last, year));
        if (indicator != last.Indicator)
        {
            indicators.Add(last.Indicator = indicator);
        }

        if (firstRegions.Count < Examples && region != last.Region)
        {
            firstRegions.TryAdd(RegionKey.Of(region), last.Region = region);
        }
    }

    /// <summary>Adds more years of the series that was added last.</summary>
    public void AddLater(int counts, int lastYear) => (Measurements, years.Last) = (Measurements + counts, Math.Max(years.Last, lastYear));

    /// <summary>Keeps the first doubt of each kind.</summary>
    public void Doubt(string kind, string text) => doubts.TryAdd(kind, text);

    /// <param name="kind">In the plural, such as <c>notes</c>.</param>
    /// <param name="example">Called only for the first few of a kind.</param>
    public void PassOver(string kind, Func<string>? example = null)
    {
        var (count, examples) = passedOver.TryGetValue(kind, out var known) ? known : (0, []);
        if (example is not null && examples.Count < Examples)
        {
            examples.Add(example());
        }

        passedOver[kind] = (count + 1, examples);
    }

    public void Skip(string fault)
    {
        Skipped++;
        PassOver("unreadable rows and cells", () => fault);
    }

    public FileSummary ToSummary() => new(Format, Layout)
    {
        Measurements = Measurements,
        Regions = Regions,
        FirstRegions = [.. firstRegions.Values],
        ParentColumn = ParentColumn,
        Indicators = [.. indicators],
        FirstYear = Measurements > 0 ? years.First : null,
        LastYear = Measurements > 0 ? years.Last : null,
        Scales = Scales.Count > 0 ? [.. Scales] : [1],
        NumberStyle = NumberStyle,
        Missing = Missing,
        Skipped = Skipped,
        Doubts = [.. doubts.Values],
        PassedOver =
        [
            .. from entry in passedOver
               let examples = string.Join("; ", entry.Value.Examples) + (entry.Value.Count > entry.Value.Examples.Count ? "; …" : "")
               select $"{entry.Key} ({entry.Value.Count}){(entry.Value.Examples.Count > 0 ? $": {examples}" : "")}",
        ],
    };
}
