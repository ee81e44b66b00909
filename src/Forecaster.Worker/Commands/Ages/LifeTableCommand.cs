using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;
using Forecaster.Files.Output;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;

namespace Forecaster.Worker.Commands.Ages;

internal sealed class LifeTableCommand : Command
{
    private const double Radix = 100_000;

    public LifeTableCommand(Terminal terminal)
        : base("life-table", "Work out a life table from death rates by age.")
    {
        var sex = new Option<string>("--sex") { Description = "Whose rates they are. The default is female.", HelpName = "female|male" };
        var format = new FormatOption();
        Add(sex);
        Add(format);
        var file = new AgeFileArguments(this);
        SetAction(parsed =>
        {
            var chosen = parsed.GetValue(sex) is { } word ? EnumNames.ToSex(word) : Sex.Female;
            var table = file.Open(parsed, chosen, terminal).Read(columns => Of(columns, chosen));
            AsRows(table).Write(terminal.Output, parsed.GetValue(format));
        });
    }

    public static Rows AsRows(LifeTable table) => new(
        ["age", "deathRate", "deathProbability", "survivors", "personYears", "lifeExpectancy"],
        table.Rows.Select((row, i) => new object?[]
        {
            row.Age.ToString(), row.DeathRate, row.DeathProbability, Radix * row.Survivors, Radix * row.PersonYears, table.Expectancy(i),
        }));

    private static LifeTable Of(AgeColumns columns, Sex sex)
    {
        // Deaths are divided by women, so they give no rates for men.
        var rates = (sex == Sex.Female ? columns.Mortality() : columns.DeathRates)
            ?? throw new InputException("there is no column death_rate");
        return AgeGroups.CoverFault(columns.Ages) is { } fault ? throw new InputException(fault) : new LifeTable(columns.Ages, rates, sex);
    }
}
