using System.Security.Authentication;
using Forecaster.Service.Health;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Forecaster.Service.Messaging;

/// <summary>A memory or disk alarm. The broker reads nothing more from a connection that publishes, until the alarm ends.</summary>
/// <param name="reason">The broker's own words, such as "low on memory".</param>
internal sealed class BrokerBlockedException(string reason) : IOException($"the broker blocks publishing: {reason}");

internal static class BrokerTrouble
{
    /// <summary>Records a broker failure as an outage, classified by the cause that an operator would act on.</summary>
    public static void NoteBroker(this Outage outage, Exception failure) => outage.Note(
        CauseOf(failure), failure is BrokerBlockedException ? "it has a memory or disk alarm" : failure.GetBaseException().Message);

    private static string CauseOf(Exception? failure) => failure switch
    {
        null => "the broker cannot be reached",
        BrokerBlockedException => failure.Message,
        AuthenticationFailureException => "the broker refused the login",
        AuthenticationException => "the broker's certificate was refused",
        OutOfMemoryException => "the worker is short of memory",
        OperationInterruptedException { ShutdownReason.ReplyCode: Constants.AccessRefused or Constants.NotAllowed } =>
            "the broker denies the account its virtual host, a queue or an exchange",
        OperationInterruptedException { ShutdownReason: { ReplyCode: Constants.PreconditionFailed, ReplyText: var text } } =>
            text.Contains("timed out", StringComparison.Ordinal)
                ? "the broker took back messages that were held too long"
                : "the broker has a queue or an exchange with other arguments",
        _ => CauseOf(failure.InnerException),
    };
}
