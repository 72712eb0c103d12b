using System.Collections;

namespace ArzCoSim;

/// <summary>What a reader of a run's numbers should know, each text once and in the order found.</summary>
internal sealed class Warnings : IEnumerable<string>
{
    private readonly List<string> texts = [];

    public event Action<string>? Added;

    /// <summary>What warnings have in common when they differ only in their numbers.</summary>
    public static string KindOf(string text) => string.Concat(text.Where(char.IsLetter));

    public void Add(string text)
    {
        if (!texts.Contains(text))
        {
            texts.Add(text);
            Added?.Invoke(text);
        }
    }

    public IEnumerator<string> GetEnumerator() => texts.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
