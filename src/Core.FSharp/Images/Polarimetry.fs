/// The polarimetric whitening filter. A target's signature over the channels is unknown, so a
/// pixel's power is z†Σ⁻¹z, with Σ the covariance of its area. In clutter that is a sum of independent equal powers.
module internal RadarClutter.Core.Polarimetry

open System
open System.Collections.Generic
open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// A direction with less than this share of the strongest's power repeats other channels, as VH does HV.
let private repeated: float = 1e-6

/// An area's covariance leans on the whole image's as if that were this many of its blocks, so that a small one has one.
let private lean: float = 2.0

/// Σ z z† of each area, in which every block has the same say however strong it is.
let private scatters (forEach: ForEach) (image: Image) (blocks: Blocks) (areas: ImageAreas) : Matrix<Complex>[] =
    let n = image.Channels

    let ofStrip (first: int) (count: int) (samples: Complex[]) =
        let sums = Dictionary<int, Complex[]>()

        for top in 0 .. blocks.Side .. count - 1 do
            for start in 0 .. blocks.Side .. image.Cells - 1 do
                let block = blocks.Holding(first + top, start)

                if areas.Labels[block] >= 0 then
                    if not (sums.ContainsKey areas.Labels[block]) then
                        sums[areas.Labels[block]] <- Array.zeroCreate (n * n)

                    let sum, weight = sums[areas.Labels[block]], 1.0 / float blocks.Sums[block].Z

                    for row in top .. min count (top + blocks.Side) - 1 do
                        for cell in start .. min image.Cells (start + blocks.Side) - 1 do
                            let z = ReadOnlySpan(samples, (row * image.Cells + cell) * n, n)

                            for j in 0 .. n - 1 do
                                let other = Complex.Conjugate z[j] * weight

                                for i in 0 .. n - 1 do
                                    sum[j * n + i] <- sum[j * n + i] + z[i] * other

        sums

    let totals = Array.init areas.Count (fun _ -> CreateMatrix.Dense<Complex>(n, n))

    for sums in
        Image.overStrips forEach 0.0 image (fun first count -> Image.withRows image first count (ofStrip first count)) do
        for pair in sums do
            totals[pair.Key] <- totals[pair.Key] + CreateMatrix.Dense(n, n, pair.Value)

    totals

/// The eigenvalues as shares of their sum, largest first, each with its vector.
let private directions (scatter: Matrix<Complex>) : (float * Vector<Complex>)[] =
    let parts = (scatter / scatter.Trace()).Evd Symmetricity.Hermitian

    Array.init scatter.RowCount (fun k -> parts.EigenValues[k].Real, parts.EigenVectors.Column k)
    |> Array.sortByDescending fst

/// The whitened powers, in which each area keeps its mean power, and the number of independent channels in them.
let whiten
    (forEach: ForEach)
    (image: Image)
    (response: ImageResponse)
    (blocks: Blocks)
    (areas: ImageAreas)
    : RowPowers * int =
    let n, own = image.Channels, scatters forEach image blocks areas
    let whole = Array.reduce (+) own
    let shares = directions whole |> Array.map fst

    let rank =
        shares
        |> Array.filter (fun share -> share > repeated * shares[0])
        |> Array.length

    let prior = whole * Complex(lean / float blocks.Count, 0.0)

    let filters =
        own
        |> Array.map (fun scatter ->
            (directions (scatter + prior))[.. rank - 1]
            |> Array.collect (fun (share, vector) ->
                let gain = 1.0 / sqrt (share * float (rank * n) * response.Unit)
                vector.ToArray() |> Array.map (fun part -> Complex.Conjugate part * gain)))

    let powersOf (row: int) (samples: Complex[]) (first: int) (powers: float32[]) =
        for cell in 0 .. image.Cells - 1 do
            let filter = filters[max 0 areas.Hosts[blocks.Holding(row, cell)]]
            let mutable power = 0.0

            for k in 0 .. rank - 1 do
                let mutable output = Complex.Zero

                for i in 0 .. n - 1 do
                    output <- output + filter[k * n + i] * samples[first + cell * n + i]

                power <- power + output.Real * output.Real + output.Imaginary * output.Imaginary

            powers[cell] <- float32 power

    RowPowers powersOf, rank
