namespace RadarClutter.Core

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
            ClutterError.fail ErrorKind.TooFewCells "There are no cells to estimate from. Give at least one."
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
            Ok(scaled |> Array2D.map (fun entry -> entry * scale.Power 1.0))
        else
            ClutterError.fail
                ErrorKind.TooLarge
                "The samples are so large or small that a double cannot hold their covariance. Rescale the data."

    /// The mean of z z† over the cells. It is singular with fewer cells than channels.
    let sample (profile: Profile) (cells: IReadOnlyList<int>) : Result<Complex[,], ClutterError> =
        let cells = Seq.toArray cells

        scaleOf profile cells
        |> Result.bind (fun scale ->
            (LowRank.scatter profile scale.Factor cells / Complex(float cells.Length, 0.0)).ToArray()
            |> unscale scale)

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
