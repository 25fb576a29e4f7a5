using RunTests.Servers.Hosting;

namespace RunTests.Tests.Servers.Hosting;

internal sealed class DocumentNumberTests
{
    [TestCase("/7", 7, ExpectedResult = 0)]
    [TestCase("rtsp://127.0.0.1:9/file7.txt", 7, ExpectedResult = 0)]
    [TestCase("/70002", 7, ExpectedResult = 2)]
    [TestCase("/70002", 70002, ExpectedResult = 0)]
    [TestCase("/8", 7, ExpectedResult = null)]
    [TestCase("/7/name", 7, ExpectedResult = null)]
    [TestCase("7", 7, ExpectedResult = null)]
    [TestCase("/99999999999999999999999", 7, ExpectedResult = null)]
    public int? A_path_names_a_part_of_its_own_test_only(string path, int test) => DocumentNumber.OwnPart(path, test);
}
