/// An image's map and list on one thread against SciPy's CFAR, and a whole swath's time and memory. See image.py.
module RadarClutter.Benchmarks.Images

open System
open System.Diagnostics
open System.Numerics
open System.Threading
open RadarClutter.Core
open RadarClutter.Benchmarks.Workload

/// Fills rows of a scene of any size: sea, textured land of 10 dB beyond a winding coast, and a ship every 300 pixels.
/// Each row takes its speckle from another place in one long draw.
let private scene (cells: int) : Action<int, int, Memory<Complex>> =
    let random = Random 1

    let normal () =
        MathNet.Numerics.Distributions.Normal.Sample(random, 0.0, sqrt 0.5)

    let speckle =
        Array.init ((1 <<< 20) + cells) (fun _ -> Complex(normal (), normal ()))

    let texture = Array.init ((1 <<< 20) + cells) (fun _ -> 3.0 * exp (0.4 * normal ()))

    Action<_, _, _>(fun first count into ->
        for row in first .. first + count - 1 do
            let line, start = (row - first) * cells, Random(row).Next(1 <<< 20)

            let pixels = into.Span.Slice(line, cells)
            let ground = Random(-1 - row / 4).Next(1 <<< 20)

            let coast = int (float cells * (0.7 + 0.05 * sin (float row / 90.0)))
            speckle.AsSpan(start, cells).CopyTo pixels

            for cell in coast .. cells - 1 do
                pixels[cell] <- pixels[cell] * texture[ground + cell / 4]

            for cell in 150..300 .. (if row % 300 / 5 = 30 then coast - 100 else 0) do
                for part in cell .. cell + 19 do
                    pixels[part] <- pixels[part] * 50.0)

let private detect (image: Image) : ImageResult =
    ImageDetector.detect CancellationToken.None ImageMap.defaults image |> succeed

let private race (rows: int, cells: int) : unit =
    let samples = Array.zeroCreate (rows * cells)
    (scene cells).Invoke(0, rows, Memory samples)
    let image = Image.ofSamples cells 1 (ReadOnlyMemory samples) |> succeed
    use scipy = new NumPy("image.py", [ rows; cells ], samples)
    let times = Timing.race 4.0 [ scipy.Time; Timing.timed (fun () -> detect image) ]

    Markdown.row
        [
            $"{rows} x {cells}"
            Timing.show times[0]
            Timing.show times[1]
            Markdown.ratio times[1] times[0]
            $"{1e9 * times[1] / float samples.Length:F0}"
        ]

/// The peak is that of the whole process, so run this table alone.
let private swath () : unit =
    let rows, cells = 13_500, 21_000

    let image, start =
        Image.ofReader rows cells 1 (scene cells) |> succeed, Stopwatch.GetTimestamp()

    let result = detect image
    let seconds = Stopwatch.GetElapsedTime(start).TotalSeconds

    Markdown.header
        [
            "swath"
            "time"
            "ns a pixel"
            "peak memory, MB"
            "areas"
            "targets of 50 pixels or more"
        ]

    Markdown.row
        [
            $"{rows} x {cells}"
            Timing.show seconds
            $"{1e9 * seconds / float rows / float cells:F0}"
            $"{float (Process.GetCurrentProcess().PeakWorkingSet64) / 1e6:F0}"
            string result.Map.Areas.Count
            string (result.Targets |> Seq.filter (fun target -> target.Size >= 50) |> Seq.length)
        ]

let run () : unit =
    swath ()
    Markdown.header [ "image"; "SciPy's CFAR"; "map and list"; "ratio"; "ns a pixel" ]
    List.iter race [ 528, 700; 1536, 1448; 3000, 4000 ]
