using System.Numerics;

namespace RadarClutter.Tests;

public class DeviceSampleTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 37)]
    [InlineData(3, 5)]
    [InlineData(16, 64)]
    [InlineData(7, 203)]
    public void Every_type_and_order_puts_each_sample_in_its_cell_and_channel(int channels, int cells)
    {
        var iq = Noise(channels * cells);
        (iq[0], iq[^1]) = (short.MinValue, short.MaxValue);
        var singles = Array.ConvertAll(iq, value => (float)value);
        var complex = iq.Chunk(2).Select(pair => new Complex(pair[0], pair[1])).ToArray();
        var buffer = new RangeProfileBuffer(channels, cells, firstCell: 10);

        foreach (var order in Enum.GetValues<SampleOrder>())
        {
            void Check(RangeProfile profile)
            {
                Assert.Equal((channels, new CellRange(10, 10 + cells)), (profile.Channels, profile.Cells));
                for (var index = 0; index < complex.Length; index++)
                {
                    var (cell, channel) = order == SampleOrder.ChannelFastest ? (index / channels, index % channels) : (index % cells, index / cells);
                    Assert.Equal(complex[index], profile.Snapshot(10 + cell)[channel]);
                }

                buffer.Load(new short[iq.Length], order);
            }

            Check(RangeProfile.FromSamples(iq, channels, order, 10));
            Check(RangeProfile.FromSamples(singles, channels, order, 10));
            Check(RangeProfile.FromSamples(complex, channels, order, 10));
            Check(buffer.Load(iq, order));
            Check(buffer.Load(singles, order));
            Check(buffer.Load(complex, order));
        }
    }

    [Fact]
    public void A_load_allocates_no_samples()
    {
        var (buffer, iq) = (new RangeProfileBuffer(16, 1000), Noise(16 * 1000));
        buffer.Load(iq, SampleOrder.RangeFastest);

        var before = GC.GetAllocatedBytesForCurrentThread();
        buffer.Load(iq, SampleOrder.RangeFastest);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 256);
    }

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Model1)]
    [InlineData(Method.Model2)]
    public void The_next_load_ends_a_profile_and_leaves_its_results_as_they_were(Method method)
    {
        var (buffer, iq, classifier) = (new RangeProfileBuffer(4, 100), Noise(400), new WindowClassifier(new() { Method = method, GuardPerSide = 2 }));
        var expected = classifier.Classify(RangeProfile.FromSamples(iq, 4, SampleOrder.RangeFastest), new(50, 58)).Regions[0];
        var profile = buffer.Load(iq, SampleOrder.RangeFastest);
        var result = classifier.Classify(profile, new(50, 58));

        buffer.Load(new short[800], SampleOrder.RangeFastest);

        Assert.Equal(expected.PowerDb, result.Regions[0].PowerDb);
        Assert.Equal(expected.Covariance(), result.Regions[0].Covariance());
        Assert.Contains("later look", Assert.Throws<InvalidOperationException>(() => classifier.Classify(profile, new(50, 58))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_look_of_the_wrong_size_is_refused_and_spares_the_last_one()
    {
        var buffer = new RangeProfileBuffer(2, 3);
        var profile = buffer.Load(Noise(6), SampleOrder.ChannelFastest);

        Assert.Contains("takes 12", Assert.Throws<ArgumentException>(() => buffer.Load(Noise(5), SampleOrder.ChannelFastest)).Message, StringComparison.Ordinal);
        Assert.Equal(6, profile.ToArray().Length);
        Assert.Throws<ArgumentException>(() => RangeProfile.FromSamples(new short[13], 2, SampleOrder.RangeFastest));
        Assert.Throws<ArgumentException>(() => RangeProfile.FromSamples(new float[10], 2, SampleOrder.RangeFastest));
        Assert.Throws<ArgumentOutOfRangeException>(() => RangeProfile.FromSamples(new short[12], 2, (SampleOrder)2));
        Assert.Throws<ArgumentOutOfRangeException>(() => new RangeProfileBuffer(0, 3));
        Assert.Throws<ArgumentOutOfRangeException>(() => new RangeProfileBuffer(1 << 16, 1 << 16));
    }

    private static short[] Noise(int samples)
    {
        var random = new Random(samples);
        return [.. Enumerable.Range(0, 2 * samples).Select(_ => (short)random.Next(-3000, 3000))];
    }
}
