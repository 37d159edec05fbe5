/// Seeded SAR images: speckle of unit power, textures, coasts and ships.
module RadarClutter.Core.Tests.ImageScenes

open System
open System.Numerics
open System.Threading
open RadarClutter.Core

/// Speckle whose mean power is given for each row and cell.
let speckle (seed: int) rows cells (power: int -> int -> float) =
    let draws = Draws(int64 seed, 0L)
    Array2D.init rows cells (fun row cell -> draws.NextComplex() * sqrt (power row cell))

let even _ _ = 1.0

/// Land of this many dB beyond a winding coast.
let coastAt row = 250.0 + 20.0 * sin (float row / 30.0)

let coast stepDb row cell =
    if float cell >= coastAt row then
        10.0 ** (stepDb / 10.0)
    else
        1.0

/// A function of a normal field that correlates as exp(−lag / length) in both directions.
let texture (seed: int) size length (level: float -> float) =
    let draws, keep = Draws(int64 seed, 1L), exp (-1.0 / length)
    let field = Array2D.init size size (fun _ _ -> sqrt 2.0 * draws.NextComplex().Real)

    let next before own =
        keep * before + sqrt (1.0 - keep * keep) * own

    for row in 1 .. size - 1 do
        for cell in 0 .. size - 1 do
            field[row, cell] <- next field[row - 1, cell] field[row, cell]

    for row in 0 .. size - 1 do
        for cell in 1 .. size - 1 do
            field[row, cell] <- next field[row, cell - 1] field[row, cell]

    fun row cell -> level field[row, cell]

/// A Hann window on the spectrum in both directions, which keeps the clutter's power and doubles the resolution cell.
let tapered (pixels: Complex[,]) =
    let rows, cells = pixels.GetLength 0, pixels.GetLength 1

    let smooth down across (source: Complex[,]) =
        Array2D.init rows cells (fun row cell ->
            let at step =
                source[(row + rows + step * down) % rows, (cell + cells + step * across) % cells]

            (at -1 + 2.0 * at 0 + at 1) / sqrt 6.0)

    pixels |> smooth 1 0 |> smooth 0 1

/// Adds a point with the sidelobes of an unweighted band, at a place that may lie between pixels.
let plant (pixels: Complex[,]) (row: float, cell: float) db phase =
    let response length (place: float) =
        Array.init length (fun k -> MathNet.Numerics.Trig.Sinc(0.9 * (float k - place)))

    let down, across =
        response (pixels.GetLength 0) row, response (pixels.GetLength 1) cell

    let peak = Complex.FromPolarCoordinates(10.0 ** (db / 20.0), phase)
    Array2D.iteri (fun r c pixel -> pixels[r, c] <- pixel + peak * (down[r] * across[c])) pixels

/// Adds a hull of one scatterer for each pixel of its length, which spread over the 20 dB below this.
let launch (seed: int) pixels (row: float, cell: float) length db =
    let random = Random seed
    let sine, cosine = Math.SinCos(Math.PI * random.NextDouble()).ToTuple()

    for k in 0 .. length - 1 do
        let along, beside = float (k - length / 2), 3.0 * (random.NextDouble() - 0.5)

        let place =
            row + along * sine + beside * cosine, cell + along * cosine - beside * sine

        plant pixels place (db - 20.0 * random.NextDouble()) (Math.Tau * random.NextDouble())

let imageOf (channels: Complex[,] list) =
    let all, cells = Array.ofList channels, channels.Head.GetLength 1

    let samples =
        Array.init (all.Length * all[0].Length) (fun k ->
            all[k % all.Length][k / all.Length / cells, k / all.Length % cells])

    Image.ofSamples cells all.Length (ReadOnlyMemory samples) |> succeed

let search options image =
    ImageDetector.detect CancellationToken.None options image

let detect pixels =
    search ImageMap.defaults (imageOf [ pixels ]) |> succeed

/// The targets whose peak is within some pixels of a place.
let near reach (row, cell) (result: ImageResult) =
    [
        for target in result.Targets do
            if abs (target.Look - row) <= reach && abs (target.PeakCell - cell) <= reach then
                target
    ]
