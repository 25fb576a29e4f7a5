using RunTests.Servers.PingPong;

namespace RunTests.Servers.Ftp;

/// <summary>Listings that tests expect without supplying them.</summary>
internal static class StockListings
{
    /// <summary>What NLST sends.</summary>
    public static string Names => Lines.Join("file", "with space", "fake", "..", " ..", "funny", "README");

    /// <summary>What LIST sends in a dialect with stock listings.</summary>
    public static string Long => Lines.Join(
        "total 20",
        Row("drwxr-xr-x", 8, 98, 98, 512, "Oct 22 13:06", "."),
        Row("drwxr-xr-x", 8, 98, 98, 512, "Oct 22 13:06", ".."),
        Row("drwxr-xr-x", 2, 98, 98, 512, "May  2  1996", ".NeXT"),
        Row("-r--r--r--", 1, 0, 1, 35, "Jul 16  1996", "README"),
        Row("lrwxrwxrwx", 1, 0, 1, 7, "Dec  9  1999", "bin -> usr/bin"),
        Row("dr-xr-xr-x", 2, 0, 1, 512, "Oct  1  1997", "dev"),
        Row("drwxrwxrwx", 2, 98, 98, 512, "May 29 16:04", "download.html"),
        Row("dr-xr-xr-x", 2, 0, 1, 512, "Nov 30  1995", "etc"),
        Row("drwxrwxrwx", 2, 98, 1, 512, "Oct 30 14:33", "pub"),
        Row("dr-xr-xr-x", 5, 0, 1, 512, "Oct  1  1997", "usr"));

    private static string Row(string mode, int links, int user, int group, int size, string time, string name) =>
        $"{mode} {links,3} {user,-8} {group,-8} {size,7} {time} {name}";
}
