using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Eksq.Stats;

/// <summary>Names things by what they contain, the same way on every machine and in every locale.</summary>
internal static class ContentKey
{
    /// <summary>128 bits of the text's SHA-256, in hexadecimal: safe in file names and grain keys.</summary>
    public static string Of(string text) => Convert.ToHexStringLower(Hash(text), 0, 16);

    /// <summary>64 bits of the text's SHA-256.</summary>
    public static ulong Bits(string text) => BinaryPrimitives.ReadUInt64LittleEndian(Hash(text));

    /// <summary>
    /// A computed number to 13 digits, so that two routes to one value, or two platforms' maths libraries,
    /// almost always name it alike.
    /// </summary>
    public static string Number(double value) => (value + 0.0).ToString("G13", CultureInfo.InvariantCulture);

    /// <summary>A vector of computed numbers, digested where it is long.</summary>
    public static string Numbers(IReadOnlyCollection<double> values)
    {
        string text = string.Join(',', values.Select(Number));
        return values.Count <= 8 ? text : Of(text);
    }

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
