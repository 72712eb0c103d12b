using CsCheck;

namespace ArzCoSim.Testing;

internal static class Property
{
    /// <summary>Checks a property on values from one fixed stream. CsCheck's own seed fixes only the first value.</summary>
    public static void Holds<T>(this Gen<T> values, Action<T> check, int count = 500)
    {
        var random = new PCG(1, 20_210_718);
        for (int i = 0; i < count; i++)
        {
            T value = values.Generate(random, null, out _);
            if (Record.Exception(() => check(value)) is { } failure)
            {
                Assert.Fail($"case {i}, {Check.Print(value)}: {failure}");
            }
        }
    }

    /// <summary>Text put together from pieces that mean something to a parser, which reaches deeper than random bytes.</summary>
    public static Gen<string> TextFrom(params string[] pieces) =>
        Gen.Frequency(
                (20, Gen.Int[0, pieces.Length - 1].Select(i => pieces[i])),
                (1, Gen.Char['\0', '\ud7ff'].Select(c => $"{c}"))
            )
            .Array[0, 24]
            .Select(parts => string.Concat(parts));

    /// <summary>The work gives a value or the one kind of error, and allocates little.</summary>
    public static void EndsWell<TError>(Action work)
        where TError : Exception
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        if (Record.Exception(work) is { } error)
        {
            Assert.True(error is TError, error.ToString());
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
    }
}
