using Eksq.Stats.Simulation;

namespace Eksq.Stats.Tests.Simulation;

public class AliasTableTests
{
    [Fact]
    public void Build_AnyWeights_GivesEachOutcomeItsProbabilityToOnePartInFourBillion()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 500; trial++)
        {
            int bits = random.Next(1, 12), columns = 1 << bits;
            double[] weights = [.. Enumerable.Range(0, random.Next(1, columns + 1))
                .Select(i => i > 0 && random.Next(4) == 0 ? 0 : Math.Pow(random.NextDouble(), 1 + trial % 20))];
            int[] entries = new int[columns];
            AliasTable.Build(weights, entries);

            // Count the words that lead to each outcome.
            long[] words = new long[columns];
            for (int column = 0; column < columns; column++)
            {
                long kept = (uint)(entries[column] ^ int.MinValue) >> bits;
                words[column] += kept;
                words[entries[column] & (columns - 1)] += (1L << (32 - bits)) - kept;
            }

            double total = weights.Sum();
            for (int i = 0; i < columns; i++)
            {
                double weight = weights.ElementAtOrDefault(i);
                Assert.Equal(weight / total * (1L << 32), words[i], weight == 0 ? 0 : 1.001);
            }
        }
    }
}
