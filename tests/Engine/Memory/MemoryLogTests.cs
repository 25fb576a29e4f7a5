using CsCheck;
using RunTests.Engine.Memory;
using RunTests.Format;
using RunTests.Tests.Support;

namespace RunTests.Tests.Engine.Memory;

internal sealed class MemoryLogTests
{
    private const string CleanLog = """
        MEM a.c:1 malloc(100) = 0x10
        MEM a.c:2 calloc(2,25) = 0x20
        MEM a.c:3 strdup(0x99) (6) = 0x30
        MEM a.c:4 realloc(0x10, 200) = 0x40
        MEM a.c:5 realloc((nil), 4) = 0x10
        MEM a.c:6 free((nil))
        BT a.c:6 -- main
        FD b.c:1 socket() = 5
        FD b.c:2 socketpair() = 6 7
        FD b.c:3 accept() = 8
        FD b.c:4 sclose(5)
        FD b.c:4 sclose(6)
        FD b.c:4 sclose(7)
        FD b.c:4 sclose(8)
        FILE c.c:1 fopen("missing) = 0x1","r") = (nil)
        FILE c.c:2 fdopen("3","w") = 0xf0
        FILE c.c:3 fclose(0xf0)
        ADDR d.c:1 getaddrinfo() failed
        ADDR d.c:2 getaddrinfo() = 0xa0
        ADDR d.c:3 freeaddrinfo(0xa0)
        MEM C:\my files\a.c:7 free(0x10)
        MEM a.c:7 free(0x20)
        MEM a.c:7 free(0x30)
        MEM a.c:7 free(0x40)

        """;

    [TestCase("\n")]
    [TestCase("\r\n")]
    public void CountsACleanLog(string newline)
    {
        var report = Analyze(CleanLog.ReplaceLineEndings(newline));
        Assert.That(report.Problems, Is.Empty);
        Assert.That(
            (report.Allocations, report.Operations, report.MaximumAllocated, report.LimitLine),
            Is.EqualTo((5L, 6L, 260L, (string)null)));
    }

    [Test]
    public void SendsAndReceivesOfOlderReleasesAreOperations() =>
        Assert.That(Analyze("SEND a.c:1 send(8) = 8\nRECV a.c:2 recv(9) = -1\n").Operations, Is.EqualTo(2));

    [Test]
    public void KeepsTheFirstLimitLine() => Assert.That(
        Analyze("LIMIT a.c:1 malloc reached memlimit\nLIMIT a.c:2 calloc reached memlimit\n").LimitLine,
        Is.EqualTo("LIMIT a.c:1 malloc reached memlimit"));

    [Test]
    public void ALeakNamesItsSizeAndSite() => Assert.That(
        Analyze(CleanLog + "MEM leak.c:9 malloc(7) = 0xbeef").Problems,
        Is.EqualTo(
            [
                "Leak detected: memory still allocated: 7 bytes",
                "At beef, there is 7 bytes.",
                " allocated by leak.c:9",
            ]));

    [TestCase("MEM x.c:1 free(0x77)", "No memory allocated: MEM x.c:1 free(0x77)")]
    [TestCase("MEM x.c:1 free(0x20)", "Previously freed at: a.c:7")]
    [TestCase("MEM x.c:1 realloc(0x20, 1) = 0x77\nMEM x.c:2 free(0x77)", "freed twice")]
    [TestCase("MEM x.c:1 malloc(1) = 0x77\nMEM x.c:2 malloc(1) = 0x77", "not seen freed")]
    [TestCase("MEM x.c:1 mall", "Not recognized input line")]
    [TestCase("stray output", "Not recognized prefix line: stray output")]
    [TestCase("FD x.c:1 socket() = 5", "Open file descriptor created at x.c:1.")]
    [TestCase("FD x.c:1 sclose(5)", "Close without open")]
    [TestCase("FILE x.c:1 fopen(\"a\",\"r\") = 0x5", "fopen() called at x.c:1.")]
    [TestCase("FILE x.c:1 fclose(0xf0)", "fclose() without fopen()")]
    [TestCase("ADDR x.c:1 getaddrinfo() = 0x5", "getaddrinfo() called at x.c:1.")]
    [TestCase("ADDR x.c:1 freeaddrinfo(0xa0)", "without getaddrinfo()")]
    public void Finds(string lines, string problem) =>
        Assert.That(Analyze(CleanLog + lines + "\n").Problems, Has.Some.Contains(problem));

    [Test]
    public void LinesMayCrossTheReadBuffer()
    {
        var report = Analyze(string.Concat(Enumerable.Repeat(CleanLog, 1000)));
        Assert.That(report.Problems, Is.Empty);
        Assert.That(report.Allocations, Is.EqualTo(5000));
    }

    [Test]
    public void FindingsAreBounded() =>
        Assert.That(Analyze(new string('\n', 5000)).Problems, Has.Count.EqualTo(Findings.MaxLines + 1));

    [Test]
    public void ALogCutAnywhereInAnAllocationIsNotClean()
    {
        const string Line = "MEM a.c:1 calloc(2,25) = 0x20";
        Assert.That(
            Enumerable.Range(1, Line.Length).Select(length => Analyze(Line[..length]).Problems), Has.None.Empty);
    }

    [Test]
    public void ADamagedLogNeverThrows() => Gen.Select(Gen.Int[0, CleanLog.Length - 1], Gen.Byte.Array[0, 30]).Sample(
        (at, noise) => Analyze(CleanLog.Insert(at, Latin1.Text(noise))).Operations <= 6,
        seed: "0N0XIzNsQ0O2", iter: 200, threads: 1);

    private static MemoryReport Analyze(string log)
    {
        using var folder = new TempFolder();
        return MemoryLog.Analyze(folder.Write("memdump", log));
    }
}
