using System.Text;
using Forecaster.Contracts;
using Forecaster.Files.Cells;

namespace Forecaster.Files.Ages;

/// <summary>What the user says about an age table that the file does not say itself.</summary>
internal sealed record AgeFileOptions
{
    /// <summary>Whose column to read, where there is one for each sex.</summary>
    public Sex Sex { get; init; } = Sex.Female;

    public string? Sheet { get; init; }

    public Encoding? Encoding { get; init; }

    public char? Separator { get; init; }

    public DecimalMark? DecimalMark { get; init; }
}
