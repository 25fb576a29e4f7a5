using RunTests.Format;
using RunTests.Format.Dialects;

namespace RunTests.Engine.Suites;

/// <summary>Where the numbered files come from. Nothing is read before it is asked for.</summary>
internal abstract class Suite
{
    private readonly Lazy<(Dialect Dialect, bool Guessed)> _dialect;
    private readonly Lazy<int[]> _numbers;

    protected Suite(string sourceName, Dialect? dialect)
    {
        SourceName = sourceName;
        _numbers = new(() => [.. ListNumbers().Order()]);
        _dialect = new(() => (dialect ?? DeclaredDialect()) is { } known
            ? (known, false)
            : (DialectGuess.ForSuite(Numbers.Count, Sample), true));
    }

    /// <summary>The suite's source folder as the user wrote it: <c>%SRCDIR</c>.</summary>
    public string SourceName { get; }

    /// <summary>The folder of the files; null for the bundled suite.</summary>
    public abstract string? Folder { get; }

    /// <summary>The folder that the runner must not write into, if there is one.</summary>
    public virtual string? GuardedFolder => Folder;

    public virtual string Description => Folder ?? "bundled";

    public Dialect Dialect => _dialect.Value.Dialect;

    public IReadOnlyList<int> Numbers => _numbers.Value;

    public abstract bool Contains(int number);

    public abstract string PathOf(int number);

    /// <exception cref="TestFormatException">The file cannot be read as text.</exception>
    public abstract TestFile Read(int number);

    /// <summary>The <c>DISABLED</c> file, if there is one.</summary>
    public virtual TestFile? ReadDisabled() => null;

    public virtual Dialect DialectOf(TestFile file) =>
        _dialect.Value.Guessed ? DialectGuess.ForFile(file.Text, Dialect) : Dialect;

    /// <summary>The part of a joined suite that a test comes from.</summary>
    public virtual Suite LayerOf(int number) => this;

    /// <summary>A word of the command line, with a file's path turned into its test's number.</summary>
    public virtual string Resolve(string word) => word;

    /// <summary>The word that selects a test on the command line.</summary>
    public string WordFor(int number, string variant) =>
        $"{(LayerOf(number) is NamedFile file ? file.Description : number)}{(variant.Length > 0 ? ":" : "")}{variant}";

    /// <summary>A warning for each file that holds a test and is not run, because of its name.</summary>
    public virtual IEnumerable<string> Strays() => [];

    protected abstract IEnumerable<int> ListNumbers();

    protected abstract Dialect? DeclaredDialect();

    /// <summary>
    /// Only the plain spelling counts, so that <c>test7.orig</c> and <c>test007</c> are not second copies of test 7.
    /// </summary>
    public static int? NumberIn(ReadOnlySpan<char> name) =>
        name is ['t', 'e', 's', 't', .. var digits] && digits is "0" or [not '0', ..]
            && !digits.ContainsAnyExceptInRange('0', '9')
            && int.TryParse(digits, out var number) ? number : null;

    /// <summary>Spread over the whole suite, so that the guess does not depend on the selection.</summary>
    private IEnumerable<string> Sample(int most)
    {
        var step = (Numbers.Count / most) + 1;
        for (var index = 0; index < Numbers.Count; index += step)
        {
            string text;
            try
            {
                text = Read(Numbers[index]).Text;
            }
            catch (TestFormatException)
            {
                // If the file is selected, it fails as a test.
                continue;
            }
            yield return text;
        }
    }
}
