using DiffPlex;
using DiffPlex.Chunkers;
using DiffPlex.Model;

namespace RunTests.Engine.Diffing;

/// <summary>
/// The shortest edit between two lists of lines. Its time grows with their product, so callers bound them.
/// </summary>
internal static class LineChanges
{
    /// <summary>DiffPlex takes whole texts. This joins the lines, and cannot occur in them.</summary>
    private const char Separator = '\uffff';

    public static List<DiffBlock> Between(IEnumerable<string> before, IEnumerable<string> after) =>
    [
        .. Differ.Instance.CreateDiffs(
            string.Join(Separator, before), string.Join(Separator, after), ignoreWhiteSpace: false, ignoreCase: false,
            new CustomFunctionChunker(text => text.Split(Separator))).DiffBlocks,
    ];
}
