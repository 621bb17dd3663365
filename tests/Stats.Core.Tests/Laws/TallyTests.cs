using Eksq.Stats.Laws;
using Eksq.Stats.Simulation;
using Eksq.Stats.Statistics;

namespace Eksq.Stats.Tests.Laws;

public class TallyTests
{
    private static readonly Bins Bins = Bins.ForChiSquare(5);

    [Theory]
    [InlineData(50, false)]
    [InlineData(Tally.MaxValues - 1, false)]
    [InlineData(Tally.MaxValues, true)]
    [InlineData(40_000, true)]
    public void Merge_AnyChunksInAnyOrder_GivesOneTally(int finiteValues, bool binned)
    {
        var random = new Random(finiteValues);
        double[] values =
            [double.NaN, double.PositiveInfinity, .. Enumerable.Range(0, 50_000).Select(i => Math.Pow(i % finiteValues, 1.7) - 9)];
        random.Shuffle(values);
        Tally whole = Of(values, 0, values.Length);
        Assert.Equal(binned, whole.Kind == TallyKind.Binned);

        for (int trial = 0; trial < 5; trial++)
        {
            int[] cuts = [0, .. Enumerable.Range(0, 12).Select(_ => random.Next(values.Length)).Order(), values.Length];
            Tally[] chunks = [.. cuts.Zip(cuts.Skip(1), (from, to) => LawCodec.DecodeTallies(LawCodec.Encode([Of(values, from, to)]))[0])];
            random.Shuffle(chunks);
            Assert.Equal(LawCodec.Encode([whole]), LawCodec.Encode([chunks.Aggregate(Tally.Merge)]));
        }

        Law law = whole.ToLaw();
        Assert.Equal(1, law.Probabilities.Sum() + law.Degenerate, 1e-12);
        Assert.Equal(1.0 / values.Length, law.Degenerate, 1e-18);
        Assert.Equal(double.PositiveInfinity, law.Values[^1]);
        Assert.Equal(values.Count(value => value > 11.07), law.Rejections[0] * values.Length, 1e-6);
    }

    /// <summary>Counts on either side of what 16 bits hold, in one bin and in all, beside values far outside the rest.</summary>
    [Theory]
    [InlineData(131_070, 0)]
    [InlineData(131_072, 0)]
    [InlineData(131_070, 3)]
    [InlineData(131_071, 3)]
    [InlineData(600_001, 3)]
    public void Build_ManyValuesInOneBin_CountsThemAll(int replicates, int period)
    {
        var random = new Random(replicates);
        double[] values = [.. Enumerable.Range(0, replicates).Select(i =>
            period > 0 && i % period == 0 ? Math.Round(Math.Tan(Math.PI * random.NextDouble()) * 64) / 64 : 4.5)];
        var builder = new TallyBuilder(new LawRequest(new Pearson()), Bins, TallyKind.Binned);
        builder.Add(values, 0);

        IEnumerable<TallyEntry> expected = values.Index().GroupBy(value => Bins.IndexOf(value.Item), value => value.Index % 2)
            .Select(bin => new TallyEntry(bin.Key, bin.Count() - bin.Sum(), bin.Sum())).OrderBy(entry => entry.Key);
        Assert.Equal(expected, builder.Build().Entries);
        Assert.Empty(builder.Build().Entries);
    }

    [Fact]
    public void ToLaw_ValuesThatDifferByRounding_AreOneValue()
    {
        double edge = (Tally.ValueOf(Tally.KeyOf(7.3)) + Tally.ValueOf(Tally.KeyOf(7.3) + 1)) / 2;
        Law law = Of([0.1 + 0.2, 0.3, Math.BitDecrement(edge), Math.BitIncrement(edge), 7.3001, 0, 1e-31], 0, 7).ToLaw();
        Assert.Equal([2.0 / 7, 2.0 / 7, 2.0 / 7, 1.0 / 7], law.Probabilities);
    }

    [Fact]
    public void Bins_AnyValue_LiesInABinOfTheStatedWidth()
    {
        var random = new Random(1);
        for (int i = 0; i < 10_000; i++)
        {
            double distance = Math.Pow(10, 12 * random.NextDouble() - 5), value = Bins.Centre + (i % 2 == 0 ? distance : -distance);
            long index = Bins.IndexOf(value);
            Assert.InRange(value, Bins.LowerEdge(index), Bins.LowerEdge(index + 1));
            Assert.InRange(Bins.Width(value) / (distance + Bins.Scale), 0.999 / 8192, 1.001 / 4096);
        }
    }

    [Fact]
    public void Decode_DamagedOrForeignBytes_IsRefused()
    {
        byte[] stored = LawCodec.Encode([Of([1, 2, 3], 0, 3)]);
        Assert.Throws<InvalidDataException>(() => LawCodec.DecodeTallies(stored[..^2]));
        stored[1]++;
        Assert.Contains("engine", Assert.Throws<InvalidDataException>(() => LawCodec.DecodeTallies(stored)).Message);
    }

    private static Tally Of(double[] values, int from, int to)
    {
        var builder = new TallyBuilder(new LawRequest(new Pearson(), [new Criterion(Rule.ChiSquare, 0.05, 11.07)]), Bins);
        builder.Add(values.AsSpan(from..to), from);
        return builder.Build();
    }
}
