using RunTests.Format;
using RunTests.Format.Loading;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Format;

internal sealed class ParametersTests
{
    [Test]
    public void EachCombinationIsAnInstance() =>
        Assert.That(
            Instances("A: 1 2 1", "# remark", "B: x y"), Is.EqualTo(["A=1,B=x", "A=1,B=y", "A=2,B=x", "A=2,B=y"]));

    [TestCase("A 1 2", "does not declare")]
    [TestCase("A:", "does not declare")]
    [TestCase("A: 1,2", "does not declare")]
    [TestCase("A: 1\nA: 2", "does not declare")]
    [TestCase("A: 1 2 3 4 5 6\nB: 1 2 3 4 5 6\nC: 1 2 3 4 5 6\nD: 1 2 3 4 5 6", "limit of 1000 combinations")]
    public void ABadDeclarationIsRefused(string lines, string words) =>
        Assert.That(() => Instances(lines), Throws.TypeOf<TestFormatException>().With.Message.Contains(words));

    private static List<string> Instances(params string[] lines) =>
        [
            .. ParameterReader.Instances(new TestFile(7, "test7", Test(info: Section("params", lines))))
            .Select(instance => instance.ToString()),
        ];
}
