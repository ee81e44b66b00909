using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;
using Forecaster.Files.Tables.Checks;
using Forecaster.Files.Tables.Roles;

namespace Forecaster.Files.Tables.Measurements;

/// <summary>The counts of a file's tables: one for each series and year, added up where the user asks.</summary>
internal sealed class TableCounts(IEnumerable<Table> tables, ReadOptions options, IReadOnlyList<string> otherSheets) : ICounts
{
    private readonly List<Layout> layouts = [.. tables.Select(table => LayoutChecks.Passed(new Layout(table, options)))];
    private bool areRepeatsHarmless;

    public IEnumerable<Submission> Submissions(Tally tally)
    {
        var isSdmx = layouts[0].Table is { IsFormal: true, Sheet: { IsCube: false, PackedColumns: 1 } };
        tally.Format = layouts[0].Table.Sheet.Format + (isSdmx ? ", SDMX-CSV" : "");
        tally.Layout = string.Join("\n", layouts.Select(layout => layout.Describe()));
        var batch = new SubmissionBatch(new Submission { Source = options.Source, ReportedAt = options.ReportedAt });
        otherSheets.ToList().ForEach(name => tally.PassOver("sheets", () => UserText.Quote(name)));
        foreach (var count in options.Sum.Count == 0 ? Distinct(tally) : Sums(Distinct(tally)))
        {
            if (count.IsMissing)
            {
                tally.Missing++;
                continue;
            }

            tally.Add(count.Region.Region, count.Indicator, count.Year);
            tally.AddLater(count.Later.Count, count.Later is [.., var last] ? last.Year : count.Year);
            foreach (var part in batch.HasRoomFor(count) ? [count] : count.Singly())
            {
                if (batch.Add(part))
                {
                    yield return batch.Take();
                }
            }
        }

        if (tally.Measurements == 0)
        {
            var passedOver = string.Concat(tally.ToSummary().PassedOver.Select(line => $"\n  passed over {line}"));
            throw new InputException(
                $"{layouts[0].Table.Sheet.Place()}: there are no counts to read, and {tally.Missing} missing values{passedOver}");
        }

        if (!batch.IsEmpty)
        {
            yield return batch.Take();
        }
    }

    // A missing part makes the sum missing, since the rest would read as a fall.
    private static Dictionary<(int, int, int), CountCell>.ValueCollection Sums(IEnumerable<CountCell> parts)
    {
        var (keys, sums) = (new CellSet(), new Dictionary<(int, int, int), CountCell>());
        foreach (var part in parts)
        {
            var sum = part with { Part = null };
            var key = keys.KeyOf(sum);
            if (sums.TryGetValue(key, out var earlier))
            {
                sum.Value = (double?)((decimal?)earlier.Value + (decimal?)part.Value);
                sum.Status = StatusMarks.Gravest(earlier.Status, part.Status);
                sum.StandardError = (earlier.StandardError ?? part.StandardError) is null
                    ? null
                    : double.Hypot(earlier.StandardError ?? 0, part.StandardError ?? 0);
            }

            sums[key] = sum.Value is not null && MeasurementRules.Fault(sum.ToMeasurement(), part.Layout.Options.LastYear) is { } fault
                ? throw new InputException($"{part.Layout.Table.Sheet.Place(part.Row.Line, part.Column)}: in the sum, {fault}")
                : sum;
        }

        return sums.Values;
    }

    // A missing value takes its turn too, or the next namesake's count would move up to it.
    private static IEnumerable<CountCell> Numbered(IEnumerable<CountCell> counts)
    {
        var (keys, turns) = (new CellSet(), new Dictionary<(int, int, int), int>());
        foreach (var one in counts)
        {
            var key = keys.KeyOf(one);
            var turn = turns[key] = turns.GetValueOrDefault(key) + 1;
            var region = turn == 1 ? one.Region : one.Region with { Region = $"{one.Region.Region} ({turn})" };
            yield return RegionKey.Fault(region.Region) is { } fault
                ? throw new InputException($"{one.Layout.Table.Sheet.Place(one.Row.Line)}: {fault}")
                : one with { Region = region };
        }
    }

    private IEnumerable<CountCell> Read(Tally tally, bool needsRows)
    {
        var tables = layouts.Select(layout => new TableReader(layout, tally, needsRows).Read())
            .Select(one => options.NumberRepeats ? Numbered(one) : one);
        return layouts.Count == 1 ? tables.First() : tables.SelectMany(counts => counts);
    }

    private IEnumerable<CountCell> Distinct(Tally tally)
    {
        var seen = new CellSet();
        foreach (var count in Read(tally, needsRows: false))
        {
            if (count.IsMissing || seen.TryAddAll(count))
            {
                yield return count;
                continue;
            }

            if (!areRepeatsHarmless)
            {
                Conflicts.Check(() => Read(new Tally(), needsRows: true));
                areRepeatsHarmless = true;
            }

            foreach (var one in count.Singly())
            {
                if (seen.Add(seen.KeyOf(one)))
                {
                    yield return one;
                }
                else
                {
                    Repeated(tally, one);
                }
            }
        }

        tally.Regions = seen.Regions;
        if (seen.LookAlikes() is var (odd, plain))
        {
            tally.Doubt(
                "alike", $"{layouts[0].Table.Sheet.Place()}: {UserText.Quote(odd)} and {UserText.Quote(plain)} were read as two regions");
        }
    }

    private static void Repeated(Tally tally, CountCell one) =>
        tally.PassOver("exact repeats", () => one.Layout.Table.Sheet.Position(one.Row.Line, one.Column));
}
