using System.Globalization;
using Forecaster.Core;
using Forecaster.Service.Forecasting;
using Forecaster.Service.Ingestion;
using Forecaster.Service.Messaging;
using Forecaster.Service.Review;
using Forecaster.Storage.Databases;
using Forecaster.Web.Security;

namespace Forecaster.Worker.Hosting;

/// <summary>The settings, all checked before anything starts. <c>docs/settings.md</c> describes them.</summary>
internal sealed class Settings
{
    /// <exception cref="InputException">A setting is unknown or has a bad value.</exception>
    public Settings(IConfiguration configuration)
    {
        var bound = Bind(configuration);
        ServiceLogging.Check(configuration);
        Configuration = configuration;
        DataFolder = Given(bound.Data) ?? "forecaster-data";
        SqlServer = Given(configuration.GetConnectionString("Database"));
        Broker = Given(configuration.GetConnectionString("RabbitMq")) is { } uri ? new Broker(uri) : null;
        var horizon = HorizonOf(configuration);
        Runs = new RunOptions(new Schedule(bound.Schedule.Cron, bound.Schedule.TimeZone), horizon, bound.Schedule.OnlyChanged);
        Ingestion = new IngestionOptions(
            InRange("Prefetch", bound.Prefetch, 1, 2000), TimeSpan.FromDays(InRange("KeepReceiptDays", bound.KeepReceiptDays, 1, 36_500)));
        Review = ReviewOf(configuration);
        ApiKeys = [.. bound.ApiKeys.Select(pair => new ApiKey(pair.Key, pair.Value))];
    }

    public IConfiguration Configuration { get; }

    public string DataFolder { get; }

    /// <summary>The connection string, or null for SQLite.</summary>
    public string? SqlServer { get; }

    /// <summary>Null for the in-memory bus.</summary>
    public Broker? Broker { get; }

    public RunOptions Runs { get; }

    public IngestionOptions Ingestion { get; }

    public ReviewOptions Review { get; }

    public IReadOnlyList<ApiKey> ApiKeys { get; }

    /// <exception cref="InputException">The setting is unknown or has a bad value.</exception>
    public static ReviewOptions ReviewOf(IConfiguration configuration)
    {
        var section = configuration.GetSection("Forecaster:Review");
        RefuseUnknown<ReviewOptions>(section);
        return Given(section[nameof(ReviewOptions.Hold)]) is not { } text ? new()
            : bool.TryParse(text, out var hold) ? new(hold)
            : throw new InputException($"Forecaster:Review:Hold must be true or false, not {UserText.Quote(text)}");
    }

    /// <exception cref="InputException">The setting has a bad value.</exception>
    public static int HorizonOf(IConfiguration configuration) =>
        Given(configuration["Forecaster:Horizon"]) is not { } text ? Limits.DefaultHorizon
        : int.TryParse(text, CultureInfo.InvariantCulture, out var years) ? InRange(nameof(Section.Horizon), years, 1, Limits.Horizon)
        : throw new InputException($"Forecaster:Horizon must be a whole number, not {UserText.Quote(text)}");

    public Database CreateDatabase() => SqlServer is null ? new SqliteDatabase(DataFolder) : new SqlServerDatabase(SqlServer);

    private static string? Given(string? value) => string.IsNullOrWhiteSpace(value) ? null : value;

    private static int InRange(string name, int value, int least, int most) =>
        value >= least && value <= most
            ? value
            : throw new InputException($"Forecaster:{name} must be from {least} to {most}, not {value}");

    private static Section Bind(IConfiguration configuration)
    {
        var section = configuration.GetSection("Forecaster");

        // A misspelt setting would otherwise be passed over without a word.
        RefuseUnknown<Section>(section);
        RefuseUnknown<ScheduleSection>(section.GetSection(nameof(Section.Schedule)));
        foreach (var key in section.GetSection(nameof(Section.ApiKeys)).GetChildren())
        {
            RefuseUnknown<ApiKeySection>(key);
            if (key.Value is not null || key.GetSection(nameof(ApiKeySection.Regions)).GetChildren().Any())
            {
                throw new InputException("each of Forecaster:ApiKeys has a Key, a Role, and perhaps Regions as text, such as 3509;3510");
            }
        }

        try
        {
            return section.Get<Section>() ?? new Section();
        }
        catch (InvalidOperationException exception)
        {
            throw new InputException(exception.Message, exception);
        }
    }

    private static void RefuseUnknown<T>(IConfigurationSection section)
    {
        var known = Array.ConvertAll(typeof(T).GetProperties(), property => property.Name);
        if (section.GetChildren().FirstOrDefault(child => !known.Contains(child.Key, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw new InputException($"there is no setting {unknown.Path}; {section.Path} has {string.Join(", ", known)}");
        }
    }

    private sealed class Section
    {
        public string? Data { get; set; }
        public string? Horizon { get; set; }
        public ScheduleSection Schedule { get; set; } = new();
        public IConfigurationSection? Review { get; set; }
        public int Prefetch { get; set; } = 1000;
        public int KeepReceiptDays { get; set; } = 90;
        public Dictionary<string, ApiKeySection> ApiKeys { get; set; } = [];
    }

    private sealed class ScheduleSection
    {
        public string Cron { get; set; } = "0 2 * * *";
        public string TimeZone { get; set; } = "UTC";
        public bool OnlyChanged { get; set; }
    }
}
