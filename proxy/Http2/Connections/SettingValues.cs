using System.Collections.Immutable;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Hpack;

namespace RunTests.Proxy.Http2.Connections;

/// <summary>One side's settings at one moment.</summary>
internal sealed class SettingValues(ImmutableDictionary<SettingId, uint> stated)
{
    public static SettingValues Initial { get; } = new([]);

    public long this[SettingId id] => stated.TryGetValue(id, out var value) ? value : id switch
    {
        SettingId.HeaderTableSize => FieldTable.UsualSize,
        SettingId.EnablePush => 1,
        SettingId.InitialWindowSize => Window.InitialSize,
        SettingId.MaxFrameSize => Frame.UsualSize,
        SettingId.EnableConnectProtocol => 0,
        _ => uint.MaxValue,
    };

    public SettingValues With(Frame frame) =>
        new(frame.Settings().Aggregate(stated, (values, setting) => values.SetItem(setting.Id, setting.Value)));
}

/// <summary>The settings that we sent. Until the peer acknowledges a change, it may act on either value.</summary>
internal sealed class OwnSettings
{
    // The first is acknowledged, and the others are on their way.
    private readonly List<SettingValues> _history = [SettingValues.Initial];

    public bool AreAcknowledged => _history.Count == 1;

    public SettingValues Latest => _history[^1];

    public long MostGenerous(SettingId id) => _history.Max(values => values[id]);

    public void Sent(Frame frame) => _history.Add(Latest.With(frame));

    public void Acknowledged()
    {
        if (!AreAcknowledged)
        {
            _history.RemoveAt(0);
        }
    }
}
