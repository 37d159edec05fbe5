using System.Numerics;

namespace RadarClutter.Cli;

/// <summary>
/// Classifies a tiny window on a second processor while the first parses the call and opens the file. The runtime takes about
/// as long to load and compile the vector kernels as to do all that, so one window is answered in much less time.
/// </summary>
internal static class WarmUp
{
    public static void Begin()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(Run) { IsBackground = true }.Start();
        }
    }

    private static void Run()
    {
        const int Channels = 9;
        var samples = new Complex[Channels * 40];
        var random = new Random(0);
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = new(random.NextDouble(), random.NextDouble());
        }

        _ = new WindowClassifier(new() { Method = Method.Model2 }).Classify(new RangeProfile(samples, Channels), new(16, 24)).Regions;
    }
}
