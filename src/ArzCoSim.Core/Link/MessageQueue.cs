using System.Diagnostics.CodeAnalysis;

namespace ArzCoSim.Link;

/// <summary>Messages under way. They come out by the time they are due, and in the order sent within one time.</summary>
internal sealed class MessageQueue<T>
{
    private readonly PriorityQueue<T, Ticket> queue = new();
    private long sent;

    public int Count => queue.Count;

    public long NextDueMs => queue.TryPeek(out _, out Ticket ticket) ? ticket.DueMs : long.MaxValue;

    public void Add(T message, long dueMs) => queue.Enqueue(message, new Ticket(dueMs, sent++));

    public bool TryTake(long nowMs, [MaybeNullWhen(false)] out T message)
    {
        message = default;
        return NextDueMs <= nowMs && queue.TryDequeue(out message, out _);
    }

    private readonly record struct Ticket(long DueMs, long Number) : IComparable<Ticket>
    {
        public int CompareTo(Ticket other) =>
            DueMs != other.DueMs ? DueMs.CompareTo(other.DueMs) : Number.CompareTo(other.Number);
    }
}
