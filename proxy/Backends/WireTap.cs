using System.Buffers;
using RunTests.Proxy.Traffic;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Backends;

/// <summary>
/// Leads a connection's bytes to a test's account. Whose a request is shows only once its head is in.
/// </summary>
internal sealed class WireTap(string actor)
{
    private const int MostPending = 256 * 1024;

    private readonly Lock _lock = new();
    private readonly ArrayBufferWriter<byte> _pending = new();
    private Stage? _stage;
    private bool _isAttached;

    public string Actor => actor;

    /// <summary>The protocol writes its own account, since its bytes are not for reading.</summary>
    public bool IsMuted { get; set; }

    /// <summary>What is pending, and all until <see cref="Detach"/>, belongs to this exchange, or to none.</summary>
    public void Attach(Stage? stage)
    {
        lock (_lock)
        {
            (_stage, _isAttached) = (stage, true);
            if (_pending.WrittenCount > 0 && !IsMuted)
            {
                stage?.Log(actor, WireDirection.Received, _pending.WrittenSpan);
            }
            _pending.ResetWrittenCount();
        }
    }

    public void Detach()
    {
        lock (_lock)
        {
            _isAttached = false;
        }
    }

    public void Observe(WireDirection direction, ReadOnlySpan<byte> bytes)
    {
        lock (_lock)
        {
            _stage?.Backends.CountBytes(bytes.Length);
            if (direction == WireDirection.Received && !_isAttached)
            {
                _pending.Write(bytes[..Math.Clamp(MostPending - _pending.WrittenCount, 0, bytes.Length)]);
            }
            else if ((direction == WireDirection.Note || !IsMuted)
                && (_isAttached || _stage?.Ended.IsCancellationRequested == false))
            {
                _stage?.Log(actor, direction, bytes);
            }
        }
    }
}
