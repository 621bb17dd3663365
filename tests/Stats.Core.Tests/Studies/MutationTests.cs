using System.Text.RegularExpressions;
using Eksq.Stats.Studies;

namespace Eksq.Stats.Tests.Studies;

public sealed partial class MutationTests
{
    private const int Mutants = 1500;

    private static readonly string[] Splices =
    [
        "0", "1", "2", "-1", "0.5", "1e9", "1e-300", "1e308", "1e999", "1/0", "79228162514264337593543950335", "1e-28",
        ".inf", "null", "none", "[]", "{}",
        "[", "]", "{", "}", ",", ":", ": ", "- ", "? ", "\n", "\n  ", "\t", "\"", "'", "\\",
        "\"\\U99999999\"", "\"\\ud800\"", "\ud800", "\0", "\u2028", "#",
        "&a ", "*a", "<<: ", "!", "!!set ", "|", ">", "%YAML 9", "---\n",
        "{from: 1, to: 3}", "{from: -7e28, to: 7e28, by: 1e-28}", "[[1, 2], [3]]",
        "weibull", "mann-wald", "counts", "exact", "label", "shape", "table", "groups",
    ];

    [Theory]
    [InlineData(1, """
        name: a
        design: multinomial
        n: [5, {from: 10, to: 30, by: 10}]
        hypothesis:
          - {classes: [2, 3], small: 1, expectation: 0.5}
          - &w {weights: [[1, 2], [1, 2, 3]], label: "x"}
        alternatives: [*w, {effect: 0.3, pattern: [dip, trend]}]
        statistics: [g, {cressie-read: 2/3}, runs]
        target_power: 0.8
        """)]
    [InlineData(2, """
        design: continuous
        n: 10
        classes: [4, mann-wald]
        limits: [-1, 0.5]
        hypothesis: {family: gamma, shape: 2, location: 1, scale: 3}
        alternatives:
          - mixture:
              - {weight: 1, family: normal}
              - {weight: 2, family: student-t, shape: [1, 3]}
        estimate: [none, mle]
        fit: [scale, shape]
        statistics: [pearson, {neyman-smooth: 2}]
        precision: 0.01
        """)]
    [InlineData(3, """
        {"design": "approximation", "df": {"from": 1, "to": 2, "by": 0.5}, "approximations": ["canal"], "alpha": [0.05]}
        """)]
    [InlineData(4, """
        design: table
        hypothesis: {rows: [[4, 6], [5, 5]], columns: {classes: 2, each: 5}, fixed: [both, rows, total]}
        alternatives: [{weights: [[4, 1], [1, 1]]}, {odds_ratio: 2}]
        statistics: [pearson, probability]
        """)]
    [InlineData(5, """
        design: groups
        hypothesis: [{family: binomial, groups: 5, size: 4, p: 0.3}, {family: poisson, groups: 3, mean: 2}]
        alternatives: {variance_ratio: [1.5, 2]}
        estimate: [none, mle]
        """)]
    public void Parse_MutatedText_GivesAStudyThatCanBeStoredOrAStudyException(int seed, string original)
    {
        var random = new Random(seed);
        int valid = 0;
        Assert.NotNull(Study.Parse(original));
        for (int i = 0; i < Mutants; i++)
        {
            string text = original;
            for (int edits = random.Next(1, 4); edits > 0; edits--)
                text = Mutate(text, random);

            Study? study = null;
            Exception? failure = Record.Exception(() => study = Study.Parse(text));
            Assert.True(failure is null or StudyException { Errors.Count: > 0 }, $"Seed {seed}, mutant {i}:\n{text}\n{failure}");
            if (study is not null)
            {
                valid++;
                var stored = Study.Restore(study.Json);
                Assert.Equal((study.Json, study.CellCount), (stored.Json, stored.CellCount));
                Assert.True(study.PlanCell(random.Next(study.CellCount), out string? skipped) is not null || skipped is not null);
            }
        }

        Assert.InRange(valid, Mutants / 200, Mutants / 2);
    }

    private static string Mutate(string text, Random random)
    {
        MatchCollection tokens = Token().Matches(text), numbers = Number().Matches(text);
        MatchCollection among = numbers.Count > 0 && random.Next(2) == 0 ? numbers : tokens;
        if (among.Count == 0)
            return text;

        Match token = among[random.Next(among.Count)];
        string before = text[..token.Index], after = text[(token.Index + token.Length)..];
        string splice = Splices[random.Next(Splices.Length)];
        return random.Next(8) switch
        {
            0 => before + after,
            1 => before + splice + token.Value + after,
            2 => before + tokens[random.Next(tokens.Count)].Value + after,
            3 => before + token.Value + (random.Next(4) == 0 ? "" : (char)random.Next(256) + after),
            4 or 5 => before + Splices[random.Next(12)] + after,
            _ => before + splice + after,
        };
    }

    [GeneratedRegex(@"[\w.-]+|\s+|.")]
    private static partial Regex Token();

    [GeneratedRegex(@"[\d.]+")]
    private static partial Regex Number();
}
