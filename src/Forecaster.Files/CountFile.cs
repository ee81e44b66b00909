using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Cells;
using Forecaster.Files.Cubes;
using Forecaster.Files.Json;
using Forecaster.Files.Tables;

namespace Forecaster.Files;

/// <summary>A file of counts in any format and layout. Its bytes say which, never its name.</summary>
/// <param name="path">A file, or <c>-</c> for standard input.</param>
internal sealed class CountFile(string path, ReadOptions options)
{
    private readonly string sending = Guid.CreateVersion7().ToString();
    private FileBytes? bytes;
    private ICounts? counts;
    private FileSummary? summary;
    private Lazy<string?>? whole;

    public string Path { get; } = path;

    /// <summary>What messages call the file, where its path would mean nothing to the user, as with an upload.</summary>
    public string? Name { get; init; }

    /// <summary>Told how many bytes of how many have been read. A file may be read through more than once.</summary>
    public Action<long, long>? Progress { get; init; }

    /// <summary>Told what was understood, when the file has been read to its end for the first time.</summary>
    public Action<FileSummary>? Understood { get; init; }

    /// <summary>Is given a refusal that suggests options, and gives the one to show after trying them on the file.</summary>
    public Func<CountFile, InputException, InputException>? VerifyAdvice { get; init; }

    /// <summary>The same file under other options. It tells nobody of its progress.</summary>
    public CountFile With(ReadOptions other) => new(Path, other) { Name = Name, bytes = bytes };

    /// <summary>
    /// The file as valid submissions, each within the limits of one message. It is read afresh each time,
    /// so a caller that stores can first make sure that all of it is readable.
    /// </summary>
    /// <exception cref="InputException">The file is refused. The message names the place and the cause.</exception>
    public IEnumerable<Submission> Submissions()
    {
        using var each = Read().GetEnumerator();
        while (MoveNext())
        {
            yield return each.Current;
        }

        bool MoveNext()
        {
            try
            {
                return each.MoveNext();
            }
            catch (InputException exception) when (VerifyAdvice is not null && exception.Fault is Question or UnreadableEntry)
            {
                throw VerifyAdvice(this, exception);
            }
        }
    }

    /// <summary>The parents that <c>--parent</c> gives, by the key of the region. The submissions have them last.</summary>
    public Dictionary<string, string?> DefaultParents() => (options.Parent is null ? [] : Submissions())
        .Where(submission => submission.Measurements is [])
        .SelectMany(submission => submission.Regions)
        .Where(region => region.Parent == options.Parent)
        .DistinctBy(region => RegionKey.Of(region.Region))
        .ToDictionary(region => RegionKey.Of(region.Region), region => region.Parent);

    /// <summary>What was understood of the file, which is read through if it has not been yet.</summary>
    /// <exception cref="InputException">The file is refused.</exception>
    public FileSummary Summary()
    {
        if (summary is null)
        {
            _ = Submissions().Count();
        }

        return summary!;
    }

    private IEnumerable<Submission> Read()
    {
        counts ??= Open();
        var (tally, source, namesParents) = (new Tally(), options.Source, options.Parent is not null);
        var adoption = options.Parent is { } parent ? new DefaultParent(parent) : null;
        whole ??= new(() => options.Parent is null || counts is SubmissionFile
            ? null
            : DefaultParent.FindWhole(options.Parent, () => counts.Submissions(new())));
        foreach (var read in counts.Submissions(tally))
        {
            var submission = whole.Value is { } key ? adoption!.WithCountsOf(key, read, tally) : read;
            adoption?.Note(submission);
            namesParents = namesParents || submission.Regions.Any(region => region.Parent is not null);
            yield return Labelled(submission);
            source = submission.Source;
        }

        foreach (var regions in adoption?.Orphans().Chunk(Limits.SubmissionEntries / 10) ?? [])
        {
            yield return Labelled(new Submission { Source = source, Regions = regions });
        }

        if (summary is null)
        {
            summary = tally.ToSummary() with { NamesParents = namesParents };
            Understood?.Invoke(summary);
        }
    }

    private Submission Labelled(Submission submission) => submission with
    {
        FileName = UserText.Printable(System.IO.Path.GetFileName(Name ?? Path)),
        PartOf = sending,
        Measurements = options.Confirmed
            ? [.. submission.Measurements.Select(measurement => measurement with { Confirmed = true })]
            : submission.Measurements,
    };

    private ICounts Open()
    {
        var file = bytes ??= FileBytes.Of(Path, Name);
        file.Progress = Progress;
        if (CellFile.Packed(file, options) is { } sheets)
        {
            return SheetChoice.Read(sheets, options);
        }

        var encoding = TextEncodings.Of(file, options.Encoding, PcAxis.DeclaredEncoding(file));
        var head = DelimitedText.Head(file, encoding).TrimStart();
        return JsonFile.Starts(head) ? JsonFile.Read(file, encoding, options)
            : PcAxis.Starts(head) ? new PcAxis(file, encoding).Read().ToCounts(options)
            : head.StartsWith('<') && !head.StartsWith("<sup", StringComparison.Ordinal) ? SdmxMl.Read(file).ToCounts(options)
            : SheetChoice.Read([DelimitedText.Open(file, encoding, options.Separator)], options);
    }
}
