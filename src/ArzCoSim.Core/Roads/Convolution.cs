using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ArzCoSim.Roads;

/// <summary>The vector loop behind the estimator's smoothing and the law's kernels.</summary>
internal static class Convolution
{
    /// <summary>sum[i] += Σ_j taps[j] · source[i + j].</summary>
    /// <remarks>Multiplies and adds apart, in tap order, so that the vector width never changes a result.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Accumulate(ReadOnlySpan<double> source, ReadOnlySpan<double> taps, Span<double> sum)
    {
        // This check covers every unchecked load below.
        ArgumentOutOfRangeException.ThrowIfLessThan(source.Length, sum.Length + taps.Length - 1);
        ref double from = ref MemoryMarshal.GetReference(source);
        ref double to = ref MemoryMarshal.GetReference(sum);
        nuint width = (nuint)Vector<double>.Count,
            i = 0;
        for (; i + (4 * width) <= (nuint)sum.Length; i += 4 * width)
        {
            Vector<double> a = Vector.LoadUnsafe(ref to, i),
                b = Vector.LoadUnsafe(ref to, i + width);
            Vector<double> c = Vector.LoadUnsafe(ref to, i + (2 * width)),
                d = Vector.LoadUnsafe(ref to, i + (3 * width));
            for (int j = 0; j < taps.Length; j++)
            {
                var tap = new Vector<double>(taps[j]);
                nuint at = i + (nuint)j;
                a += tap * Vector.LoadUnsafe(ref from, at);
                b += tap * Vector.LoadUnsafe(ref from, at + width);
                c += tap * Vector.LoadUnsafe(ref from, at + (2 * width));
                d += tap * Vector.LoadUnsafe(ref from, at + (3 * width));
            }

            a.StoreUnsafe(ref to, i);
            b.StoreUnsafe(ref to, i + width);
            c.StoreUnsafe(ref to, i + (2 * width));
            d.StoreUnsafe(ref to, i + (3 * width));
        }

        for (int rest = (int)i; rest < sum.Length; rest++)
        {
            double total = sum[rest];
            for (int j = 0; j < taps.Length; j++)
            {
                total += taps[j] * source[rest + j];
            }

            sum[rest] = total;
        }
    }

    /// <summary>Copies a ring's field, starting at any node and going round as often as the copy is long.</summary>
    public static void Unroll(ReadOnlySpan<double> ring, int first, Span<double> copy)
    {
        int at = ((first % ring.Length) + ring.Length) % ring.Length;
        while (!copy.IsEmpty)
        {
            int count = Math.Min(ring.Length - at, copy.Length);
            ring.Slice(at, count).CopyTo(copy);
            copy = copy[count..];
            at = 0;
        }
    }
}
