using System.Globalization;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Http2.Scripting;

/// <summary>
/// A frame as a step or a check writes it: a type, flags, words of the form <c>name=value</c>, and data last.
/// </summary>
internal sealed class FrameSpec
{
    private readonly Dictionary<string, string> _values = [];
    private readonly Words _words;

    /// <param name="allowed">The words beside flags and settings. One that takes a value ends in <c>=</c>.</param>
    public FrameSpec(FrameType type, Words words, IEnumerable<string> allowed)
    {
        (Type, _words) = (type, words);
        var flags = Vocabulary.FlagsOf(type);
        var settings = type == FrameType.Settings ? Vocabulary.Settings.Names.Select(name => $"{name}=") : [];
        string[] choices = [.. flags.Select(flag => flag.Name), .. settings, .. allowed];
        while (!words.AtEnd)
        {
            var word = words.Next("a part of the frame");
            var (name, value) = word.IndexOf('=') is > 0 and var at ? (word[..(at + 1)], word[(at + 1)..]) : (word, "");
            if (type == FrameType.Settings && (settings.Contains(name) || (name.StartsWith("0x") && value.Length > 0)))
            {
                var id = Vocabulary.Settings.Find(name[..^1]) ?? ToNumber(name[..^1], ushort.MaxValue, words);
                Settings.Add(new((SettingId)id, ToNumber(value, uint.MaxValue, words)));
                continue;
            }
            if (!choices.Contains(name))
            {
                throw words.Error(
                    $"\"{word}\" is not a part of this frame", $"use any of: {string.Join(", ", choices)}");
            }
            if (!_values.TryAdd(name, value))
            {
                throw words.Error($"\"{name}\" is given twice", "remove one");
            }
            Flags |= Array.Find(flags, flag => flag.Name == name).Bit;
            Data = name is "data" or "payload" ? Payload.Read(words) : Data;
        }
    }

    public FrameType Type { get; }

    /// <summary>Those that are given by name.</summary>
    public FrameBits Flags { get; }

    public List<Setting> Settings { get; } = [];

    /// <summary>What follows <c>data</c> or <c>payload</c>.</summary>
    public Payload? Data { get; }

    public ErrorCode? Code => Text("code=") is { } name ? ToCode(name, _words) : null;

    /// <summary>A name from RFC 9113 6, or a number.</summary>
    public static FrameType ReadType(Words words) => (FrameType)(char.IsAsciiDigit(words.Peek.FirstOrDefault())
        ? ToNumber(words.Next("the type"), byte.MaxValue, words)
        : Vocabulary.Types.Find(words.OneOf("a type of frame", [.. Vocabulary.Types.Names]))!.Value);

    public static ErrorCode ToCode(string name, Words words) => (ErrorCode)(Vocabulary.Errors.Find(name)
        ?? (char.IsAsciiDigit(name.FirstOrDefault())
            ? ToNumber(name, uint.MaxValue, words)
            : throw words.Error(
                $"\"{name}\" is not an error code", $"use one of: {string.Join(", ", Vocabulary.Errors.Names)}")));

    public bool Has(string word) => _values.ContainsKey(word);

    public string? Text(string name) => _values.GetValueOrDefault(name);

    public int? Number(string name, int most = int.MaxValue) =>
        Text(name) is { } text ? (int)ToNumber(text, (uint)most, _words) : null;

    private static uint ToNumber(string text, uint most, Words words) =>
        (text.StartsWith("0x")
            ? uint.TryParse(text[2..], NumberStyles.AllowHexSpecifier, null, out var number)
            : uint.TryParse(text, NumberStyles.None, null, out number)) && number <= most
            ? number
            : throw words.Error(
                $"\"{text}\" is not a number that fits here", $"give one from 0 to {most}, in decimal or after 0x");
}
