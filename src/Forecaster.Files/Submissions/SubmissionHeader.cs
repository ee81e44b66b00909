using System.Text.Json;
using Forecaster.Contracts;

namespace Forecaster.Files.Submissions;

internal static class SubmissionHeader
{
    /// <summary>Whatever id and source can be found in a refused body, so that its sender can tell which receipt is theirs.</summary>
    public static Submission Salvage(ReadOnlySpan<byte> body)
    {
        var header = new Submission();
        var reader = new Utf8JsonReader(body);
        try
        {
            reader.Read();
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                var name = reader.GetString()?.ToUpperInvariant();
                reader.Read();
                if (name is "ID" or "SOURCE" && reader.TokenType == JsonTokenType.String)
                {
                    header = name == "ID" ? header with { Id = reader.GetString() } : header with { Source = reader.GetString() };
                }
                else if (name != "MESSAGE" || reader.TokenType != JsonTokenType.StartObject)
                {
                    // Anything but the inside of an envelope.
                    reader.Skip();
                }
            }
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            // What stood before the damage is all there is.
        }

        return header;
    }
}
