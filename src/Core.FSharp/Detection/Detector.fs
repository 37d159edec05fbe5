namespace RadarClutter.Core

open System
open System.Collections.Concurrent
open System.Collections.Generic
open System.Numerics

/// What a detector does. Start from `Detector.defaults`.
type DetectorOptions =
    {
        /// The test that is made.
        Statistic: Statistic
        /// The chance that a cell of Gaussian clutter is called a target, from 1e-12 to 0.5.
        FalseAlarmRate: float
        /// The training cells on each side in a scan. With a map, the nearest twice as many are taken from either side.
        /// `None` is 16, or the number of channels if that is more.
        TrainingPerSide: int option
        /// The cells on each side of the tested one that a scan never trains on.
        GuardPerSide: int
    }

/// What became of one cell.
[<RequireQualifiedAccess>]
type CellOutcome =
    /// The statistic is at or below the threshold.
    | Clear
    /// The statistic is above the threshold.
    | Detected
    /// Not tested: there are fewer training cells than channels.
    | TooFewCells
    /// Not tested: the training cells do not span every channel, so their covariance has no inverse.
    | Singular

/// The test of one cell for a target. Immutable.
[<Sealed>]
type CellTest internal (cell: int, trainingCount: int, outcome: CellOutcome, statistic: float, threshold: float) =
    member private _.IfTested(value: float) : float option =
        if outcome.IsClear || outcome.IsDetected then
            Some value
        else
            None

    /// The cell under test.
    member _.Cell: int = cell

    /// The training cells that were really used, or that there were if too few.
    member _.TrainingCount: int = trainingCount

    /// The decision, or why there is none.
    member _.Outcome: CellOutcome = outcome

    /// The detector's output, if the cell was tested.
    member this.Statistic: float option = this.IfTested statistic

    /// The threshold for this number of training cells, if the cell was tested.
    member this.Threshold: float option = this.IfTested threshold

/// Checked options and a steering vector. It may be shared between threads.
[<Sealed>]
type Detector internal (options: DetectorOptions, steering: Complex[]) =
    let thresholds = ConcurrentDictionary<int, float>()

    let findThreshold =
        Func<int, float>(Threshold.find options.Statistic options.FalseAlarmRate steering.Length)

    /// The options that it was made from.
    member _.Options: DetectorOptions = options

    member internal _.Steering: Complex[] = steering

    member internal _.TrainingPerSide: int =
        defaultArg options.TrainingPerSide (max 16 steering.Length)

    member internal _.Threshold(trainingCells: int) : float =
        thresholds.GetOrAdd(trainingCells, findThreshold)

/// Tests cells for a target with a known steering vector.
module Detector =
    /// AMF at one false alarm in a million cells, with no guard cells.
    let defaults: DetectorOptions =
        {
            Statistic = Statistic.Amf
            FalseAlarmRate = 1e-6
            TrainingPerSide = None
            GuardPerSide = 0
        }

    /// Checks the options, and copies the steering vector, whose length and phase do not matter.
    let create (options: DetectorOptions) (steering: Complex[]) : Result<Detector, ClutterError> =
        let channels = steering.Length

        let peak =
            steering
            |> Array.fold (fun most x -> max most (max (abs x.Real) (abs x.Imaginary))) 0.0

        let wrong = ClutterError.fail ErrorKind.InvalidOption

        Options.all
            [
                Limits.checkChannels channels
                Options.within "The false-alarm rate" 1e-12 0.5 options.FalseAlarmRate
                Options.within "The number of guard cells a side" 0.0 1e6 (float options.GuardPerSide)
                if not (peak > 0.0 && Double.IsFinite peak) then
                    wrong "The steering vector is empty, zero or not finite. Give one finite number for each channel."
                if options.Statistic.IsAce && channels = 1 then
                    wrong "ACE compares directions, and one channel has only one. Use AMF or Kelly's test."
                for side in Option.toList options.TrainingPerSide do
                    Options.within
                        $"With {channels} channels, the number of training cells a side"
                        (float ((channels + 1) / 2))
                        (float (Limits.maxWindowCells / 2))
                        (float side)
            ]
        |> Result.map (fun () -> Detector(options, steering |> Array.map (fun x -> x / peak)))

    let private checkChannels (detector: Detector) (profile: Profile) : Result<unit, ClutterError> =
        if detector.Steering.Length = profile.Channels then
            Ok()
        else
            ClutterError.fail
                ErrorKind.DoesNotFit
                $"The steering vector has {detector.Steering.Length} channels, and the data has {profile.Channels}. Give one number for each channel."

    let private judge (detector: Detector) (profile: Profile) (scale: Scale) (training: int[]) (cell: int) : CellTest =
        let count = training.Length

        if count < profile.Channels then
            CellTest(cell, count, CellOutcome.TooFewCells, 0.0, 0.0)
        else
            match Statistic.whiten detector.Steering profile scale training cell with
            | ValueNone -> CellTest(cell, count, CellOutcome.Singular, 0.0, 0.0)
            | ValueSome white ->
                let value = Statistic.value detector.Options.Statistic count white
                let threshold = detector.Threshold count

                CellTest(
                    cell,
                    count,
                    (if value > threshold then
                         CellOutcome.Detected
                     else
                         CellOutcome.Clear),
                    value,
                    threshold
                )

    /// Tests one cell against training cells of your choice. Blanked ones among them do not count.
    let test
        (detector: Detector)
        (profile: Profile)
        (trainingCells: IReadOnlyList<int>)
        (cell: int)
        : Result<CellTest, ClutterError> =
        let training = Seq.toArray trainingCells
        let all = Array.append [| cell |] training

        if HashSet(all).Count < all.Length then
            ClutterError.fail
                ErrorKind.InvalidOption
                $"The training cells hold cell {cell} itself, or some cell twice. The threshold needs distinct cells."
        else
            checkChannels detector profile
            |> Result.bind (fun () -> Covariance.peak profile all)
            |> Result.map Scale.nearPeak
            |> Result.map (fun scale ->
                judge detector profile scale (Array.filter (Blanking.isBlank profile scale >> not) training) cell)

    let private checkMap (profile: Profile) (map: ClutterMap) : Result<unit, ClutterError> =
        if map.Cells.Start <= profile.Cells.Start && map.Cells.End >= profile.Cells.End then
            Ok()
        else
            ClutterError.fail
                ErrorKind.DoesNotFit
                $"The map has cells {map.Cells.Start}:{map.Cells.End}, and the data has cells {profile.Cells.Start}:{profile.Cells.End}. Use a map that covers the data, or slice the data."

    /// Chooses a cell's training cells: its region's nearest, or else a fixed window, which an end of the data shortens.
    let private trainingRule
        (detector: Detector)
        (profile: Profile)
        (scale: Scale)
        (map: ClutterMap option)
        : int -> int[] =
        let held, side, guard =
            profile.Cells, detector.TrainingPerSide, detector.Options.GuardPerSide

        // A map of an earlier scan does not know which cells are blanked now.
        let findings =
            { Option.fold (fun _ (map: ClutterMap) -> map.Findings) Verdict.noFindings map with
                Blanked = Blanking.cells profile scale
            }

        fun cell ->
            let span =
                match map with
                | Some map -> map.RegionHolding(cell).Cells
                | None ->
                    {
                        Start = cell - guard - side
                        End = cell + guard + side + 1
                    }

            let within =
                {
                    Start = max span.Start held.Start
                    End = min span.End held.End
                }

            ClutterMap.nearest findings within (2 * side) guard cell

    /// Tests every cell in range order, as the sequence is read. With a map, of this profile or of an earlier scan of the
    /// same cells, each cell is trained on the nearest cells of its region; without one, on a fixed window.
    let scan (detector: Detector) (map: ClutterMap option) (profile: Profile) : Result<seq<CellTest>, ClutterError> =
        Options.all
            [
                checkChannels detector profile
                yield! List.map (checkMap profile) (Option.toList map)
            ]
        |> Result.bind (fun () -> Scale.ofCells profile profile.Cells)
        |> Result.map (fun scale ->
            let training = trainingRule detector profile scale map

            seq {
                for cell in profile.Cells.Start .. profile.Cells.End - 1 ->
                    judge detector profile scale (training cell) cell
            })
