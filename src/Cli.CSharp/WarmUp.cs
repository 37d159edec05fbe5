using System.Numerics;

namespace RadarClutter.Cli;

/// <summary>
/// Classifies a tiny window on a second processor while the first parses the call and opens the file. The runtime takes about
/// as long to load and compile the vector kernels as to do all that, so one window is answered in much less time.
/// </summary>
internal static class WarmUp
{
    private const int Channels = 4;

    /// <summary>The method is guessed from the words of the call. A wrong guess only wastes the warm-up.</summary>
    public static void Begin(string[] args)
    {
        if (Environment.ProcessorCount > 1 && args is ["classify" or "map" or "detect", ..])
        {
            var method = Array.IndexOf(args, "model2") >= 0 ? Method.Model2 : Array.IndexOf(args, "model1") >= 0 ? Method.Model1 : Method.Auto;
            new Thread(() => Run(method)) { IsBackground = true }.Start();
        }
    }

    /// <summary>Strong clutter from broadside, so that the window takes the paths that real ones do.</summary>
    private static void Run(Method method)
    {
        var samples = new Complex[Channels * 20];
        var random = new Random(0);
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = new(100 + (i / Channels) + random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        }

        _ = new WindowClassifier(new() { Method = method, TrainingPerSide = 8 }).Classify(new RangeProfile(samples, Channels), new(8, 12)).Regions;
    }
}
