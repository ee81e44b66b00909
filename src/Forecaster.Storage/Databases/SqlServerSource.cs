using System.Data;
using System.Data.Common;
using Dapper;
using Microsoft.Data.SqlClient;

namespace Forecaster.Storage.Databases;

/// <summary>Connections on which a statement says how many rows it changed, whatever the server's default.</summary>
internal sealed class SqlServerSource(string connectionString) : DbDataSource
{
    /// <summary>The pool resets a connection's options, so this follows every opening.</summary>
    public const string CountRows = "SET NOCOUNT OFF";

    public override string ConnectionString => connectionString;

    protected override DbConnection CreateDbConnection()
    {
        var connection = new SqlConnection(connectionString);
        connection.StateChange += (_, change) =>
        {
            if (change.CurrentState == ConnectionState.Open)
            {
                connection.Execute(CountRows);
            }
        };
        return connection;
    }
}
