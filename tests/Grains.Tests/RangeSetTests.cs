namespace Eksq.Grains.Tests;

public class RangeSetTests
{
    [Fact]
    public void RangeSet_RandomAdditionsAndRemovals_AgreesWithAPlainSet()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            var ranges = new RangeSet();
            SortedSet<long> plain = [];
            for (int step = 0; step < 30; step++)
            {
                int first = random.Next(40), end = first + random.Next(10);
                long[] numbers = Numbers([(first, end)]);
                Assert.Equal(plain.Overlaps(numbers), ranges.Overlaps(first, end));
                Assert.Equal(numbers.Except(plain), Numbers(ranges.Gaps(first, end)));
                Assert.Equal(Numbers([(first, 99)]).Except(plain).First(), ranges.NextMissing(first));

                bool adds = random.Next(2) == 0;
                (adds ? ranges.Add : (Action<long, long>)ranges.Remove)(first, end);
                (adds ? plain.UnionWith : (Action<long[]>)plain.ExceptWith)(numbers);

                Assert.Equal(plain, Numbers(ranges.Ranges));
                Assert.Equal(plain.Count, ranges.Count);
                Assert.Equal(ranges.ToArray().Distinct().Order(), ranges.ToArray());
                Assert.Equal(plain.Count, new RangeSet(ranges.ToArray()).Count);
            }
        }
    }

    private static long[] Numbers(IEnumerable<(long First, long End)> ranges) =>
        [.. ranges.SelectMany(range => Enumerable.Range((int)range.First, (int)(range.End - range.First)))
            .Select(number => (long)number)];
}
