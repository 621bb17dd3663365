using System.Buffers.Binary;
using System.IO.Hashing;
using Eksq.Grains.Storage;

namespace Eksq.Grains.Tests.Storage;

public class SealTests
{
    private static readonly byte[] Sealed = Seal.Close("a tally"u8);

    [Fact]
    public void Open_SoundRecord_GivesTheBody() => Assert.Equal("a tally"u8, Seal.Open(Sealed)!.Value.Span);

    [Fact]
    public void Open_AnyBitFlippedOrAnyTailCut_GivesNothing()
    {
        for (int bit = 0; bit < 8 * Sealed.Length; bit++)
        {
            byte[] damaged = [.. Sealed];
            damaged[bit / 8] ^= (byte)(1 << bit % 8);
            Assert.Null(Seal.Open(damaged));
            Assert.Null(Seal.Open(Sealed.AsMemory(0, bit / 8)));
        }
    }

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    public void Open_SoundRecordOfAnotherFormatOrEngine_GivesNothing(int versionOffset)
    {
        byte[] other = [.. Sealed];
        other[versionOffset]++;
        BinaryPrimitives.WriteUInt64LittleEndian(other.AsSpan(^8), XxHash3.HashToUInt64(other.AsSpan(..^8)));

        Assert.Null(Seal.Open(other));
    }
}
