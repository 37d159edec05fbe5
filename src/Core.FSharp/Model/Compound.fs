/// The detector's model of one stretch of cells: a few clutter directions over a white floor, each of the two with a level
/// that changes from cell to cell. This is the estimate of the directions, and of the cells that may train them.
/// paper-derivations/detector.md derives each function.
module RadarClutter.Model.Compound

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core

/// R = σ² (I + Σ (λᵢ − 1) uᵢuᵢ†).
[<NoEquality; NoComparison>]
type Clutter =
    {
        /// The orthonormal uᵢ.
        Directions: Vector<Complex> list
        /// The λᵢ: the power along each, over the floor.
        Powers: float list
        /// σ².
        Floor: float
    }

    /// Its rank and floor.
    override this.ToString() : string =
        FormattableString.Invariant $"Clutter of rank {this.Powers.Length} over a floor of {this.Floor:g4}"

let internal squared (z: Complex) : float =
    z.Real * z.Real + z.Imaginary * z.Imaginary

/// The independent cells that weighted cells are worth, where `inflation` cells in a row tell as much as one.
let internal worth (inflation: float) (weights: float[]) : float =
    Array.sum weights ** 2.0
    / Array.sumBy (fun weight -> weight * weight) weights
    / inflation

/// The eigenvectors of the weighted sample covariance that stand above the Tracy–Widom edge of the rest.
let fit (inflation: float) (weights: float[]) (cells: Vector<Complex>[]) : Clutter =
    Paper.Argument.sizes (nameof weights) cells.Length weights
    Paper.Argument.positive "sum of the weights" (Array.sum weights)
    let channels, count = cells[0].Count, max 2 (int (worth inflation weights + 0.5))

    let covariance =
        Array.map2
            (fun (weight: float) (cell: Vector<Complex>) -> cell.OuterProduct(cell.Conjugate()) * Complex(weight, 0.0))
            weights
            cells
        |> Array.reduce (+)

    let system =
        (covariance / Complex(Array.sum weights, 0.0)).Evd Symmetricity.Hermitian

    let values = [ for value in system.EigenValues -> value.Real ] |> List.rev
    let below (rank: int) = List.sum (List.skip rank values)

    // The largest eigenvalue that noise would give, widened by the error of the noise power.
    let standsOut (rank: int) =
        let samples = float ((count - rank) * (channels - rank))
        let a, b = sqrt (float (count - rank + 1)), sqrt (float (channels - rank + 1))

        values[rank - 1] >
            below rank / samples
            * (a + b)
            * (a + b + 0.5 * Math.Cbrt(1.0 / a + 1.0 / b))
            * (1.0 + 3.0 / sqrt samples)

    let rank =
        [ 1 .. min (channels - 1) (count / 2) ]
        |> List.tryFindBack standsOut
        |> Option.defaultValue 0

    let floor =
        below rank / float (channels - rank) * float count / float (count - rank)

    {
        Directions = List.init rank (fun i -> system.EigenVectors.Column(channels - 1 - i))
        Powers = List.take rank values |> List.map (fun value -> max 1.01 (value / floor))
        Floor = floor
    }

/// A cell's power along each direction, and its energy in all the others.
let internal energies (clutter: Clutter) (cell: Vector<Complex>) : float list * float =
    let along =
        clutter.Directions
        |> List.map (fun direction -> squared (direction.ConjugateDotProduct cell))

    along, cell.L2Norm() ** 2.0 - List.sum along

let private quantile (share: float) (values: float[]) : float =
    (Array.sort values)[min (values.Length - 1) (int (share * float values.Length))]

/// The values less a resistant trend: the medians of blocks of 20 cells, smoothed by running medians of five.
let private detrended (trains: bool[]) (values: float[]) : float[] =
    let length = values.Length
    let blocks = if length < 40 then 1 else max 4 (length / 20)

    let among (first: int) (stop: int) =
        [|
            for k in first .. stop - 1 do
                if trains[k] then
                    values[k]
        |]

    let medians =
        Array.init blocks (fun b ->
            match among (length * b / blocks) (length * (b + 1) / blocks) with
            | [||] -> quantile 0.5 (among 0 length)
            | own -> quantile 0.5 own)

    let smooth =
        Array.init blocks (fun b ->
            let side = min 2 (min b (blocks - 1 - b)) in quantile 0.5 medians[b - side .. b + side])

    for last, inward in (if blocks = 1 then [] else [ 0, 1; blocks - 1, -1 ]) do
        let next, further = smooth[last + inward], smooth[last + 2 * inward]
        smooth[last] <- quantile 0.5 [| medians[last]; next; 3.0 * next - 2.0 * further |]

    values
    |> Array.mapi (fun k value ->
        let place = (float k + 0.5) * float blocks / float length - 0.5
        let b = Math.Clamp(int place, 0, max 0 (blocks - 2))

        value
        - (if blocks = 1 then
               smooth[0]
           else
               smooth[b] + (place - float b) * (smooth[b + 1] - smooth[b])))

/// Each cell's weight in the next estimate. It is 0 for a cell that does not train, that has far more power in one direction
/// than in its others, or whose level is far from its trend. No cell counts for more than ten typical ones.
let weights (clutter: Clutter) (trains: bool[]) (cells: Vector<Complex>[]) : float[] =
    let trained (values: float[]) =
        [|
            for k in 0 .. cells.Length - 1 do
                if trains[k] then
                    values[k]
        |]

    let typical (samples: float) (powers: float[]) =
        quantile 0.5 (trained powers) * (3.0 * samples + 0.2) / (3.0 * samples - 0.8)

    let along, rest = cells |> Array.map (energies clutter) |> Array.unzip
    let others = float (cells[0].Count - clutter.Powers.Length)
    let noise = typical others rest / others

    let usual =
        List.init clutter.Powers.Length (fun i -> max noise (typical 1.0 (Array.map (List.item i) along)))

    let filled =
        usual |> List.sumBy (fun power -> if power > 2.0 * noise then 1.0 else 0.0)

    let unfilled = float cells[0].Count - filled
    let relative = along |> Array.map (fun powers -> List.map2 (/) powers usual)

    let sumWhere (isFilled: bool) (powers: float list) =
        List.fold2
            (fun sum power typical ->
                if typical > 2.0 * noise = isFilled then
                    sum + power
                else
                    sum)
            0.0
            powers
            usual

    let inClutter = Array.map (sumWhere true) relative

    let inFloor =
        Array.map2 (fun powers own -> sumWhere false powers + own / noise) relative rest

    let clutterLog =
        if filled > 0.0 then
            detrended trains (Array.map log inClutter)
        else
            Array.zeroCreate cells.Length

    let floorLog =
        detrended trains (Array.map log inFloor)
        |> Array.map2
            (fun level own ->
                if own > 0.0 then
                    max 0.0 (own - max 0.0 (level - 1.5))
                else
                    own)
            clutterLog

    let scores (samples: float) (logs: float[]) =
        let deviation = max (1.0 / sqrt samples) (quantile 0.75 (trained logs) / 0.6745)
        logs |> Array.map (fun value -> value / deviation)

    let floorScores = scores unfilled floorLog

    let mainScores =
        if filled > 0.0 then
            scores filled clutterLog
        else
            floorScores

    Array.init cells.Length (fun k ->
        let isLopsided =
            match List.sortDescending relative[k] with
            | first :: second :: _ when filled > 2.0 ->
                first > 12.0 * max 1.0 (2.0 * (inClutter[k] - first - second) / (filled - 2.0))
            | _ -> false

        if
            not trains[k]
            || isLopsided
            || floorScores[k] > 4.0
            || mainScores[k] > 4.0
            || mainScores[k] < -5.0
        then
            0.0
        else
            min 1.0 (10.0 / max (inClutter[k] / max 1.0 filled) (inFloor[k] / unfilled)))

/// Estimates and weighs in turn, up to four times, until what loses weight is under 1% of the cells and 5% of the energy. Gives the clutter and the
/// weights that it has.
let robust (inflation: float) (cells: Vector<Complex>[]) : Clutter * float[] =
    let energy (clutter: Clutter) =
        clutter.Floor
        * (List.sum clutter.Powers + float (cells[0].Count - clutter.Powers.Length))

    let next (clutter: Clutter, before: float[], isSettled: bool) =
        let after = weights clutter (before |> Array.map (fun weight -> weight > 0.0)) cells

        let halved =
            Array.map2 (fun now earlier -> if now < 0.5 * earlier then 1.0 else 0.0) after before
            |> Array.average

        if
            isSettled
            || halved = 0.0
            || Array.sum after = 0.0
            || worth inflation after < 2.5
        then
            clutter, before, true
        else
            let again = fit inflation after cells
            again, after, halved < 0.01 && energy again > 0.95 * energy clutter

    let all = Array.create cells.Length 1.0
    let clutter, last, _ = (fit inflation all cells, all, false) |> next |> next |> next
    clutter, last
