/// The Auto detector's test of each cell of a stretch for one steering vector, written for reading and for checking. Its
/// statistic is −ln of the chance that clutter and noise alone give the filter's output, so its threshold is −ln of the
/// false-alarm rate. paper-derivations/detector.md derives each function.
module RadarClutter.Model.TargetTest

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Model.Compound
open RadarClutter.Model.LevelForecast

/// A level in one cell: the belief before the cell is seen, and the mean of the samples that the cell then shows.
[<Struct>]
type private Seen =
    {
        Belief: Belief
        Mean: float
        Samples: float
    }

/// The level at equal steps of its posterior, each with its weight.
let private posterior (seen: Seen) : (float * float) list =
    let variance = max 1e-12 seen.Belief.Variance

    let logDensity (u: float) =
        -0.5 * (u - seen.Belief.Mean) ** 2.0 / variance
        - seen.Samples * (u + seen.Mean * exp -u)

    let slope (u: float) =
        (seen.Belief.Mean - u) / variance + seen.Samples * (seen.Mean * exp -u - 1.0)

    let halve (low: float, high: float) (_: int) =
        let middle = 0.5 * (low + high)
        if slope middle > 0.0 then middle, high else low, middle

    let mode =
        fst (List.fold halve (seen.Belief.Mean - 100.0, seen.Belief.Mean + 100.0) [ 1..60 ])

    let deviation = 1.0 / sqrt (1.0 / variance + seen.Samples * seen.Mean * exp -mode)

    [
        for step in -5.0 .. 0.1..14.0 ->
            exp (mode + step * deviation), exp (logDensity (mode + step * deviation) - logDensity mode)
    ]

/// The chance of an output above this power, whose mean is ofClutter·τ + ofFloor·ν + steady and whose scale is measured from
/// `freedom` cells. The levels rise together, weighted as the one that moves the mean more.
let private tail
    (tau: Seen)
    (nu: Seen)
    (ofClutter: float, ofFloor: float, steady: float)
    (freedom: float)
    (power: float)
    : float =
    let taus, nus = posterior tau, posterior nu

    let rise (share: float) (levels: (float * float) list) =
        share * (fst levels[51] - fst levels[50])

    let weights =
        List.map
            snd
            (if rise ofClutter taus >= rise ofFloor nus then
                 taus
             else
                 nus)

    let chances =
        List.map2
            (fun (t, _) (n, _) -> (1.0 + power / (freedom * (ofClutter * t + ofFloor * n + steady))) ** -freedom)
            taus
            nus

    List.sum (List.map2 (*) weights chances) / List.sum weights

/// The levels of the clutter and of the floor in a vector, with the samples that each is the mean of. `taken` is the share of
/// each direction that a fitted return has used up.
let private levelsOf
    (clutter: Clutter)
    (taken: float list)
    (freed: float)
    (rest: Vector<Complex>)
    : (float * float) * (float * float) =
    let along, others = energies clutter rest
    let shares = clutter.Powers |> List.map (fun power -> 1.0 - 1.0 / power)

    let sum (term: float -> float -> float) =
        List.sum (List.map2 term shares taken) + 1e-300

    let directions = sum (fun share part -> share * (1.0 - part))

    let energy =
        List.sum (List.map3 (fun share own power -> share * own / power) shares along clutter.Powers)
        / clutter.Floor

    let floor = float (rest.Count - clutter.Powers.Length) - freed + List.sum taken

    (energy / directions, directions * directions / sum (fun share part -> share * share * (1.0 - part))),
    (others / clutter.Floor / floor, floor)

/// A belief, moved as far as the other level in the same cell differs from its forecast.
let private coupled (covariance: float) (own: Seen) (other: Seen) : Seen =
    let shared, noise =
        min covariance (sqrt (own.Belief.Variance * other.Belief.Variance)), 1.0 / other.Samples

    let slope =
        if other.Samples < 1.0 then
            0.0
        else
            shared / (other.Belief.Variance + noise + 0.5 * noise * noise)

    let stray = log (other.Mean + 1e-300) + 0.5 * min 1.0 noise - other.Belief.Mean

    { own with
        Belief =
            {
                Mean = own.Belief.Mean + slope * stray
                Variance = own.Belief.Variance - slope * shared
            }
    }

/// For each cell, the scale of a bin's powers over the model's and the cells that it rests on. Ratios over nine times the
/// scale are targets', and the cell and its guard cells are left out. Neighbours move the scale as far as they predict it.
let private scales
    (inflation: float)
    (guard: int)
    (worth: float)
    (share: float)
    (counts: float[])
    (ratios: float[])
    : (float * float)[] =
    let cells, trains =
        [ 0 .. ratios.Length - 1 ], counts |> Array.map (fun count -> count > 0.0)

    let under (scale: float) =
        cells |> List.filter (fun k -> trains[k] && ratios[k] < 9.0 * scale)

    let mean (term: int -> float) (among: int list) =
        List.sumBy (fun k -> counts[k] * term k) among
        / List.sumBy (Array.get counts) among

    let kept =
        exp (mean (fun k -> log ratios[k]) cells + 0.577)
        |> under
        |> mean (Array.get ratios)
        |> under

    let whole = mean (Array.get ratios) kept

    let local, _ =
        predicted
            guard
            (int (6.0 * inflation))
            trains
            (ratios |> Array.map (fun ratio -> min 9.0 (ratio / whole) - 1.0))

    let explained =
        cells
        |> List.filter (Array.get trains)
        |> List.averageBy (fun k -> local[k] ** 2.0)

    let excess, prior =
        Math.Clamp(5.0 * (explained - 2.0 / worth), 0.0, 0.25), 9.0 * inflation * (1.0 - share)

    Array.init ratios.Length (fun cell ->
        let weight (k: int) =
            if k = cell then counts[k] - 1.0
            elif abs (k - cell) <= guard then 0.0
            else counts[k]

        let total = prior + List.sumBy weight kept

        (prior + List.sumBy (fun k -> weight k * ratios[k]) kept) / total
        * (1.0 + max -0.3 local[cell]),
        1.0 / (inflation / total + excess))

/// The value that the statistic exceeds at this rate.
let threshold (rate: float) : float =
    Paper.Argument.positive (nameof rate) rate
    -log rate

/// The statistic of each cell of one stretch, for a steering vector. `inflation` cells in a row tell as much as one
/// independent cell, and `guard` cells on each side of a cell share its speckle.
let statistics (inflation: float) (guard: int) (steering: Vector<Complex>) (cells: Vector<Complex>[]) : float[] =
    let clutter, weights = robust inflation cells

    let trains, worth =
        weights |> Array.map (fun weight -> weight > 0.0), worth inflation weights

    let v, none = steering.Normalize 2.0, List.map (fun _ -> 0.0) clutter.Powers
    let shares = clutter.Powers |> List.map (fun power -> 1.0 - 1.0 / power)

    // The filter σ²R⁻¹v, and the share of its output that each direction has.
    let filter =
        List.fold2
            (fun sum (u: Vector<Complex>) share -> sum - u * (u.ConjugateDotProduct v * Complex(share, 0.0)))
            v
            clutter.Directions
            shares

    let gain = (filter.ConjugateDotProduct v).Real

    let taken =
        List.map2 (fun along power -> along / power / gain) (fst (energies clutter v)) clutter.Powers

    let purity =
        List.sumBy (fun share -> share * share) shares / (List.sum shares + 1e-300)

    let share =
        if shares.IsEmpty then
            0.0
        else
            min 1.0 (List.sum (List.map2 (*) shares taken) / purity)

    let powers =
        cells
        |> Array.map (fun cell -> squared (filter.ConjugateDotProduct cell) / gain / clutter.Floor)

    let taus, nus = cells |> Array.map (levelsOf clutter none 0.0) |> Array.unzip

    let forecastOf (levels: (float * float)[]) =
        forecast inflation guard worth (max 1.0 (snd levels[0])) trains (Array.map fst levels)

    let nuWide, nuNear, nuErrors = forecastOf nus

    let tauWide, tauNear, tauErrors =
        if shares.IsEmpty then
            nuWide, nuNear, Array.zeroCreate cells.Length
        else
            forecastOf taus

    let covariance =
        max
            0.0
            (List.average
                [
                    for k in 0 .. cells.Length - 1 do
                        if trains[k] then
                            tauErrors[k] * nuErrors[k]
                ])

    // A cell that trains pulls its filter towards itself. This undoes that, and adds what the filter's errors let through.
    let deletion (k: int) (energy: float) =
        let undo =
            1.0 / (1.0 - min 0.55 (weights[k] * inflation * energy / Array.sum weights))

        undo, undo * energy / worth

    let likeliest (belief: Belief) (level: float, samples: float) =
        let prior = 1.0 / (belief.Variance + 1e-4) + 0.5

        (prior * exp (belief.Mean - 0.5 * belief.Variance) + max 1.0 samples * level)
        / (prior + max 1.0 samples)

    let counts, ratios =
        Array.init cells.Length (fun k ->
            let undo, leak = deletion k (fst taus[k] * List.sum shares)

            let mean =
                share * likeliest tauNear[k] taus[k]
                + (1.0 - share) * likeliest nuNear[k] nus[k]
                + leak

            (if trains[k] then 1.0 / undo else 0.0), powers[k] * undo * undo / mean)
        |> Array.unzip

    scales inflation guard worth share counts ratios
    |> Array.mapi (fun k (scale, freedom) ->
        let rest = cells[k] - v * (filter.ConjugateDotProduct cells[k] / gain)
        let (tau, tauSamples), (nu, nuSamples) = levelsOf clutter taken 1.0 rest

        let ownTau, ownNu =
            {
                Belief = tauNear[k]
                Mean = tau
                Samples = tauSamples
            },
            {
                Belief = nuNear[k]
                Mean = nu
                Samples = nuSamples
            }

        let undo, leak =
            deletion k (tau * List.sum (List.map2 (fun own part -> own * (1.0 - part)) shares taken))

        let power, unseen =
            powers[k] * undo * undo / scale,
            fun (belief: Belief) ->
                {
                    Belief = belief
                    Mean = 0.0
                    Samples = 0.0
                }

        // A point target leaves the cell's other directions as they are. Any other shows only against its surroundings.
        let asPoint =
            tail
                (coupled covariance ownTau ownNu)
                (coupled covariance ownNu ownTau)
                (share, 1.0 - share, leak)
                freedom
                power

        let asObject =
            tail
                (unseen tauWide[k])
                (unseen nuWide[k])
                (share + List.sum shares / worth, 1.0 - share, undo - 1.0)
                (max freedom (min worth 10.0))
                power

        -log(min asPoint (asObject * exp 2.5)))
