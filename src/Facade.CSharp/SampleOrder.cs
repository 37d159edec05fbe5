namespace RadarClutter;

/// <summary>How the samples of one look lie in a device's buffer.</summary>
public enum SampleOrder
{
    /// <summary>All the channels of one cell, then those of the next.</summary>
    ChannelFastest,

    /// <summary>All the cells of one channel, then those of the next: a pulse at a time.</summary>
    RangeFastest,
}

internal static class CoreSampleOrder
{
    public static Core.SampleOrder ToCore(this SampleOrder order) => order switch
    {
        SampleOrder.ChannelFastest => Core.SampleOrder.ChannelFastest,
        SampleOrder.RangeFastest => Core.SampleOrder.RangeFastest,
        _ => throw CoreResult.Undefined(order),
    };
}
