using System.IO.Hashing;
using System.Text;

namespace ArzCoSim.Studies;

/// <summary>Tells whether an input has changed. It is no SHA, for which .NET loads an OpenSSL that a system may lack.</summary>
internal static class Digest
{
    public static string OfText(string text) => Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(text)));

    public static string OfFile(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var hash = new XxHash128();
        hash.Append(file);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
