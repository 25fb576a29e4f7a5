using RunTests.Format.Preprocessing;

namespace RunTests.Tests.Format.Preprocessing;

internal sealed class AdjacentMacroTests
{
    private static readonly Macros s_macros = new(_ => "", TimeProvider.System, new RunTests.Format.Bulks());

    [TestCase("%repeat[2 x A]%%hex[%42]hex%", "AAB")]
    [TestCase("%repeat[2 x A]%hex[%42]hex%", "%repeat[2 x A]B")]
    public void APercentSignBetweenTwoMacrosServesOnlyTheOneThatExpandsFirst(string line, string expanded) =>
        Assert.That(s_macros.Expand(line), Is.EqualTo(expanded));

    [Test]
    public void AnEarlierMacrosEndDoesNotCloseALaterOne() =>
        Assert.Throws<MacroException>(() => s_macros.Expand("%repeat[2 x A]% %repeat[2 x B"));
}
