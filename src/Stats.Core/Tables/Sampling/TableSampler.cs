using System.Runtime.CompilerServices;
using Eksq.Stats.Simulation;
using Eksq.Stats.Simulation.Counts;
using Eksq.Stats.Simulation.Lanes;

namespace Eksq.Stats.Tables.Sampling;

/// <summary>Draws tables, a block at a time.</summary>
internal abstract class TableSampler
{
    /// <summary>A sampler that fills <paramref name="block"/> with tables from a population, and their totals.</summary>
    public static TableSampler Create(TablePopulation population, TableBlock block, RandomKey key)
    {
        if (population.Fixed != FixedMargins.Both)
            return VectorWidth.Create(new MultinomialTables(population, block, key));

        block.SetTotals(population.Typical());
        return population.IsIndependent ? GivenTotals(block, key) : new NoncentralTables(population, block, key);
    }

    /// <summary>
    /// A sampler of tables under independence, given the totals that the block has at each draw, the same in every lane.
    /// </summary>
    public static TableSampler GivenTotals(TableBlock block, RandomKey key) =>
        block.N > LogFactorials.Limit ? new HugeHypergeometricTables(block, key)
        : UrnTables.Cost(block.Rows, block.Columns, block.N) < HypergeometricTables.Cost(block.Rows, block.Columns, block.N)
        ? VectorWidth.Create(new UrnTables(block, key))
        : VectorWidth.Create(new HypergeometricTables(block, key));

    /// <summary>Roughly the nanoseconds that a table takes.</summary>
    public static double Cost(TablePopulation population) => population.Fixed switch
    {
        FixedMargins.Both when population.IsIndependent => CostGivenTotals(population.Typical()),
        FixedMargins.Both => NoncentralTables.CostOfTries(population),
        _ => population.Rows.Length * population.Columns.Length * CostPerCount(population.N),
    };

    /// <inheritdoc cref="Cost"/>
    public static double CostGivenTotals(Margins margins)
    {
        (int rows, int columns, long n) = (margins.Rows.Length, margins.Columns.Length, margins.N);
        return n > LogFactorials.Limit
            ? 500.0 * margins.DegreesOfFreedom
            : Math.Min(UrnTables.Cost(rows, columns, n), HypergeometricTables.Cost(rows, columns, n));
    }

    /// <summary>Fills the block with the replicates from <paramref name="first"/>, a multiple of 16.</summary>
    public abstract void Draw(long first, CancellationToken cancellation);

    /// <summary>Roughly the nanoseconds for one multinomial count in a table of n.</summary>
    internal static double CostPerCount(long n) => n <= 20_000 ? 3 : 1.5 * ChainedMultinomial.CostPerClass;

    /// <summary>
    /// A sampler for one of several multinomial lines of a table. Look-up tables for many long lines would fill the memory.
    /// </summary>
    internal static MultinomialSampler Line(long n, double[] means, int lines, RandomKey key, int block)
    {
        double[] probabilities = [.. means.Select(mean => mean / n)];
        return lines > 8 && lines * Math.Min(n * 300.0, 1 << 21) > 1 << 24
            ? new ChainedMultinomial((int)n, probabilities, key, block)
            : MultinomialSampler.Create((int)n, probabilities, key, block);
    }

    /// <summary>A random word in each lane as a uniform number in (0, 1).</summary>
    [MethodImpl(Jit.Inline)]
    protected static V Uniform<V>(ReadOnlySpan<int> words)
        where V : unmanaged, ILanes<V, double> => V.Fma(V.Convert(words), V.Of(1.0 / (1L << 32)), V.Of(0.5 + 0.5 / (1L << 32)));
}
