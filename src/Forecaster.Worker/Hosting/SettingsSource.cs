using Forecaster.Core;
using Forecaster.Service.Review;

namespace Forecaster.Worker.Hosting;

/// <summary>
/// Reads the settings from appsettings.json, then the environment, then arguments such as <c>--Forecaster:Horizon=10</c>.
/// </summary>
internal sealed class SettingsSource
{
    private readonly List<string> settingArguments = [];

    public SettingsSource(string[] args)
    {
        var others = new List<string>();
        for (var i = 0; i < args.Length; i++)
        {
            if (!IsSetting(args[i]))
            {
                others.Add(WithoutSecret(args[i]));
                continue;
            }

            var hasValue = args[i].Contains('=', StringComparison.Ordinal);
            settingArguments.Add(hasValue ? args[i] : $"{args[i]}={args.ElementAtOrDefault(++i)}");
        }

        OtherArguments = [.. others];
    }

    /// <summary>The arguments that are not settings.</summary>
    public string[] OtherArguments { get; }

    /// <param name="options">Settings that a command's own options give. They come first, unless they are null.</param>
    /// <exception cref="InputException">A setting is unknown or has a bad value.</exception>
    public Settings Load(params (string Key, string? Value)[] options) => new(Read(options));

    /// <summary>For a command that needs no other setting, and must not fail for a bad one.</summary>
    public ReviewOptions LoadReview() => Settings.ReviewOf(Read([]));

    /// <inheritdoc cref="LoadReview"/>
    public int LoadHorizon() => Settings.HorizonOf(Read([]));

    private IConfiguration Read((string Key, string? Value)[] options)
    {
        try
        {
            var builder = new ConfigurationBuilder().AddInMemoryCollection(ServiceLogging.Defaults);
            var environment = Environment.GetEnvironmentVariable("DOTNET_ENVIRONMENT")
                ?? Environment.GetEnvironmentVariable("ASPNETCORE_ENVIRONMENT");

            // A Windows service starts in a system folder, so the program's own folder is looked in too.
            foreach (var folder in new[] { AppContext.BaseDirectory, Environment.CurrentDirectory })
            {
                builder.AddJsonFile(Path.Combine(folder, "appsettings.json"), optional: true);
                builder.AddJsonFile(Path.Combine(folder, $"appsettings.{environment ?? "Production"}.json"), optional: true);
            }

            return builder
                .AddEnvironmentVariables("ASPNETCORE_")
                .AddEnvironmentVariables()
                .AddCommandLine([.. settingArguments])
                .AddInMemoryCollection(options.Where(option => option.Value is not null).Select(o => KeyValuePair.Create(o.Key, o.Value)))
                .Build();
        }
        catch (InvalidDataException exception)
        {
            throw new InputException($"{exception.Message} {exception.GetBaseException().Message}", exception);
        }
    }

    // No option starts with a capital, so this is a misspelt setting. The message that refuses it must not repeat its value.
    private static string WithoutSecret(string argument) =>
        argument.Split('=', 2)[0] is ['-', '-', >= 'A' and <= 'Z', ..] name ? name : argument;

    private static bool IsSetting(string argument) =>
        argument.StartsWith("--", StringComparison.Ordinal)
        && argument[2..].Split(':', 2) is [var section, _]
        && section.ToUpperInvariant() is "FORECASTER" or "CONNECTIONSTRINGS" or "LOGGING" or "KESTREL";
}
