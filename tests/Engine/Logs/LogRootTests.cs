using RunTests.Engine;
using RunTests.Engine.Logs;
using RunTests.Tests.Support;

namespace RunTests.Tests.Engine.Logs;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed class LogRootTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Test]
    public void WhatTheLastRunLeftIsRemoved()
    {
        using (var first = Claim())
        {
            first.Ledger.Keep("1");
            _folder.Write("log/1/stdout", "old");
        }
        using var next = Claim();
        Assert.That((next.Name, Directory.Exists(_folder["log/1"])), Is.EqualTo((_folder["log"], false)));
    }

    [TestCase(false)]
    [TestCase(true)]
    public void AFolderWithSomeoneElsesFileIsLeftAlone(bool usedBefore)
    {
        if (usedBefore)
        {
            Claim().Dispose();
        }
        _folder.Write("log/diary", "mine");
        using var root = Claim();
        Assert.That((root.Name, _folder.Read("log/diary")), Is.EqualTo((_folder["log-2"], "mine")));
        Assert.That(root.Notice, Does.Contain("holds files that runtests did not make"));
    }

    [Test]
    public void ASecondRunGetsAFolderOfItsOwn()
    {
        using var first = Claim();
        using var second = Claim();
        Assert.That(second.Notice, Does.Contain("in use by another run").And.EndWith("log-2"));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void ALinkIsRemovedAndNotFollowed()
    {
        _folder.Write("precious/file", "mine");
        using (var first = Claim())
        {
            first.Ledger.Use("link");
            Directory.CreateSymbolicLink(_folder["log/link"], _folder["precious"]);
        }
        Claim().Dispose();
        Assert.That((Path.Exists(_folder["log/link"]), _folder.Read("precious/file")), Is.EqualTo((false, "mine")));
    }

    [Test]
    public void AFolderThatWasAskedForAndCannotBeUsedIsRefused()
    {
        _folder.Write("log", "a file");
        Assert.That(
            () => Claim(), Throws.TypeOf<UsageException>().With.Message.StartsWith("cannot use the log folder"));
    }

    private LogRoot Claim() => LogRoot.Claim(_folder["log"], suiteFolder: null);
}
