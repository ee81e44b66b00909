using Forecaster.Core;
using Microsoft.Extensions.Logging.Console;

namespace Forecaster.Worker.Hosting;

internal static class ServiceLogging
{
    /// <summary>Settings under <c>Logging</c> override these.</summary>
    public static IReadOnlyDictionary<string, string?> Defaults { get; } = new Dictionary<string, string?>
    {
        ["Logging:LogLevel:Default"] = "Warning",
        ["Logging:LogLevel:Forecaster"] = "Information",
        ["Logging:LogLevel:Microsoft.Hosting.Lifetime"] = "Information",

        // These repeat, with a stack trace, failures that the service reports itself.
        ["Logging:LogLevel:MassTransit"] = "None",
        ["Logging:LogLevel:Quartz.Impl.AdoJobStore"] = "None",
        ["Logging:LogLevel:Quartz.Core.QuartzSchedulerThread"] = "None",
        ["Logging:LogLevel:Quartz.Core.ErrorLogger"] = "None",
        ["Logging:LogLevel:Microsoft.Extensions.Diagnostics.HealthChecks"] = "None",
        ["Logging:LogLevel:Microsoft.Extensions.Hosting.Internal.Host"] = "Critical",
        ["Logging:Console:LogToStandardErrorThreshold"] = "Trace",
        ["Logging:Console:FormatterName"] = "simple",
        ["Logging:Console:FormatterOptions:SingleLine"] = "true",
        ["Logging:Console:FormatterOptions:UseUtcTimestamp"] = "true",
        ["Logging:Console:FormatterOptions:TimestampFormat"] = "yyyy-MM-dd'T'HH:mm:ss.fff'Z' ",
    };

    /// <exception cref="InputException">A level is not one.</exception>
    public static void Check(IConfiguration configuration)
    {
        foreach (var (key, level) in configuration.GetSection("Logging").AsEnumerable())
        {
            var isLevel = key.Contains(":LogLevel:", StringComparison.OrdinalIgnoreCase) && !string.IsNullOrEmpty(level);
            if (isLevel && !Enum.TryParse<LogLevel>(level, ignoreCase: true, out _))
            {
                throw new InputException($"{key} must be one of {string.Join(", ", Enum.GetNames<LogLevel>())}");
            }
        }
    }

    public static void AddServiceLogging(this ILoggingBuilder logging, IConfiguration configuration)
    {
        logging.AddConfiguration(configuration.GetSection("Logging")).AddConsole();

        // The space that parts the time from the rest of a line would keep a JSON reader from parsing it.
        logging.Services.PostConfigure<JsonConsoleFormatterOptions>(json => json.TimestampFormat = json.TimestampFormat?.TrimEnd());
    }
}
