namespace RadarClutter.Core

open System
open System.Collections.Concurrent
open System.Collections.Generic
open System.Numerics
open System.Threading

/// What a detector does. Start from `Detector.defaults`.
type DetectorOptions =
    {
        /// The test that is made.
        Statistic: Statistic
        /// The chance that a cell of clutter is called a target in one bin, from 1e-12 to 0.5.
        FalseAlarmRate: float
        /// The training cells on each side in a scan. With a map, the nearest twice as many are taken from either side.
        /// `None` is 16, or the number of channels if that is more; Auto then chooses for itself.
        TrainingPerSide: int option
        /// The cells on each side of the tested one that a scan never trains on. More are left out if the range
        /// response needs it.
        GuardPerSide: int
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// Checked options and a bank of steering vectors. It may be shared between threads.
[<Sealed>]
type Detector internal (options: DetectorOptions, bank: SteeringBank) =
    let thresholds = ConcurrentDictionary<struct (int * float), float>()

    let findThreshold =
        Func<struct (int * float), float>(fun (struct (channels, cells)) ->
            Threshold.find options.Statistic options.FalseAlarmRate channels cells)

    /// The options that it was made from.
    member _.Options: DetectorOptions = options

    /// What it looks for. One steering vector is a bank of one bin.
    member _.Bank: SteeringBank = bank

    member val internal Rule: ClassicalRule =
        {
            Statistic = options.Statistic
            Threshold = fun channels cells -> thresholds.GetOrAdd(struct (channels, cells), findThreshold)
        }

    /// Its test, rate and bank.
    override _.ToString() : string =
        FormattableString.Invariant
            $"{options.Statistic.Name} at a false-alarm rate of {options.FalseAlarmRate:g}. {bank}"

/// Tests cells for targets with known steering vectors.
module Detector =
    /// AMF at one false alarm in a million cells, with no more guard cells than the range response needs.
    let defaults: DetectorOptions =
        {
            Statistic = Statistic.Amf
            FalseAlarmRate = 1e-6
            TrainingPerSide = None
            GuardPerSide = 0
        }

    /// The same with Auto, which is the one to use on recorded data and for a bank.
    let auto: DetectorOptions =
        { defaults with
            Statistic = Statistic.Auto
        }

    /// Checks the options against a bank.
    let ofBank (options: DetectorOptions) (bank: SteeringBank) : Result<Detector, ClutterError> =
        Options.all
            [
                Options.within "The false-alarm rate" 1e-12 0.5 options.FalseAlarmRate
                Options.within "The number of guard cells a side" 0.0 1e6 (float options.GuardPerSide)
                if options.Statistic.IsAce && bank.Channels = 1 then
                    ClutterError.failPlain
                        ErrorKind.InvalidOption
                        "ACE compares directions, and one channel has only one. Use AMF or Kelly's test."
                for side in Option.toList options.TrainingPerSide do
                    Options.within
                        (FormattableString.Invariant
                            $"With {bank.Channels} channels, the number of training cells a side")
                        (if options.Statistic.IsAuto then 4.0
                         elif options.Statistic.IsCfar then 1.0
                         else float ((bank.Channels + 1) / 2))
                        (float (Limits.maxWindowCells / 2))
                        (float side)
            ]
        |> Result.map (fun () -> Detector(options, bank))

    /// Checks the options, and copies the steering vector, whose length and phase do not matter.
    let create (options: DetectorOptions) (steering: Complex[]) : Result<Detector, ClutterError> =
        SteeringBank.ofVectors [| steering |] |> Result.bind (ofBank options)

    let private checkChannels (detector: Detector) (profile: Profile) : Result<unit, ClutterError> =
        if detector.Bank.Channels = profile.Channels then
            Ok()
        else
            ClutterError.fail
                ErrorKind.DoesNotFit
                $"The steering vector has {detector.Bank.Channels} channels, and the data has {profile.Channels}. Give one number for each channel."

    let private checkMap (profile: Profile) (map: ClutterMap) : Result<unit, ClutterError> =
        if map.Cells.Start <= profile.Cells.Start && map.Cells.End >= profile.Cells.End then
            Ok()
        else
            ClutterError.fail
                ErrorKind.DoesNotFit
                $"The map has cells {map.Cells.Start}:{map.Cells.End}, and the data has cells {profile.Cells.Start}:{profile.Cells.End}. Use a map that covers the data, or slice the data."

    let private request (detector: Detector) (profile: Profile) (scale: Scale) : TestRequest =
        {
            Bank = detector.Bank
            Rate = detector.Options.FalseAlarmRate
            Guard = detector.Options.GuardPerSide
            PerSide = detector.Options.TrainingPerSide
            Inverts = detector.Options.Statistic.Inverts
            Profile = profile
            Scale = scale
            Map = None
            Neighbours = [||]
            Response = RangeResponse.none
        }

    /// Tests one cell against training cells of your choice, which are taken to be independent. Blanked ones among them
    /// do not count. It is for AMF, Kelly's test and ACE with one steering vector.
    let test
        (detector: Detector)
        (profile: Profile)
        (trainingCells: IReadOnlyList<int>)
        (cell: int)
        : Result<CellTest, ClutterError> =
        let training = Seq.toArray trainingCells
        let all = Array.append [| cell |] training

        let judge (scale: Scale) =
            use frame = Frame.Open()
            let live = Array.filter (Blanking.isBlank profile scale >> not) training
            let tally = Tally({ Start = cell; End = cell + 1 }, 1, true)

            let setup =
                DwellPlan.ofCells
                    frame
                    (request detector profile scale)
                    (Scratch.ofSpan frame (ReadOnlySpan live))
                    tally

            let places = live |> Array.map (fun other -> { Look = 0; Cell = other })
            Classical.test setup detector.Rule 1.0 (Scratch.ofSpan frame (ReadOnlySpan places)) cell
            tally.Everything()[0]

        if HashSet(all).Count < all.Length then
            ClutterError.fail
                ErrorKind.InvalidOption
                $"The training cells hold cell {cell} itself, or some cell twice. The threshold needs distinct cells."
        elif not detector.Options.Statistic.Inverts || detector.Bank.Count > 1 then
            ClutterError.failPlain
                ErrorKind.InvalidOption
                "Training cells can be named only for AMF, Kelly's test and ACE with one steering vector. Scan the profile instead."
        else
            checkChannels detector profile
            |> Result.bind (fun () -> Covariance.peak profile all)
            |> Result.map (Scale.nearPeak >> judge)

    let private testAll (detector: Detector) (dwell: DwellPlan) : unit =
        let plan = dwell.Plan

        match detector.Options.Statistic with
        | _ when not (plan.Testable.Span.Contains true) ->
            for cell in plan.Cells.Start .. plan.Cells.End - 1 do
                plan.Tally.Skip(cell, 0, CellOutcome.Singular)
        | Statistic.Auto -> AutoDetector.run plan
        | Statistic.Cfar -> Cfar.run plan
        | _ -> Classical.run dwell detector.Rule (defaultArg plan.PerSide (max 16 detector.Bank.Channels))

    let private run
        (read: TestPlan -> 'T)
        (keepsAll: bool)
        (detector: Detector)
        (map: ClutterMap option)
        (neighbours: Neighbour[])
        (profile: Profile)
        : Result<'T, ClutterError> =
        Options.all
            [
                checkChannels detector profile
                yield! List.map (checkMap profile) (Option.toList map)
                if keepsAll && float profile.Cells.Length * float detector.Bank.Count > 1e8 then
                    ClutterError.fail
                        ErrorKind.TooLarge
                        $"{profile.Cells.Length} cells in {detector.Bank.Count} bins are more than 100 million tests to keep. Ask for the detections alone, or slice the data."
            ]
        |> Result.bind (fun () -> Scale.ofCells profile profile.Cells)
        |> Result.map (fun scale ->
            use frame = Frame.Open()

            let asked =
                { request detector profile scale with
                    Map = map
                    Neighbours = neighbours
                    Response =
                        map
                        |> Option.bind _.Response
                        |> Option.defaultWith (fun () -> RangeResponse.measure profile scale)
                }

            let setup =
                DwellPlan.ofProfile frame asked (Tally(profile.Cells, detector.Bank.Count, keepsAll))

            testAll detector setup
            read setup.Plan)

    let private result (statistic: Statistic) (plan: TestPlan) : DetectionResult =
        LookResult.ofPlan plan plan.Cells statistic

    /// Every test, by cell and then by bin. With a map, of this profile or of an earlier scan of the same cells, each
    /// cell is trained on the nearest cells of its region; without one, on the cells around it.
    let scan (detector: Detector) (map: ClutterMap option) (profile: Profile) : Result<seq<CellTest>, ClutterError> =
        run (fun setup -> Array.AsReadOnly(setup.Tally.Everything()) :> seq<CellTest>) true detector map [||] profile

    /// Makes the tests of `scan`, but keeps only the detections, and merges them into targets.
    let detect
        (detector: Detector)
        (map: ClutterMap option)
        (profile: Profile)
        : Result<DetectionResult, ClutterError> =
        run (result detector.Options.Statistic) false detector map [||] profile

    /// `detect`, with looks whose cells of the same area may be trained on.
    let internal detectAmong
        (detector: Detector)
        (map: ClutterMap)
        (neighbours: Neighbour[])
        (profile: Profile)
        : Result<DetectionResult, ClutterError> =
        run (result detector.Options.Statistic) false detector (Some map) neighbours profile

    /// From a profile to its targets: maps it with the default options, and detects with that map, which the result
    /// carries. CFAR needs no map, and gets none.
    let findTargets (detector: Detector) (profile: Profile) : Result<DetectionResult, ClutterError> =
        checkChannels detector profile
        |> Result.bind (fun () ->
            if detector.Options.Statistic.IsCfar then
                Ok None
            else
                Mapper.create Options.defaults None
                |> Result.bind (fun mapper -> Mapper.map mapper profile)
                |> Result.map Some)
        |> Result.bind (fun map -> detect detector map profile)

    /// `scan`, which raises `OperationCanceledException` soon after the token is cancelled.
    let scanUntil
        (cancellation: CancellationToken)
        (detector: Detector)
        (map: ClutterMap option)
        (profile: Profile)
        : Result<seq<CellTest>, ClutterError> =
        Cancellable.run cancellation (fun () -> scan detector map profile)

    /// `detect`, which raises `OperationCanceledException` soon after the token is cancelled.
    let detectUntil
        (cancellation: CancellationToken)
        (detector: Detector)
        (map: ClutterMap option)
        (profile: Profile)
        : Result<DetectionResult, ClutterError> =
        Cancellable.run cancellation (fun () -> detect detector map profile)

    /// `findTargets`, which raises `OperationCanceledException` soon after the token is cancelled.
    let findTargetsUntil
        (cancellation: CancellationToken)
        (detector: Detector)
        (profile: Profile)
        : Result<DetectionResult, ClutterError> =
        Cancellable.run cancellation (fun () -> findTargets detector profile)
