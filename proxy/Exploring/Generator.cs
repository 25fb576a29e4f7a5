namespace RunTests.Proxy.Exploring;

/// <summary>
/// Makes samples that are valid by RFC 9110 and RFC 9112. A seed and a number always give the same one.
/// </summary>
internal static class Generator
{
    /// <summary>Each maker with its weight.</summary>
    private static readonly (int Weight, Func<Random, Feature> Make)[] s_makers =
    [
        .. TargetFeatures.Makers,
        .. FieldFeatures.Makers,
        .. ContentFeatures.Makers,
        .. CourseFeatures.Makers,
    ];

    private static readonly Func<Random, Feature>[] s_wheel =
    [
        .. s_makers.SelectMany(maker => Enumerable.Repeat(maker.Make, maker.Weight)),
    ];

    public static Sample Make(int seed, int number)
    {
        // Neighbouring seeds would give related sequences.
        var mixed = (((ulong)(uint)seed << 32) | (uint)number) * 0x9E3779B97F4A7C15;
        var random = new Random((int)(((mixed ^ (mixed >> 29)) * 0xBF58476D1CE4E5B9) >> 33));
        var exchanges = random.Pick(1, 1, 1, 2, 2, 3, 4);
        return new([.. Enumerable.Range(0, exchanges).Select(_ => Features(random, mayPipeline: exchanges > 1))]);
    }

    public static T Pick<T>(this Random random, params ReadOnlySpan<T> choices) => choices[random.Next(choices.Length)];

    /// <summary>A size at or near one that buffers commonly have.</summary>
    public static int Edge(this Random random, params ReadOnlySpan<int> limits) =>
        random.Pick(limits) + random.Pick(-1, 0, 0, 1, random.Next(-300, 0), random.Next(-40, 40));

    private static List<Feature> Features(Random random, bool mayPipeline) =>
    [
        .. Enumerable.Range(0, random.Next(1, 9)).Select(_ => random.Pick<Func<Random, Feature>>(s_wheel)(random)),
        .. mayPipeline && random.Next(3) == 0 ? [CourseFeatures.Pipelining] : Array.Empty<Feature>(),
    ];
}
