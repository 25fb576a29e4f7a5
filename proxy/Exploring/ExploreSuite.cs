using RunTests.Engine.Suites;
using RunTests.Format;
using RunTests.Format.Dialects;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Exploring;

/// <summary>
/// The suite of <c>--explore</c>: one test, which stands for all the exchanges that are made up as it runs.
/// </summary>
internal sealed class ExploreSuite() : Suite(".", Dialect.Unmarked)
{
    private const int Number = 1;

    public override string? Folder => null;

    public override string Description => "generated exchanges";

    public override bool Contains(int number) => number == Number;

    public override string PathOf(int number) => "explore";

    public override TestFile Read(int number)
    {
        var test = new WrittenTest(
            "Explore: valid exchanges arrive as they were meant", "", ["get /%TESTNUMBER"], ["echo"],
            ["exchange intact"])
        {
            Keywords = ["explore"],
        };
        return TestFile.Decode(number, PathOf(number), Latin1.Bytes(string.Join('\n', test.Lines) + "\n"));
    }

    protected override IEnumerable<int> ListNumbers() => [Number];

    protected override Dialect DeclaredDialect() => Dialect.Unmarked;
}
