using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;

namespace Forecaster.Files.Submissions;

/// <summary>Reads the entries of a submission's lists. Each method throws <see cref="InputException"/> with the cause.</summary>
internal static class EntryParser
{
    private static readonly string YearLimits = $"{Limits.FirstYear} to next year";

    private static readonly string[] MeasurementFields =
        ["region", "indicator", "year", "value", "sex", "age", "standardError", "status", "confirmed"];

    private static readonly string[] RegionFields = ["region", "name", "parent", "endedIn", "successors"];
    private static readonly string[] ModelFields = ["region", "indicator", "model", "parameters", "horizon", "within"];
    private static readonly string[] AssumptionFields =
        ["region", "indicator", "year", "value", "status", "confirmed", "sex", "age", "factor", "scenario"];

    public static Measurement Measurement(JsonElement element)
    {
        var fields = new JsonFields(element, "a measurement", MeasurementFields).WithNoOthers();
        var year = Year(fields, "year") ?? throw new InputException("year is missing");
        return new Measurement(fields.Text("region") ?? "", fields.Text("indicator") ?? "", year, fields.Number("value"))
        {
            Sex = SexOf(fields),
            Age = AgeOf(fields),
            StandardError = fields.Number("standardError"),
            Status = fields.Text("status") is { } status ? EnumNames.ToStatus(status) : MeasurementStatus.Final,
            Confirmed = fields.Truth("confirmed"),
        };
    }

    public static RegionDescription Region(JsonElement element)
    {
        var fields = new JsonFields(element, "a region", RegionFields).WithNoOthers();
        return new RegionDescription(fields.Text("region") ?? "")
        {
            Name = fields.Text("name"),
            Parent = fields.Text("parent"),
            EndedIn = Year(fields, "endedIn"),
            Successors = fields.Texts("successors"),
        };
    }

    public static ModelAssignment Model(JsonElement element)
    {
        var fields = new JsonFields(element, "a model assignment", ModelFields).WithNoOthers();
        var model = fields.Text("model") ?? (fields.Truth("within") ? "" : throw new InputException("model is missing"));
        return new ModelAssignment(fields.Text("region") ?? "", fields.Text("indicator"), model)
        {
            Parameters = fields.Object("parameters") is { } parameters ? Parameters(parameters) : null,
            Horizon = Whole(fields, "horizon", $"1 to {Limits.Horizon}"),
            Within = fields.Truth("within") ? true : null,
        };
    }

    public static Assumption Assumption(JsonElement element)
    {
        var fields = new JsonFields(element, "an assumption", AssumptionFields).WithNoOthers();
        var year = Year(fields, "year") ?? throw new InputException("year is missing");
        return new Assumption(fields.Text("region") ?? "", fields.Text("indicator") ?? "", year, fields.Number("value"))
        {
            Status = fields.Text("status") is { } status ? EnumNames.ToStatus(status) : MeasurementStatus.Final,
            Confirmed = fields.Truth("confirmed"),
            Sex = SexOf(fields),
            Age = AgeOf(fields),
            Factor = fields.Number("factor"),
            Scenario = fields.Text("scenario"),
        };
    }

    private static Sex? SexOf(JsonFields fields) => fields.Text("sex") is { } sex ? EnumNames.ToSex(sex) : null;

    private static string? AgeOf(JsonFields fields) =>
        fields["age"].ValueKind == JsonValueKind.Number ? fields["age"].GetRawText() : fields.Text("age");

    private static int? Year(JsonFields fields, string name) => Whole(fields, name, YearLimits);

    private static int? Whole(JsonFields fields, string name, string limits) => fields.Number(name) switch
    {
        null => null,
        { } number when double.IsInteger(number) && Math.Abs(number) < int.MaxValue => (int)number,
        { } number => throw new InputException($"{name} {UserText.Number(number)} must be a whole number from {limits}"),
    };

    // Sorted, so that the order in which they were written is no part of the submission's content.
    private static SortedDictionary<string, object> Parameters(JsonElement element)
    {
        var parameters = new SortedDictionary<string, object>(StringComparer.Ordinal);
        foreach (var property in element.EnumerateObject())
        {
            var name = JsonFields.Decode(() => property.Name);
            object value = property.Value.ValueKind switch
            {
                JsonValueKind.Number => property.Value.GetDouble(),
                JsonValueKind.String => JsonFields.Decode(property.Value.GetString),
                _ => throw new InputException($"parameter {UserText.Quote(name)} must be a number or text"),
            };
            if (!parameters.TryAdd(name, value))
            {
                throw new InputException($"parameter {UserText.Quote(name)} is given twice");
            }
        }

        return parameters;
    }
}
