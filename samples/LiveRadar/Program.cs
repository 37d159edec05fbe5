// Finds targets in a stream of int16 dwells, with a clutter map that learns as they come.
// Given a file name, it saves the map there, and the next run goes on from it.
using System.Diagnostics;
using LiveRadar;
using RadarClutter;
using RadarClutter.Formats;

var mapFile = args.FirstOrDefault();
var device = new SimulatedDevice();

// Made once, and kept for the whole stream.
var buffer = new RangeProfileBuffer(SimulatedDevice.Pulses, SimulatedDevice.Cells);
var detector = new TargetDetector(SteeringBank.FromDopplerBins(SimulatedDevice.Pulses, bins: 16));
var running = File.Exists(mapFile) ? MapFile.LoadRunning(mapFile) : new RunningMap(memory: 50);
var warned = new HashSet<string>();

Console.WriteLine("dwell  cell  Doppler  SINR, dB");
var times = new double[20];
for (var dwell = 0; dwell < times.Length; dwell++)
{
    ReadOnlySpan<short> iq = device.Read();
    var start = Stopwatch.GetTimestamp();

    RangeProfile profile = buffer.Load(iq, SampleOrder.RangeFastest);
    ClutterMap map = running.Add(profile);
    DetectionResult found = detector.Detect(profile, map);

    times[dwell] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    foreach (var target in found.Targets)
    {
        Console.WriteLine($"{dwell,5} {target.PeakCell,5} {target.Frequency,8:F2} {target.SinrDb,9:F1}");
    }

    // The library prints nothing by itself.
    foreach (var warning in map.Warnings.Concat(found.Warnings).Where(warned.Add))
    {
        Console.Error.WriteLine($"Warning: {warning}");
    }
}

Console.WriteLine($"Edges after {running.Looks} dwells: {string.Join(", ", running.Map!.Edges.Select(edge => edge.Cell))}");
Console.WriteLine($"The median dwell took {times.Order().ElementAt(times.Length / 2):F1} ms.");
if (mapFile is not null)
{
    MapFile.SaveRunning(mapFile, running);
}
