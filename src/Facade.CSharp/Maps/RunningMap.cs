using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>
/// A clutter map of one set of cells that learns from each new dwell on them. It holds no samples, and its size does not grow. It
/// changes with each look, so use it from one thread at a time; the maps that it gives are immutable.
/// </summary>
public sealed class RunningMap
{
    /// <summary>An empty map.</summary>
    /// <param name="mapper">Auto and its options; by default those of <c>new ClutterMapper()</c>.</param>
    /// <param name="memory">The time constant in looks with which it forgets, and so follows the weather. By default it forgets nothing.</param>
    /// <exception cref="ArgumentOutOfRangeException">The memory is under 1 or over a million, or the method is not Auto.</exception>
    public RunningMap(ClutterMapper? mapper = null, double? memory = null)
        : this(mapper, memory, null)
    {
    }

    internal RunningMap(ClutterMapper? mapper, double? memory, (RunningMemory Kept, ClutterMap Map)? saved)
    {
        Mapper = mapper ?? new();
        var latest = saved is var (kept, map) ? FSharpOption<Tuple<Core.RunningState, Core.ClutterMap>>.Some(new(kept.ToCore(map.Cells.Start), map.Inner)) : null;
        Inner = Core.RunningMapModule.resume(Mapper.Inner, OptionModule.OfNullable(memory), latest).OrThrow();
        Map = saved?.Map;
    }

    /// <summary>The mapper whose options it follows.</summary>
    public ClutterMapper Mapper { get; }

    /// <summary>The time constant in looks with which it forgets, or null if it forgets nothing.</summary>
    public double? Memory => OptionModule.ToNullable(Inner.Memory);

    /// <summary>The number of looks that were added.</summary>
    public long Looks => Inner.Looks;

    /// <summary>The map after the latest look: the edges that all looks show, and that look's objects and estimates. Null before the first.</summary>
    public ClutterMap? Map { get; private set; }

    private Core.RunningMap Inner { get; }

    /// <summary>Adds a look, and gives the map after it. A look that fails or is cancelled leaves the map as it was.</summary>
    /// <exception cref="ArgumentException">A sample is NaN or infinite, all are zero, or the cells or channels differ from the first look's.</exception>
    /// <exception cref="InvalidOperationException">Another thread is adding a look, or saving the map.</exception>
    public ClutterMap Add(RangeProfile profile, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(profile);
        return Inner.Alone(() => Map = new(Inner.AddUntil(cancellationToken, profile.Inner).OrThrow()));
    }

    /// <summary>The map, in a line.</summary>
    public override string ToString() => Inner.ToString();

    /// <summary>The latest map and a copy of the memory that goes with it, or null before the first look.</summary>
    internal (RunningMemory Kept, ClutterMap Map)? Snapshot() => Inner.Alone<(RunningMemory, ClutterMap)?>(() =>
        Inner.State?.Value is { } state ? (new(state.Looks, state.Weight, state.SquaredWeight, [.. state.Weights], [.. state.Means]), Map!) : null);
}

/// <summary>All that a running map remembers besides its latest map, for saving it.</summary>
internal sealed record RunningMemory(long Looks, double Weight, double SquaredWeight, float[] Weights, System.Numerics.Vector4[] Means)
{
    public Core.RunningState ToCore(int firstCell) => new(firstCell, Looks, Weight, SquaredWeight, Weights, Means);
}
