/// The paper's models written plainly on MathNet, one matrix at a time. The tests hold the product against them, and
/// the benchmarks time them.
module RadarClutter.Core.Tests.Plain

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core

/// The cells under test and the training cells, as columns.
type Data =
    {
        Primary: Matrix<Complex>
        Secondary: Matrix<Complex>
    }

    member this.Channels = this.Primary.RowCount
    member this.All = this.Primary.Append this.Secondary

let columns (profile: Profile) (cells: seq<int>) =
    cells
    |> Seq.map (fun cell -> profile.Snapshot(cell).ToArray())
    |> CreateMatrix.DenseOfColumnArrays

let ofWindow (profile: Profile) (window: WindowCells) =
    let cells (range: CellRange) = [ range.Start .. range.End - 1 ]

    {
        Primary = columns profile (cells window.Cut)
        Secondary = columns profile (cells window.Leading @ cells window.Lagging)
    }

let scatter (cells: Matrix<Complex>) =
    cells.ConjugateTransposeAndMultiply cells

/// The eigenvalues of the cells' scatter matrix, largest first.
let eigenvalues (cells: Matrix<Complex>) =
    (scatter cells).Evd(Symmetricity.Hermitian).EigenValues.ToArray()
    |> Array.map _.Real
    |> Array.sortDescending

/// The same from singular values, which keeps the small ones exact.
let exactEigenvalues (cells: Matrix<Complex>) =
    let values =
        cells.Svd(false).S.ToArray() |> Array.map (fun value -> value.Real ** 2.0)

    Array.append values (Array.zeroCreate (cells.RowCount - values.Length))

/// The secondary cells from one split up to another, with or without the primary ones.
type Group = { From: int; UpTo: int; Own: bool }

let cellsOf (data: Data) (group: Group) =
    let secondary () =
        data.Secondary.SubMatrix(0, data.Channels, group.From, group.UpTo - group.From)

    if group.From = group.UpTo then data.Primary
    elif group.Own then data.Primary.Append(secondary ())
    else secondary ()

/// For each of Model 2's hypotheses, the splits and the groups of every layout.
let layouts rank secondary =
    let own from upTo =
        { From = from; UpTo = upTo; Own = true }

    let foreign from upTo =
        {
            From = from
            UpTo = upTo
            Own = false
        }

    [
        [ [], [ own 0 secondary ] ]
        [ [], [ own 0 0; foreign 0 secondary ] ]
        [
            for k in rank .. secondary - rank ->
                [ k ],
                (if 2 * k <= secondary then
                     [ foreign 0 k; own k secondary ]
                 else
                     [ own 0 k; foreign k secondary ])
        ]
        [
            for j in rank .. secondary / 2 do
                for k in secondary / 2 + 1 .. secondary - rank ->
                    [ j; k ], [ foreign 0 j; own j k; foreign k secondary ]
        ]
        [
            for k in rank .. secondary - rank -> [ k ], [ own 0 0; foreign 0 k; foreign k secondary ]
        ]
    ]

/// The groups whose scatter matrices a full search needs: 266 at the paper's size.
let groups rank secondary =
    layouts rank secondary |> List.concat |> List.collect snd |> List.distinct

/// Model 2's log-likelihood, from each group's number of cells and eigenvalues.
let private logLikelihood rank (spectra: (float * float[]) list) =
    let channels = (snd spectra.Head).Length
    let cells = List.sumBy fst spectra

    let noise =
        List.sumBy (fun (_, values: float[]) -> Array.sum values[rank..]) spectra
        / (cells * float (channels - rank))

    spectra
    |> List.sumBy (fun (count, values) ->
        values
        |> Array.mapi (fun i value ->
            let variance = if i < rank then max (value / count) noise else noise
            -count * log (Math.PI * variance) - value / variance)
        |> Array.sum)

/// For each of Model 2's hypotheses, the splits and the log-likelihood of every layout.
let model2 solve rank (data: Data) =
    let spectra =
        dict
            [
                for group in groups rank data.Secondary.ColumnCount do
                    let cells = cellsOf data group
                    group, (float cells.ColumnCount, solve cells)
            ]

    layouts rank data.Secondary.ColumnCount
    |> List.map (
        List.map (fun (splits, groups) -> splits, logLikelihood rank [ for group in groups -> spectra[group] ])
    )

/// The rank with the least BIC score of the homogeneous fit.
let rankByBic (data: Data) =
    let channels, cells = data.Channels, float data.All.ColumnCount
    let values = exactEigenvalues data.All

    let most =
        List.min [ channels; data.Primary.ColumnCount; data.Secondary.ColumnCount / 2 ]
        - 1

    [ 1..most ]
    |> List.minBy (fun rank ->
        -2.0 * logLikelihood rank [ cells, values ]
        + log (2.0 * float channels * cells) * float (rank * (2 * channels - rank) + 1))

/// Model 1's Û.
let private basis (data: Data) =
    let mean = data.All.NormalizeColumns(2.0).RowSums().Normalize 2.0
    let beta = Complex((if mean[0].Real >= 0.0 then -1.0 else 1.0), 0.0)

    let v =
        mean.MapIndexed(fun i x -> if i = 0 then Complex.One else x / (mean[0] - beta))

    CreateMatrix.DenseIdentity<Complex> data.Channels
    - v.OuterProduct(v.Conjugate()) * ((beta - mean[0]) / beta)

/// Zero, and the points up to `limit` at which a slope turns negative: found on a fine geometric grid, then by halving.
let private peaks (slope: float -> float) (limit: float) =
    let halve (low, high) _ =
        let middle = 0.5 * (low + high)
        if slope middle > 0.0 then middle, high else low, middle

    let grid = 0.0 :: [ for step in 300..-1..0 -> limit * 0.9 ** float step ]

    0.0
    :: [
        for low, high in List.pairwise grid do
            if slope low > 0.0 && slope high <= 0.0 then
                fst (Seq.fold halve (low, high) (seq { 1..60 }))
    ]

/// One cell's log-likelihood along the clutter's directions, less ln π, at some gains.
let objective noise (clutter: float[]) (powers: float[]) (gains: float[]) =
    Array.map3
        (fun lambda power gain -> -log(noise + gain * lambda) - power / (noise + gain * lambda))
        clutter
        powers
        gains
    |> Array.sum

/// The gains that the cyclic procedure gives a region with these mean powers along the clutter's directions.
let cyclicGains (options: Model1Options) noise (clutter: float[]) (powers: float[]) =
    let rank = clutter.Length

    let gainsOf (taus: float[]) =
        Array.init rank (fun i -> options.GainFloor + Array.sum taus[i..])

    let limit =
        2.0
        * Array.max (Array.map2 (fun power lambda -> if lambda > 0.0 then power / lambda else 0.0) powers clutter)

    let step (taus: float[]) h =
        let others = gainsOf (Array.updateAt h 0.0 taus)

        let slope t =
            let mutable sum = 0.0

            for i in 0..h do
                let variance = noise + (others[i] + t) * clutter[i]
                sum <- sum + clutter[i] * (powers[i] - variance) / (variance * variance)

            sum

        peaks slope limit
        |> List.map (fun t -> Array.updateAt h t taus)
        |> List.maxBy (gainsOf >> objective noise clutter powers)

    let start =
        Array.init rank (fun h -> if h = rank - 1 then 1.0 - options.GainFloor else 0.0)

    List.replicate options.Sweeps [ 0 .. rank - 1 ]
    |> List.concat
    |> List.fold step start
    |> gainsOf

/// For each of Model 1's hypotheses, the splits and the log-likelihood of every layout.
let model1 (options: Model1Options) rank (data: Data) =
    let values =
        exactEigenvalues data.Primary
        |> Array.map (fun value -> value / float data.Primary.ColumnCount)

    let noise = Array.average values[rank..]

    let clutter =
        values[.. rank - 1] |> Array.map (fun value -> max (value - noise) 0.0)

    let turn = (basis data).ConjugateTranspose()

    let ofGroup (group: Group) =
        let cells = turn * cellsOf data group
        let count = float cells.ColumnCount

        let powers =
            cells.RowNorms(2.0).ToArray() |> Array.map (fun norm -> norm * norm / count)

        let gains =
            if group.Own then
                Array.create rank 1.0
            else
                cyclicGains options noise clutter powers[.. rank - 1]

        count
        * (objective noise clutter powers[.. rank - 1] gains
           - Array.sumBy (fun power -> log noise + power / noise) powers[rank..]
           - float data.Channels * log Math.PI)

    let hypotheses = layouts rank data.Secondary.ColumnCount |> List.take 4

    let fits =
        hypotheses
        |> List.concat
        |> List.collect snd
        |> List.distinct
        |> List.map (fun group -> group, ofGroup group)
        |> dict

    hypotheses
    |> List.map (List.map (fun (splits, groups) -> splits, groups |> List.sumBy (fun group -> fits[group])))
