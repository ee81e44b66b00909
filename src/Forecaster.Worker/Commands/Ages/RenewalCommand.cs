using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Demography;
using Forecaster.Files.Options;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;

namespace Forecaster.Worker.Commands.Ages;

internal sealed class RenewalCommand : Command
{
    private readonly Option<double?> femaleShare = new("--female-share")
    {
        Description = "The share of births that are girls, as 0.488 or as 1/2.05, which is the default.",
        HelpName = "X",
        CustomParser = result => Positive(result, 1, "--female-share must be over 0 and at most 1, such as 0.488 or 1/2.05"),
    };

    private readonly Option<double?> radix = new("--radix")
    {
        Description = "The births that person_years is for, if not a power of ten.",
        HelpName = "N",
        CustomParser = result => Positive(result, Limits.Value, "--radix must be over 0 and at most 10^12"),
    };

    // Waves of births take generations to die away, so the default is the longest horizon.
    private readonly HorizonOption horizon =
        new() { Description = $"How many years to project, from 1 to the default of {Limits.Horizon}." };
    private readonly FormatOption format = new();
    private readonly Terminal terminal;
    private readonly AgeFileArguments file;

    public RenewalCommand(Terminal terminal)
        : base("renewal", "Lotka's analysis of an age table: the intrinsic rate, the waves of births and the stable population.")
    {
        this.terminal = terminal;
        Add(femaleShare);
        Add(horizon);
        Add(format);
        Add(radix);
        file = new AgeFileArguments(this);
        SetAction(Run);
    }

    /// <summary>A number or a fraction.</summary>
    private static double? Positive(ArgumentResult result, double most, string rule)
    {
        var text = result.Tokens[0].Value;
        var parts = text.Split('/', 2)
            .Select(part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var x) ? x : double.NaN);
        var number = parts.Aggregate((above, below) => above / below);
        if (!(number > 0 && number <= most))
        {
            result.AddError($"{rule}, not {UserText.Quote(text)}");
        }

        return number;
    }

    private void Run(ParseResult parsed)
    {
        var opened = file.Open(parsed, Sex.Female, terminal);
        var share = parsed.GetValue(femaleShare);
        var table = opened.Read(
            columns => new AgeTable(columns with { Radix = parsed.GetValue(radix) }, share ?? VitalRates.UsualFemaleShare));
        new RenewalReport(table, parsed.GetValue(horizon) ?? Limits.Horizon).Build().Write(terminal.Output, parsed.GetValue(format));

        if (opened.Columns.Maternity is null == share is null)
        {
            terminal.Error.WriteLine(share is null
                ? "note: 1/2.05 of births are taken to be girls; --female-share sets another share"
                : "note: maternity counts only daughters, so --female-share is not used");
        }

        if (table.Rows[0].Age.First > 15 || table.Rows[^1].Age.Last < 44)
        {
            terminal.Error.WriteLine(
                $"note: the table runs only from age {table.Rows[0].Age} to {table.Rows[^1].Age}; no other births are counted");
        }

        if (!table.HasEveryAge || !table.HasWomenFromBirth)
        {
            terminal.Error.WriteLine(table.HasEveryAge
                ? "note: the projection and momentum need women of every age"
                : "note: the stable population, the projection and momentum need every age, from 0 to an open group such as 85+");
        }
    }
}
