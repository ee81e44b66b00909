using Dapper;
using DotNet.Testcontainers.Builders;
using Forecaster.Storage.Databases;
using Microsoft.Data.SqlClient;
using Testcontainers.MsSql;

namespace Forecaster.Tests;

/// <summary>The server that a setting names, or else a container where Docker runs.</summary>
internal static class SqlServerForTests
{
    private const string Setting = "FORECASTER_TEST_SQLSERVER";

    private static readonly Lazy<Task<string?>> Server = new(FindAsync);

    public static async Task<string> ConnectionStringAsync()
    {
        var connectionString = await Server.Value;
        Assert.SkipWhen(connectionString is null, $"SQL Server is absent: set {Setting} to a connection string, or start Docker.");
        return connectionString;
    }

    public static async Task DropAsync(string database)
    {
        var setup = new SqlServerSetup(await ConnectionStringAsync());
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                // Under the lock that creating a database takes, since Babelfish cannot do both at once.
                await using var master = await setup.LockAsync("master", default);
                await master.ExecuteAsync($"DROP DATABASE IF EXISTS [{database}]");
                return;
            }
            catch (SqlException) when (attempt < 20)
            {
                // The server has yet to notice that the test's connections are gone.
                await Task.Delay(250);
            }
        }
    }

    private static async Task<string?> FindAsync()
    {
        if (Environment.GetEnvironmentVariable(Setting) is { Length: > 0 } given)
        {
            return given;
        }

        try
        {
            // The same image as docker-compose.yml, reachable from this machine only. Testcontainers removes it afterwards.
            var image = File.ReadLines(Path.Combine(Repository.Root, "docker-compose.yml")).First(line => line.Contains("mssql/"));
            var container = new MsSqlBuilder(image.Split(' ')[^1])
                .WithCreateParameterModifier(create =>
                {
                    foreach (var binding in create.HostConfig!.PortBindings!.Values.SelectMany(bindings => bindings))
                    {
                        binding.HostIP = "127.0.0.1";
                    }
                })
                .Build();
            await container.StartAsync();
            return container.GetConnectionString();
        }
        catch (DockerUnavailableException)
        {
            return null;
        }
    }
}
