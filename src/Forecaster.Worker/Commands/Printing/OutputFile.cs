using Forecaster.Core;

namespace Forecaster.Worker.Commands.Printing;

internal static class OutputFile
{
    /// <summary>The kind of file that a path's ending names, in lower case. Null where there is no path.</summary>
    public static string? Kind(string? path) => Path.GetExtension(path)?.TrimStart('.').ToLowerInvariant();

    /// <exception cref="InputException">It cannot be written.</exception>
    public static FileStream Create(string path)
    {
        try
        {
            return File.Create(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"--output {UserText.Quote(path)} cannot be written: {exception.Message}", exception);
        }
    }
}
