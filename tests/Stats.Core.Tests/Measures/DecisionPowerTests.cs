using Eksq.Stats.Laws;
using Eksq.Stats.Measures;
using Eksq.Stats.Simulation;
using Eksq.Stats.Statistics;

namespace Eksq.Stats.Tests.Measures;

public class DecisionPowerTests
{
    private static readonly Bins Bins = new(0, 1);

    /// <summary>Shifts of either sign and crossing laws, from alike to apart, with undefined values, atoms and unequal sizes.</summary>
    [Fact]
    public void Of_BinnedTallies_FindsTheCutsThatTryingEveryBinFinds()
    {
        var random = new Random(12);
        for (int trial = 0; trial < 300; trial++)
        {
            double shift = random.GetItems([0, 0.02, -0.3, 1, -4, 1e4], 1)[0], spread = random.GetItems([1, 1, 0.5, 3], 1)[0];
            long?[] first = Draw(random, 0, 1, out Law hypothesis), second = Draw(random, shift, spread, out Law alternative);
            var found = DecisionPower.Of(hypothesis, alternative, ordered: true);

            long[] cuts = [.. first.Concat(second).OfType<long>().Distinct().Append(long.MaxValue).Order()];
            double[][] gains = [.. ((int?[])[null, 0, 1]).Select(half =>
                Sides(second, cuts, half).Zip(Sides(first, cuts, half), (truly, under) => truly - under).ToArray())];

            // An upper side goes before a lower one, and then the highest cut.
            int[] best = [.. gains.Select(gain => gain.Max() is var most
                ? gain.Index().Where(side => side.Item > most - 1e-12).MinBy(side => (side.Index / cuts.Length, -side.Index)).Index
                : 0)];
            Assert.Equal(Math.Clamp((gains[2][best[1]] + gains[1][best[2]]) / 2, 0, 1), found.Power.Value, 1e-12);

            int place = found.Cut is { } cut ? Array.FindIndex(cuts, bin => Bins.LowerEdge(bin) == cut) : cuts.Length - 1;
            Assert.Equal(best[0], found.Above ? place : cuts.Length + place);
        }
    }

    /// <summary>The share of all the replicates, or of one half, at or above each cut; and then below each.</summary>
    private static double[] Sides(long?[] bins, long[] cuts, int? half)
    {
        long?[] used = [.. bins.Where((_, i) => half is null || i % 2 == half)];
        long[] sorted = [.. used.OfType<long>().Order()];
        int passed = 0;
        double[] below = Array.ConvertAll(cuts, cut =>
        {
            while (passed < sorted.Length && sorted[passed] < cut)
                passed++;
            return (double)passed / used.Length;
        });
        return [.. below.Select(share => (double)sorted.Length / used.Length - share), .. below];
    }

    /// <summary>The bin of each value of a logistic sample, and its law.</summary>
    private static long?[] Draw(Random random, double shift, double spread, out Law law)
    {
        double undefined = random.GetItems([0, 0, 0, 0.1, 0.99], 1)[0], atom = random.GetItems([0, 0, 0.2], 1)[0];
        double[] values = new double[random.GetItems([2, 7, 255, 256, 1001, 10_000], 1)[0]];
        foreach (ref double value in values.AsSpan())
        {
            value = random.NextDouble() < undefined ? double.NaN
                : random.NextDouble() < atom ? 0.5
                : shift + spread * Math.Log(1 / random.NextDouble() - 1);
        }

        var builder = new TallyBuilder(new LawRequest(new Pearson()), Bins, TallyKind.Binned);
        builder.Add(values, 0);
        law = builder.Build().ToLaw();
        return Array.ConvertAll(values, value => double.IsNaN(value) ? (long?)null : Bins.IndexOf(Tally.ValueOf(Tally.KeyOf(value))));
    }
}
