// Finds the movers in a stream of int16 frames from an FMCW sensor, in metres, metres a second and degrees.
// Given a file name, it saves the last frame's clutter map there.
using System.Diagnostics;
using LiveRadar;
using RadarClutter;
using RadarClutter.Formats;

var device = new SimulatedDevice();

// Made once, and kept for the whole stream.
var detector = new FrameDetector(
    SimulatedDevice.Pulses,
    SimulatedDevice.Radar.Antennas.Count,
    SimulatedDevice.Samples,
    new() { Compression = RangeCompression.Fft(), Radar = SimulatedDevice.Radar, Moving = true });
var warned = new HashSet<string>();
ClutterMap? map = null;

Console.WriteLine("frame  range, m  range rate, m/s  degrees  SINR, dB");
var times = new double[20];
for (var frame = 0; frame < times.Length; frame++)
{
    ReadOnlySpan<short> iq = device.Read();
    var start = Stopwatch.GetTimestamp();

    DetectionResult found = detector.Detect(iq);

    times[frame] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    map = found.Map;
    foreach (var target in found.Targets)
    {
        Console.WriteLine($"{frame,5} {target.RangeMetres,9:F1} {target.RangeRateMetresPerSecond,16:F1} {target.AngleDegrees,8:F0} {target.SinrDb,9:F1}");
    }

    // The library prints nothing by itself.
    foreach (var warning in found.Warnings.Where(warned.Add))
    {
        Console.Error.WriteLine($"Warning: {warning}");
    }
}

Console.WriteLine($"The median frame took {times.Order().ElementAt(times.Length / 2):F1} ms.");
if (args is [var path] && map is not null)
{
    MapFile.Save(path, map);
}
