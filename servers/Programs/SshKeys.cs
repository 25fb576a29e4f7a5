using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using RunTests.Format.Dialects;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Programs;

/// <summary>
/// Tells tests about the key that the sshd profile made. It is both the host's and the client's, since making one is
/// slow.
/// </summary>
internal static class SshKeys
{
    public static string[] Variables { get; } = ["SSHSRVMD5", "SSHSRVSHA256", "SSHKEYALGO", "SSHKEY"];

    /// <summary>RSA, which every SSH library takes, unless curl's own variable asks for another.</summary>
    public static ProgramSettings Settings(RunContext run)
    {
        var asked = run.Environment.GetValueOrDefault("CURL_TEST_SSH_KEYALGO");
        var (type, bits) = asked is "ecdsa" or "ed25519" ? (asked, "256") : ("rsa", "2048");
        return new() { Variables = new Dictionary<string, string> { ["KEYTYPE"] = type, ["KEYSIZE"] = bits } };
    }

    [SuppressMessage("Security", "CA5351", Justification = "curl's --hostpubmd5 takes an MD5 fingerprint.")]
    public static ProgramServer Describe(ProgramServer sshd)
    {
        var key = Path.Join(sshd.Folder, "key");
        var fields = File.ReadAllText($"{key}.pub").Split(' ');
        var blob = Convert.FromBase64String(fields[1]);
        sshd.Add(new()
        {
            ["SSHSRVMD5"] = Convert.ToHexStringLower(MD5.HashData(blob)),
            ["SSHSRVSHA256"] = Convert.ToBase64String(SHA256.HashData(blob)).TrimEnd('='),
            ["SSHKEYALGO"] = fields[0],
            ["SSHKEY"] = key,
        });
        return sshd;
    }

    /// <summary>
    /// Copies the key to where curl's tests name it: the working folder while they spell out <c>log/</c>, and later
    /// <c>%LOGDIR/server</c>.
    /// </summary>
    public static string[] Furnish(string key, Workspace workspace, Dialect dialect)
    {
        var folder = dialect.LiteralLogFolder
            ? workspace.WorkingDirectory
            : Directory.CreateDirectory(workspace.LogFile("server")).FullName;
        return [Copy("client", ""), Copy("client", ".pub"), Copy("host", ".pub")];

        string Copy(string owner, string extension)
        {
            // Another runner may have left a key here, or this may be a link to one.
            var copy = Path.Join(folder, $"curl_{owner}_key{extension}");
            File.Delete(copy);
            File.Copy(key + extension, copy);
            return copy;
        }
    }
}
