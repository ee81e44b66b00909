using Forecaster.Core;
using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Roles;

namespace Forecaster.Files.Tables.Measurements;

/// <summary>
/// Rows of SDMX-CSV whose action is D. By its field guide, such a row deletes the lowest level that it gives: the attributes that it marks,
/// else its observation, and with no period the whole series.
/// </summary>
internal sealed class SdmxDeletions(Layout layout)
{
    private readonly int action = layout.Table.With(Role.Action).FirstOrDefault()?.Index ?? -1;
    private readonly int value = layout.Counts[0].Column.Index;

    /// <summary>Whether the row leaves its count as it is.</summary>
    /// <exception cref="InputException">It deletes more than one year, and a count is withdrawn by its year.</exception>
    public bool IsOfAttributes(Row row)
    {
        if (action < 0 || row[action] is not "D")
        {
            return false;
        }

        var isOfAttributes = row[value].IsEmpty && row.Width > value;
        return isOfAttributes || (layout.Year is { } year && row[year.Index] is not ("" or "~"))
            ? isOfAttributes
            : throw new InputException(
                $"{layout.Table.Sheet.Place(row.Line)}: this row deletes a whole series, and counts are withdrawn year by year. "
                + "Give a row with the action D for each year, or undo the submission that brought them");
    }
}
