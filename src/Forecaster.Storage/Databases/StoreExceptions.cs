using System.Data.Common;

namespace Forecaster.Storage.Databases;

/// <summary>Another writer got there first. The work is to be read and done again.</summary>
internal sealed class StoreConflictException(Exception? cause = null) : Exception("Another writer changed the same rows.", cause);

/// <summary>The store cannot be used as it is, and waiting will not help.</summary>
internal sealed class StoreRefusedException(string message) : Exception(message);

/// <summary>An outage that the driver reported as another kind of failure.</summary>
internal sealed class StoreUnreachableException(Exception cause) : DbException(cause.Message, cause);
