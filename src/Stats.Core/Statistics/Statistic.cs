namespace Eksq.Stats.Statistics;

/// <summary>Which values of a statistic count against the hypothesis.</summary>
internal enum Tail
{
    Upper,
    Lower,

    /// <summary>Both ends, each at half the level.</summary>
    Both,
}

/// <summary>A test statistic T. Two instances are the same statistic when their keys are equal.</summary>
internal abstract record Statistic
{
    /// <summary>What the <c>statistic</c> column shows: "pearson", "cressie-read(0.6667)".</summary>
    public abstract string Name { get; }

    /// <summary>The name with every parameter that changes T, in full.</summary>
    public virtual string Key => Name;

    public virtual Tail Tail => Tail.Upper;

    /// <summary>Whether the chi-square table is the customary reference for T.</summary>
    public virtual bool HasChiSquareLimit => false;

    /// <summary>False where T only tells populations apart, and so has neither level nor power.</summary>
    public virtual bool IsTest => true;
}

/// <summary>A statistic of the counts in classes.</summary>
internal abstract record CountStatistic : Statistic;
