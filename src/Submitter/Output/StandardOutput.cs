using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Eksq.Submitter.Output;

/// <summary>Standard output for long results: buffered, and content to stop when its reader does, as <c>head</c> will.</summary>
internal static class StandardOutput
{
    private const int BrokenPipe = 32; // EPIPE on Linux and macOS.

    /// <summary>The terminal's width, or null where output goes to a file or a pipe.</summary>
    public static int? Width => Console.IsOutputRedirected ? null : Console.WindowWidth > 0 ? Console.WindowWidth : 80;

    public static void Write(Action<TextWriter> write)
    {
        try
        {
            using var output = new StreamWriter(Open(), new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 14);
            write(output);
        }
        catch (IOException closed) when (closed.HResult == BrokenPipe)
        {
            // The reader has all that it wants.
        }
    }

    // The console's own stream hides a closed pipe, and would let us format millions of rows for nobody.
    private static Stream Open()
    {
        if (Console.IsOutputRedirected && !OperatingSystem.IsWindows())
        {
            var direct = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!direct.CanSeek)
                return direct;
            direct.Dispose();
        }

        return Console.OpenStandardOutput();
    }
}
