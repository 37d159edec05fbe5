/// What a cell's neighbours say of a level before the cell is seen. paper-derivations/detector.md derives each function.
module RadarClutter.Model.LevelForecast

open System
open MathNet.Numerics
open RadarClutter.Core

/// The logarithm of a level is normal.
[<Struct>]
type Belief =
    {
        /// The mean of the logarithm.
        Mean: float
        /// Its variance, in nepers².
        Variance: float
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// For each cell, the mean error of its neighbours that train, `width` a side beyond the guard cells, times the slope by
/// which such means predict the cells' own errors; and the share of those neighbours that train.
let internal predicted (guard: int) (width: int) (trains: bool[]) (errors: float[]) : float[] * float[] =
    let around =
        Array.init errors.Length (fun k ->
            [
                for other in max 0 (k - guard - width) .. min (errors.Length - 1) (k + guard + width) do
                    if trains[other] && abs (other - k) > guard then
                        errors[other]
            ])

    let means = around |> Array.map (fun own -> List.sum own / float (max 1 own.Length))

    let sum (term: int -> float) =
        Seq.sum (
            seq {
                for k in 0 .. errors.Length - 1 do
                    if trains[k] then
                        term k
            }
        )

    let slope =
        Math.Clamp(
            sum (fun k -> means[k] * errors[k])
            / (1e-300 + sum (fun k -> means[k] * means[k])),
            0.0,
            1.0
        )

    Array.map ((*) slope) means, around |> Array.map (fun own -> float own.Length / float (2 * width))

/// The variance of the logarithm of a level, from powers over their forecasts that are each the mean of so many samples.
/// For a log-normal level, ln E[x] − 2 ln E[√x] is a quarter of that variance, plus a constant of the speckle.
let private variance (samples: float) (ratios: float[]) : float =
    let speckle =
        log samples
        - 2.0
          * (SpecialFunctions.GammaLn(samples + 0.5) - SpecialFunctions.GammaLn samples)

    max
        0.0
        (4.0
         * (log (Array.average ratios) - 2.0 * log (Array.averageBy sqrt ratios) - speckle))

/// Each cell's belief from its surroundings, its belief with the nearest cells too, and the logarithm of its own level less
/// that last forecast. The levels are each the mean of so many samples, and those that train are `worth` independent cells.
let forecast
    (inflation: float)
    (guard: int)
    (worth: float)
    (samples: float)
    (trains: bool[])
    (levels: float[])
    : Belief[] * Belief[] * float[] =
    let trained (values: float[]) =
        [|
            for k in 0 .. values.Length - 1 do
                if trains[k] then
                    values[k]
        |]

    let logs = Array.map log levels

    // Each window corrects the last one's forecast. Where its cells are missing, the last one's variance holds.
    let narrow (cells: float) (wider: Belief[], errors: float[]) =
        let shifts, filled = predicted guard (int (cells * inflation + 0.5)) trains errors
        let left = Array.map2 (-) errors shifts
        let ratios = Array.map exp (trained left)
        let spread = variance samples ratios * (1.0 + 4.0 / worth)

        Array.init logs.Length (fun k ->
            {
                Mean = logs[k] - left[k] + log (Array.average ratios) - 0.5 * spread
                Variance = spread + max 0.0 (wider[k].Variance - spread) * (1.0 - filled[k]) ** 2.0
            }),
        left

    let centre = Array.average (trained logs)

    let trend =
        narrow 32.0 (Array.zeroCreate logs.Length, logs |> Array.map (fun own -> own - centre))
    // Under 1 dB rms there is no texture for narrower windows to follow.
    let within (cells: float) =
        if (fst trend).[0].Variance > 0.05 then narrow cells else id

    let wide = within 6.0 trend
    let near, errors = within 1.5 wide
    fst wide, near, errors
