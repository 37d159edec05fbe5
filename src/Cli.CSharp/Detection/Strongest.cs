namespace RadarClutter.Cli;

/// <summary>Keeps the strongest few of any number of items.</summary>
internal sealed class Strongest<T>(int most)
{
    private readonly PriorityQueue<T, double> kept = new();

    /// <summary>In no order.</summary>
    public IEnumerable<T> Items => kept.UnorderedItems.Select(item => item.Element);

    public void Add(T item, double strength)
    {
        kept.Enqueue(item, strength);
        if (kept.Count > most)
        {
            kept.Dequeue();
        }
    }
}
