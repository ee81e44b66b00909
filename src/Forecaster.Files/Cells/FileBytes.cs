using System.IO.Compression;
using Forecaster.Core;
using Microsoft.Win32.SafeHandles;

namespace Forecaster.Files.Cells;

/// <summary>A file's bytes, which can be read many times, even where they came through a pipe or were packed.</summary>
internal sealed class FileBytes
{
    public const string StandardInput = "-";

    private readonly Func<Action<long, long>?, View> open;

    private FileBytes(string name, Func<Action<long, long>?, View> open) => (Name, this.open) = (name, open);

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    /// <summary>Told how many bytes of how many a reading has passed.</summary>
    public Action<long, long>? Progress { get; set; }

    /// <exception cref="InputException">The file cannot be opened, or is past the limit.</exception>
    public static FileBytes Of(string path, string? name = null)
    {
        name ??= path == StandardInput ? "standard input" : UserText.Printable(path);
        try
        {
            using var stream = path == StandardInput ? Console.OpenStandardInput() : new FileStream(OpenFile(path), FileAccess.Read, 0);
            var bytes = !stream.CanSeek ? Spool(name, stream)
                : stream.Length <= Limits.FileBytes ? new FileBytes(name, progress => new View(OpenFile(path), isOwner: true, progress))
                : throw TooLarge(name);
            return bytes.Head(2) is [0x1F, 0x8B] ? bytes.Gunzip() : bytes;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path)
                ? "this is a folder, not a file"
                : File.Exists(path) ? exception.Message : "there is no such file";
            throw new InputException($"{name}: {cause}", exception);
        }
    }

    /// <summary>Copies a stream to a temporary file, which has no name and so goes with the process.</summary>
    public static FileBytes Spool(string name, Stream source)
    {
        var path = Path.GetTempFileName();
        var handle = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
        var (buffer, length) = (new byte[1 << 16], 0L);
        for (int read; (read = source.Read(buffer)) > 0; length += read)
        {
            if (length + read > Limits.FileBytes)
            {
                handle.Dispose();
                throw TooLarge(name);
            }

            RandomAccess.Write(handle, buffer.AsSpan(0, read), length);
        }

        return new FileBytes(name, progress => new View(handle, isOwner: false, progress));
    }

    public static InputException TooLarge(string name) => new($"{name}: the file, unpacked, is past the limit of 1 GB: split it");

    public Stream Open() => open(Progress);

    public byte[] Head(int length)
    {
        using var stream = open(null);
        var head = new byte[length];
        return head[..stream.ReadAtLeast(head, length, throwOnEndOfStream: false)];
    }

    // A spreadsheet program keeps its file open for writing.
    private static SafeFileHandle OpenFile(string path) => File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    private FileBytes Gunzip()
    {
        try
        {
            using var packed = Open();
            using var unpacked = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
            var bytes = Spool(Name, unpacked);

            // GZipStream takes a file that was cut short for a whole one. A whole one ends with the unpacked size of its last part.
            using var trailer = new BinaryReader(packed);
            using var whole = bytes.Open();
            packed.Position = Math.Max(0, packed.Length - sizeof(uint));
            return trailer.ReadUInt32() == whole.Length ? bytes : throw new InvalidDataException();
        }
        catch (Exception exception) when (exception is InvalidDataException or EndOfStreamException)
        {
            throw new InputException($"{Name}: the gzip file is damaged, cut short or in several parts: unpack it first", exception);
        }
    }

    /// <summary>Reads a handle from a position of its own, so that one reading can start in the middle of another.</summary>
    private sealed class View(SafeFileHandle handle, bool isOwner, Action<long, long>? progress) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => false;

        public override long Length { get; } = RandomAccess.GetLength(handle);

        public override long Position { get; set; }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override int Read(Span<byte> buffer)
        {
            var read = RandomAccess.Read(handle, buffer, Position);
            Position += read;
            progress?.Invoke(Position, Length);
            return read;
        }

        public override long Seek(long offset, SeekOrigin origin)
        {
            var position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };
            return Position = position >= 0 ? position : throw new IOException("The position is before the start of the file.");
        }

        public override void Flush()
        {
        }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            if (isOwner)
            {
                handle.Dispose();
            }

            base.Dispose(disposing);
        }
    }
}
