using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Eksq.Stats.Simulation.Lanes;
using static Eksq.Stats.Simulation.Lanes.Jit;

namespace Eksq.Stats.Simulation.Counts;

/// <summary>
/// Each class's count is binomial, given the observations that the earlier classes left. With an alias table for every
/// class and every number left, a replicate costs one random word and one look-up a class, whatever n is.
/// </summary>
internal sealed class TabledMultinomial(int n, double[] probabilities, RandomKey key, int block) : IKernelFactory<int, MultinomialSampler>
{
    private const int MaxEntries = 1 << 21;

    public static bool Fits(int n, double[] probabilities)
    {
        long entries = 0;
        return Steps(n, probabilities).All(step => (entries += (long)step.Left.Length << step.Bits) <= MaxEntries);
    }

    public MultinomialSampler Create<V>()
        where V : unmanaged, ILanes<V, int> => new Kernel<V>(n, [.. Steps(n, probabilities)], key, block);

    private static IEnumerable<Step> Steps(int n, double[] probabilities)
    {
        double[] remaining = MultinomialSampler.Remaining(probabilities);
        for (int c = 0; c < probabilities.Length - 1; c++)
        {
            var count = CountWindow.ForBinomial(n, probabilities[c] / remaining[0]);
            int bits = Math.Max(1, BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)count.Length)));
            double odds = probabilities[c] == 0 ? 0 : probabilities[c] / remaining[c + 1];
            yield return new Step(CountWindow.ForBinomial(n, remaining[c] / remaining[0]), count, bits, odds);
        }
    }

    /// <summary>Weights proportional to the binomial probabilities of the counts in the window, outward from the likeliest.</summary>
    [MethodImpl(Pass)]
    private static void Binomial(int trials, double odds, CountWindow window, Span<double> weights)
    {
        weights.Clear();
        int top = Math.Min(window.High, trials);
        int mode = Math.Max(window.Low, Math.Min(top, (int)((trials + 1) / (1 + 1 / odds))));
        weights[mode - window.Low] = 1;
        double weight = 1;
        for (int v = mode; v < top && weight > 1e-14; v++)
            weights[v + 1 - window.Low] = weight *= odds * (trials - v) / (v + 1);
        weight = 1;
        for (int v = mode; v > window.Low && weight > 1e-14; v--)
            weights[v - 1 - window.Low] = weight *= v / (odds * (trials - v + 1));
    }

    /// <summary>One class.</summary>
    /// <param name="Left">The observations left for it and the later classes; there is a table for each number.</param>
    /// <param name="Count">Its own count.</param>
    /// <param name="Bits">Each table has 2^Bits columns.</param>
    /// <param name="Odds">Its probability over that of all later classes.</param>
    private readonly record struct Step(CountWindow Left, CountWindow Count, int Bits, double Odds);

    private sealed class Kernel<V> : MultinomialSampler
        where V : unmanaged, ILanes<V, int>
    {
        private readonly int n, block;
        private readonly Step[] steps;
        private readonly Philox generator;
        private readonly AlignedBuffer<int> tables, words;

        public Kernel(int n, Step[] steps, RandomKey key, int block)
        {
            (this.n, this.steps, this.block) = (n, steps, block);
            generator = Philox.Create(key);
            words = new AlignedBuffer<int>(Philox.WordsPerBlock * block);
            tables = new AlignedBuffer<int>(steps.Sum(step => step.Left.Length << step.Bits));
            int start = 0;
            foreach (Step step in steps)
            {
                double[] weights = new double[step.Count.Length];
                for (int left = step.Left.Low; left <= step.Left.High; left++, start += 1 << step.Bits)
                {
                    Binomial(left, step.Odds, step.Count, weights);
                    AliasTable.Build(weights, tables.Span.Slice(start, 1 << step.Bits));
                }
            }
        }

        [MethodImpl(Pass)]
        public override void Draw(long first, Span<int> counts)
        {
            Span<int> left = counts.Slice(steps.Length * block, block); // What is left in the end is the last class's count.
            left.Fill(n);
            for (int c = 0, start = 0; c < steps.Length; start += steps[c].Left.Length << steps[c].Bits, c++)
            {
                (int wordBlock, int word) = Math.DivRem(c, Philox.WordsPerBlock);
                if (word == 0)
                    generator.Fill(first, block, wordBlock, words.Span);
                DrawClass(steps[c], ref tables.Span[start], words.Span.Slice(word * block, block), left, counts.Slice(c * block, block));
            }
        }

        [MethodImpl(Pass)]
        private static void DrawClass(in Step step, ref int tables, Span<int> wordRow, Span<int> leftRow, Span<int> countRow)
        {
            Span<V> words = MemoryMarshal.Cast<int, V>(wordRow), left = MemoryMarshal.Cast<int, V>(leftRow);
            Span<V> counts = MemoryMarshal.Cast<int, V>(countRow);
            V fewest = V.Broadcast(step.Left.Low), most = V.Broadcast(step.Left.High), least = V.Broadcast(step.Count.Low);
            V mask = V.Broadcast((1 << step.Bits) - 1);
            int bits = step.Bits;
            for (int i = 0; i < words.Length; i++)
            {
                V table = (V.Min(V.Max(left[i], fewest), most) - fewest) << bits;
                V count = V.Min(least + AliasTable.Draw(ref tables, table, mask, words[i]), left[i]);
                counts[i] = count;
                left[i] -= count;
            }
        }
    }
}
