using System.Text;
using System.Text.RegularExpressions;

namespace RunTests.Format.LineEdits;

/// <summary>
/// Rewrites one Perl pattern in .NET's syntax, with every modifier resolved so that no option is needed.
/// </summary>
internal sealed partial class PatternTranslator(string pattern, PatternModifiers modifiers)
{
    private const int MaxNesting = 100;
    private const string Word = "[0-9A-Z_a-z]";
    private const string LineBreak = @"(?>\r\n|[\n-\r\x85])";

    private readonly PerlText _text = new(pattern);

    // .NET numbers named groups after the others, so names are resolved here and every group is left unnamed.
    private readonly Dictionary<string, int> _groupNames = [];
    private PatternModifiers _modifiers = modifiers;
    private int _groups;
    private int _highestReference;
    private int _lastOptionalGroup;
    private int _depth;

    /// <summary>What was read last may match without taking a byte.</summary>
    private bool _mayBeEmpty;

    public static PatternModifiers ModifierFor(char flag) => flag switch
    {
        'i' => PatternModifiers.IgnoreCase,
        'm' => PatternModifiers.Multiline,
        's' => PatternModifiers.DotMatchesNewline,
        'x' => PatternModifiers.Extended,
        'n' => PatternModifiers.NoCapture,
        _ => PatternModifiers.None,
    };

    public string Translate()
    {
        var translated = ReadAlternatives();
        if (!_text.AtEnd)
        {
            throw new LineEditException("a ) has no ( before it");
        }

        return _highestReference <= _groups
            ? translated
            : throw new LineEditException($"there is no group {_highestReference}");
    }

    private bool Has(PatternModifiers modifier) => (_modifiers & modifier) != 0;

    private string ReadAlternatives()
    {
        var output = new StringBuilder();
        var (earlierMayBeEmpty, mayBeEmpty) = (false, true);
        for (SkipComments(); !_text.AtEnd && _text.Peek != ')'; SkipComments())
        {
            if (_text.Take("|"))
            {
                output.Append('|');
                (earlierMayBeEmpty, mayBeEmpty) = (earlierMayBeEmpty || mayBeEmpty, true);
            }
            else if (_text.Take(ModifierSwitch()) is { } change)
            {
                ChangeModifiers(change);
            }
            else
            {
                _mayBeEmpty = false;
                var groupsBefore = _groups;
                output.Append(ReadQuantifier(ReadAtom(), groupsBefore));
                mayBeEmpty &= _mayBeEmpty;
            }
        }

        _mayBeEmpty = earlierMayBeEmpty || mayBeEmpty;
        return output.ToString();
    }

    private void SkipComments() => _text.Take(Has(PatternModifiers.Extended) ? ExtendedComments() : Comments());

    private string ReadQuantifier(string atom, int groupsBefore)
    {
        SkipComments();
        if (_text.Take(Quantifier()) is not { } quantifier)
        {
            return atom;
        }

        // Perl and .NET differ over a round that takes nothing, cannot be given back, or skips a group that had
        // matched.
        var loops = quantifier.Value != "?";
        if ((loops && (_mayBeEmpty || _lastOptionalGroup > groupsBefore))
            || (atom.Contains("(?>", StringComparison.Ordinal) && atom != LineBreak))
        {
            throw new NeedsPerlException();
        }

        var optional = quantifier.Value.TrimStart('{', '0') is "*" or "?" or [',' or '}', ..];
        _mayBeEmpty |= optional;
        _lastOptionalGroup = optional && _groups > groupsBefore ? _groups : _lastOptionalGroup;
        SkipComments();
        var repeated = $"(?:{atom}){quantifier.Value}";
        repeated = _text.Take("+") ? $"(?>{repeated})" : _text.Take("?") ? repeated + "?" : repeated;
        return _text.Take(Quantifier()) is null
            ? repeated
            : throw new LineEditException("one quantifier follows another");
    }

    private string ReadAtom() => _text.Next() switch
    {
        '(' => ReadGroup(),
        '[' => BracketClass.Read(_text, Has(PatternModifiers.IgnoreCase)).ToPattern(),
        '\\' => ReadEscape(),
        '.' => Has(PatternModifiers.DotMatchesNewline) ? "(?s:.)" : ".",
        '^' => MayBeEmpty(Has(PatternModifiers.Multiline) ? @"(?:\A|(?<=\n)(?!\z))" : @"\A"),
        '$' => MayBeEmpty(Has(PatternModifiers.Multiline) ? "(?m:$)" : @"\Z"),
        ('*' or '+' or '?') and var sign => throw new LineEditException($"the quantifier {sign} follows nothing"),
        '{' when _text.Take(LooseQuantifier()) is not null => throw new NeedsPerlException(),
        var literal => Literal(literal),
    };

    private string MayBeEmpty(string atom)
    {
        _mayBeEmpty = true;
        return atom;
    }

    private string Literal(char c) => Has(PatternModifiers.IgnoreCase) && char.IsAsciiLetter(c)
        ? $"[{char.ToUpperInvariant(c)}{char.ToLowerInvariant(c)}]"
        : Regex.Escape(c.ToString());

    private string ReadGroup()
    {
        if (++_depth > MaxNesting)
        {
            throw new NeedsPerlException();
        }

        var outer = _modifiers;
        var opening = ReadGroupOpening();
        var groupsBefore = _groups;
        var group = opening + ReadAlternatives() + ")";
        if (opening[^1] is '=' or '!')
        {
            // Perl keeps what a failed assertion captured, and has its own idea of one that may be empty.
            _mayBeEmpty = _groups > groupsBefore || (_mayBeEmpty && opening[^1] == '=')
                ? throw new NeedsPerlException()
                : true;
        }

        _modifiers = outer;
        _depth--;
        return _text.Take(")") ? group : throw new LineEditException("a ( is not closed");
    }

    private string ReadGroupOpening()
    {
        if (_text.Take(AssertionOpening()) is { } assertion)
        {
            return "(" + assertion.Value;
        }

        if (_text.Take(ModifierOpening()) is { } change)
        {
            ChangeModifiers(change);
            return "(?:";
        }

        if (_text.Take(NamedOpening()) is { } named)
        {
            return _groupNames.TryAdd(named.Groups["name"].Value, ++_groups) ? "(" : throw new NeedsPerlException();
        }

        if (_text.Peek is '?' or '*')
        {
            throw new NeedsPerlException();
        }

        _groups += Has(PatternModifiers.NoCapture) ? 0 : 1;
        return Has(PatternModifiers.NoCapture) ? "(?:" : "(";
    }

    private void ChangeModifiers(Match change)
    {
        if (change.ValueSpan.Count('x') > 1)
        {
            throw new NeedsPerlException();
        }

        var turningOff = false;
        foreach (var flag in change.Value)
        {
            turningOff |= flag == '-';
            _modifiers = flag == '^' ? PatternModifiers.None
                : turningOff ? _modifiers & ~ModifierFor(flag)
                : _modifiers | ModifierFor(flag);
        }
    }

    private string ReadEscape()
    {
        if (_text.Take(Reference()) is { } reference)
        {
            return MayBeEmpty(TranslateReference(reference));
        }

        if (_text.Take(NamedEscape()) is { } escape)
        {
            _mayBeEmpty = escape.Value[0] is 'A' or 'z' or 'Z' or 'b' or 'B';
            return TranslateNamedEscape(escape.Value[0]);
        }

        // Whether \12 is a reference or an octal byte depends on how many groups there are.
        return _text.Peek is >= '1' and <= '9' && _groups >= 10
            ? throw new NeedsPerlException()
            : Literal(_text.ReadByteEscape());
    }

    private static string TranslateNamedEscape(char letter) => letter switch
    {
        'A' or 'z' or 'Z' => $@"\{letter}",
        'b' => $"(?:(?<={Word})(?!{Word})|(?<!{Word})(?={Word}))",
        'B' => $"(?:(?<={Word})(?={Word})|(?<!{Word})(?!{Word}))",
        'N' => ".",
        'R' => LineBreak,
        _ => ByteSet.ForEscape(letter)!.ToPattern(),
    };

    private string TranslateReference(Match reference)
    {
        var number = reference.Groups["number"].Success
            ? int.Parse(reference.Groups["number"].ValueSpan)
            : _groupNames.GetValueOrDefault(reference.Groups["name"].Value);

        // .NET would fold the case of bytes above 127 too.
        if (number == 0 || Has(PatternModifiers.IgnoreCase))
        {
            throw new NeedsPerlException();
        }

        _highestReference = Math.Max(_highestReference, number);
        return $@"\k<{number}>";
    }

    [GeneratedRegex(@"\G(?:\(\?#[^)]*\))*")]
    private static partial Regex Comments();

    [GeneratedRegex(@"\G(?:\(\?#[^)]*\)|[\t-\r \x85]|#.*)*")]
    private static partial Regex ExtendedComments();

    [GeneratedRegex(@"\G(?:[*+?]|\{[0-9]{1,4}(?:,[0-9]{0,4})?\})")]
    private static partial Regex Quantifier();

    /// <summary>Forms such as <c>{,3}</c>, which are text to an older perl and a quantifier to a newer one.</summary>
    [GeneratedRegex(@"\G[ \t,]*[0-9][0-9 \t,]*\}")]
    private static partial Regex LooseQuantifier();

    [GeneratedRegex(@"\G\(\?\^?[imsxn]*(?:-[imsxn]*)?\)")]
    private static partial Regex ModifierSwitch();

    [GeneratedRegex(@"\G\?\^?[imsxn]*(?:-[imsxn]*)?:")]
    private static partial Regex ModifierOpening();

    [GeneratedRegex(@"\G\?(?:<?[=!]|>)")]
    private static partial Regex AssertionOpening();

    [GeneratedRegex(@"\G\?(?:P?<(?<name>[A-Za-z_]\w*)>|'(?<name>[A-Za-z_]\w*)')")]
    private static partial Regex NamedOpening();

    [GeneratedRegex(@"\G(?:g?(?<number>[1-9])(?![0-9])|g\{(?<number>[0-9]{1,3})\}|k<(?<name>\w+)>|[gk]\{(?<name>\w+)\})")]
    private static partial Regex Reference();

    [GeneratedRegex(@"\G(?:[AzZRdDwWsShHvV]|[bBN](?!\{))")]
    private static partial Regex NamedEscape();
}
