namespace RadarClutter.Core

open System
open System.Collections.Generic
open System.Numerics

/// Estimates a covariance, channels x channels, from chosen cells of a profile. No mean is removed.
module Covariance =
    /// The largest real or imaginary part in some cells, which must exist and be finite.
    let internal peak (profile: Profile) (cells: int[]) : Result<float, ClutterError> =
        let held = profile.Cells

        let include' (largest: float) (cell: int) =
            if cell >= held.Start && cell < held.End then
                Scale.peak profile { Start = cell; End = cell + 1 } |> Result.map (max largest)
            else
                ClutterError.fail
                    ErrorKind.DoesNotFit
                    $"The data has cells {held.Start}:{held.End}, and cell {cell} is not among them. Choose cells that are."

        cells
        |> Array.fold (fun soFar cell -> soFar |> Result.bind (fun largest -> include' largest cell)) (Ok 0.0)

    let private scaleOf (profile: Profile) (cells: int[]) : Result<Scale, ClutterError> =
        if cells.Length = 0 then
            ClutterError.failPlain ErrorKind.TooFewCells "There are no cells to estimate from. Give at least one."
        else
            Limits.checkChannels profile.Channels
            |> Result.bind (fun () -> peak profile cells)
            |> Result.bind (
                Scale.ofPeak
                    {
                        Start = Array.min cells
                        End = Array.max cells + 1
                    }
            )

    let private unscale (scale: Scale) (scaled: Complex[,]) : Result<Complex[,], ClutterError> =
        if Array.isEmpty (Scale.warnings scale) then
            Ok(Rectangular.init (scaled.GetLength 0) (scaled.GetLength 1) (fun i j -> scaled[i, j] * scale.Power 1.0))
        else
            ClutterError.failPlain
                ErrorKind.TooLarge
                "The samples are so large or small that a double cannot hold their covariance. Rescale the data."

    /// Gives the scaled cells, as columns, to an estimator whose result is scaled alike.
    let private estimateWith
        (profile: Profile)
        (cells: IReadOnlyList<int>)
        (estimator: Frame -> Scale -> Rows -> Result<Rows, ClutterError>)
        : Result<Complex[,], ClutterError> =
        let cells = Seq.toArray cells

        scaleOf profile cells
        |> Result.bind (fun scale ->
            use frame = Frame.Open()
            let places = cells |> Array.map (fun cell -> { Look = 0; Cell = cell })

            let samples =
                Channels.gather frame (Channels.every profile scale) (Scratch.ofSpan frame (ReadOnlySpan places))

            estimator frame scale samples
            |> Result.bind (fun matrix ->
                Rectangular.init matrix.Count matrix.Count (fun i j -> matrix[i][j])
                |> unscale scale))

    /// Σ w z z† over the columns.
    let private scatterOf (frame: Frame) (weight: int -> float) (samples: Rows) : Rows =
        let scatter, weights =
            RowProducts.square frame samples.Count, (Rows.create frame 1 samples.Length)[0]

        for k in 0 .. samples.Length - 1 do
            weights.Set(k, Complex(weight k, 0.0))

        RowProducts.addScatter scatter 1.0 weights samples
        scatter

    /// The independent cells that so many of a profile's are worth, if they are neighbours.
    let private worth (profile: Profile) (count: int) : float =
        match Scale.ofCells profile profile.Cells with
        | Ok scale -> max 1.0 (float count / (RangeResponse.measure profile scale).Inflation 1)
        | Error _ -> float count

    /// The mean of z z† over the cells. It is singular with fewer cells than channels.
    let sample (profile: Profile) (cells: IReadOnlyList<int>) : Result<Complex[,], ClutterError> =
        estimateWith profile cells (fun frame _ samples ->
            Ok(scatterOf frame (fun _ -> 1.0 / float cells.Count) samples))

    /// The sample covariance with a power, in the data's own units, added to its diagonal. `None` takes the loading that
    /// Auto would: the one that cross-validation expects to let least through.
    let loaded
        (loading: float option)
        (profile: Profile)
        (cells: IReadOnlyList<int>)
        : Result<Complex[,], ClutterError> =
        let estimate (frame: Frame) (scale: Scale) (samples: Rows) =
            let count = float cells.Count
            let matrix = scatterOf frame (fun _ -> 1.0 / count) samples

            let added =
                match loading with
                | Some power -> power / scale.Power 1.0
                | None ->
                    let values, independent =
                        (Hermitian.decompose frame matrix).Values, worth profile cells.Count

                    let struct (_, floor) = Loading.noiseFloor values independent
                    Loading.choose values independent floor

            for i in 0 .. matrix.Count - 1 do
                matrix[i].Set(i, matrix[i][i] + Complex(added, 0.0))

            Ok matrix

        Options.within "The loading" 0.0 Double.MaxValue (defaultArg loading 0.0)
        |> Result.bind (fun () -> estimateWith profile cells estimate)

    /// The reciprocal of each column's energy, and 0 for a blank one.
    let private inverseEnergies (columns: Rows) : float[] =
        use frame = Frame.Open()
        let energies = (Rows.create frame 1 columns.Length)[0]
        Row.columnEnergies columns energies

        Array.init columns.Length (fun k ->
            if energies[k].Real > 1e-200 then
                1.0 / energies[k].Real
            else
                0.0)

    /// The mean of the sample covariance and its conjugate reversed, which is worth twice the cells. Evenly spaced pulses
    /// and calibrated uniform arrays have that symmetry. Cells that plainly lack it are refused.
    let forwardBackward (profile: Profile) (cells: IReadOnlyList<int>) : Result<Complex[,], ClutterError> =
        let estimate (frame: Frame) (_: Scale) (samples: Rows) =
            // Cells of one energy, so that no texture or target counts as a departure.
            let directions = scatterOf frame (Array.get (inverseEnergies samples)) samples

            let departure = Symmetry.departure directions (worth profile cells.Count)

            if departure > 10.0 then
                ClutterError.fail
                    ErrorKind.InvalidShape
                    $"The cells' covariance is {departure:F0} standard deviations from being its own conjugate reversed, so averaging would spoil it. Calibrate the channels, or take the loaded estimate."
            else
                let matrix = scatterOf frame (fun _ -> 1.0 / float cells.Count) samples
                Symmetry.average matrix
                Ok matrix

        estimateWith profile cells estimate

    /// One step of Tyler's iteration: the reciprocal of each column's energy, whitened by the weighted scatter matrix.
    let private reweigh (samples: Rows) (weights: float[]) : float[] =
        use frame = Frame.Open()
        let system = Hermitian.decompose frame (scatterOf frame (Array.get weights) samples)
        let white = RowProducts.multiply frame system.Basis samples

        for i in 0 .. white.Count - 1 do
            Row.assign white[i] (1.0 / sqrt (system.Values[i] + Loading.least system.Values)) white[i]

        let next = inverseEnergies white
        let drift = Array.sum weights / Array.sum next
        next |> Array.map (fun weight -> weight * drift)

    /// Tyler's estimate, which sees only each cell's direction, so that no texture or strong cell bends it. It is scaled
    /// to the power of the median cell, and needs more cells than channels.
    let robust (profile: Profile) (cells: IReadOnlyList<int>) : Result<Complex[,], ClutterError> =
        let estimate (frame: Frame) (_: Scale) (samples: Rows) =
            let mutable weights, passesLeft = inverseEnergies samples, 100
            let live = weights |> Array.filter (fun weight -> weight > 0.0) |> Array.length

            if live <= profile.Channels then
                ClutterError.fail
                    ErrorKind.TooFewCells
                    $"With {profile.Channels} channels the robust estimate needs at least {profile.Channels + 1} cells that are not blank, and there are {live}. Give more, or take the loaded estimate."
            else
                while passesLeft > 0 do
                    let next = reweigh samples weights

                    let settled =
                        Array.forall2 (fun (now: float) before -> abs (now - before) <= 1e-6 * before) next weights

                    passesLeft <- if settled then 0 else passesLeft - 1
                    weights <- next

                // At the fixed point a cell's whitened power is the reciprocal of its weight. The median of a Gaussian
                // cell's is N − 1/3 to within 4%.
                let median = (Array.sortDescending weights)[live / 2]

                let factor =
                    1.0 / (median * float live * (1.0 - 1.0 / (3.0 * float profile.Channels)))

                Ok(RowProducts.scaled frame factor (scatterOf frame (Array.get weights) samples))

        estimateWith profile cells estimate

    /// The most likely covariance of the form "clutter of this rank plus white noise". It needs more cells than the
    /// rank, and can be inverted with fewer cells than channels.
    let lowRank (rank: int) (profile: Profile) (cells: IReadOnlyList<int>) : Result<Complex[,], ClutterError> =
        let cells = Seq.toArray cells

        let estimate (scale: Scale) =
            let sums, vectors = LowRank.eigen (LowRank.scatter profile scale.Factor cells)
            let values = sums |> Array.map (fun sum -> sum / float cells.Length)
            let noise = Array.average values[rank..]

            if noise > 1e-15 * values[0] then
                LowRank.covariance noise [| for value in values[.. rank - 1] -> value - noise |] (vectors.ToArray())
                |> unscale scale
            else
                ClutterError.fail
                    ErrorKind.NoNoiseFloor
                    $"The cells hold no noise beside clutter of rank {rank}. Take a lower rank, or the sample covariance."

        match Options.within "The rank" 0.0 (float (profile.Channels - 1)) (float rank) with
        | Error error -> Error error
        | Ok() when cells.Length <= rank ->
            ClutterError.fail
                ErrorKind.TooFewCells
                $"Rank {rank} needs at least {rank + 1} cells, and there are {cells.Length}. Give more, or a lower rank."
        | Ok() -> scaleOf profile cells |> Result.bind estimate
