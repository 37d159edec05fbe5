namespace RadarClutter.Core

open System
open System.Numerics
open System.Threading

/// Options that have been checked. It may be shared between threads.
[<Sealed>]
type Classifier internal (options: Options, structures: CovarianceStructure[], target: JointTest.Settings option) =
    /// The options that it was made from.
    member _.Options: Options = options

    /// The one that was given, or all that Model 2 may choose from.
    member internal _.Structures: CovarianceStructure[] = structures

    /// Those of them that the channels beside a steering vector keep.
    member val internal Candidates: CovarianceStructure[] =
        match target with
        | Some settings ->
            structures
            |> Array.filter (fun structure ->
                structure.IsHermitian
                || (structure.IsPersymmetric && settings.Blocking.IsPersymmetric))
        | None -> structures

    member internal _.Target: JointTest.Settings option = target

    /// The method and the window's size.
    override _.ToString() : string =
        let method =
            match options.Method with
            | Method.Auto auto -> FormattableString.Invariant $"Auto at a false-alarm rate of {auto.FalseAlarmRate}"
            | Method.Model1 model1 -> $"Model 1 with {Names.ofCriterion model1.Criterion}"
            | Method.Model2 criterion -> $"Model 2 with {Names.ofCriterion criterion}"

        let rank = options.Rank |> Option.map string |> Option.defaultValue "estimated"

        FormattableString.Invariant
            $"{method}, rank {rank}, {options.TrainingPerSide} training and {options.GuardPerSide} guard cells a side"

/// Classifies reference windows.
module Classifier =
    /// Checks the options. Keep the classifier for all windows that share them.
    let create (options: Options) : Result<Classifier, ClutterError> =
        Options.check options
        |> Result.map (fun () -> Classifier(options, [| CovarianceStructure.Hermitian |], None))

    let private consistent (classifier: Classifier) : Result<Classifier, ClutterError> =
        match classifier.Structures with
        | _ when classifier.Candidates.Length > 0 -> Ok classifier
        | [| CovarianceStructure.Persymmetric |] ->
            ClutterError.failPlain
                ErrorKind.InvalidOption
                "The steering vector is not its own conjugate reversed, so the array is not persymmetric. Choose the structure hermitian."
        | _ ->
            ClutterError.failPlain
                ErrorKind.InvalidOption
                "A real covariance does not stay real beside a steering vector. With one, choose the structure hermitian, persymmetric or auto."

    /// Gives Model 2's covariances a structure, which saves parameters and so finds fainter edges. With `None` the criterion
    /// chooses one in each window.
    let withStructure
        (structure: CovarianceStructure option)
        (classifier: Classifier)
        : Result<Classifier, ClutterError> =
        if classifier.Options.Method.IsModel2 then
            let structures =
                if structure.IsSome then
                    [ structure.Value ]
                else
                    Paper.Structured.structures

            consistent (Classifier(classifier.Options, List.toArray structures, classifier.Target))
        else
            ClutterError.failPlain
                ErrorKind.InvalidOption
                "The structure would be ignored: it is for Model 2. Leave it out, or choose that."

    /// Also tests the cells under test for a target of this steering vector, at a false-alarm rate from 1e-9 to 0.2. The
    /// layout is then found beside that vector, where no such target can move it. For Auto and Model 2.
    let withTarget
        (steering: Complex[])
        (falseAlarmRate: float)
        (classifier: Classifier)
        : Result<Classifier, ClutterError> =
        ArgumentNullException.ThrowIfNull(steering, nameof steering)

        if classifier.Options.Method.IsModel1 then
            ClutterError.failPlain
                ErrorKind.InvalidOption
                "The steering vector would be ignored: it is for Auto and Model 2. Leave it out, or choose one of those."
        else
            Paper.Joint.checkRate falseAlarmRate
            |> Result.bind (fun () -> Paper.Blocking.Create steering)
            |> Result.bind (fun blocking ->
                let target: JointTest.Settings =
                    {
                        Blocking = blocking
                        Rate = falseAlarmRate
                    }

                consistent (Classifier(classifier.Options, classifier.Structures, Some target)))

    let private judge (classifier: Classifier) (window: Window) : Result<Verdict, ClutterError> =
        match classifier.Options.Method with
        | Method.Model1 options -> PaperModels.model1 options classifier.Options.Rank window
        | Method.Model2 criterion when classifier.Target.IsSome && classifier.Options.Rank.IsNone ->
            PaperModels.model2ByRegions criterion classifier.Candidates window
        | Method.Model2 criterion -> PaperModels.model2 criterion classifier.Candidates classifier.Options.Rank window
        | Method.Auto options -> Auto.judge options classifier.Options.Rank window

    let private classifyCells
        (classifier: Classifier)
        (profile: Profile)
        (cells: WindowCells)
        : Result<Classification, ClutterError> =
        match Window.create profile cells with
        | Error error -> Error error
        | Ok window when classifier.Target.IsSome ->
            JointTest.classify classifier.Target.Value classifier.Options (judge classifier) window
        | Ok window ->
            match judge classifier window with
            | Error error -> Error error
            | Ok verdict -> Ok(Classification(window, verdict, None))

    /// Auto makes do with a short side, and the paper's models need both whole.
    let private place (options: Options) (held: CellRange) (cut: CellRange) : Result<WindowCells, ClutterError> =
        if cut.Start >= cut.End || cut.Start < held.Start || cut.End > held.End then
            ClutterError.fail
                ErrorKind.DoesNotFit
                $"The cells under test are {cut.Start}:{cut.End}, and the data has cells {held.Start}:{held.End}. Choose at least one cell inside the data."
        else
            let cells = Window.around options.TrainingPerSide options.GuardPerSide held cut
            let reach = options.TrainingPerSide + options.GuardPerSide

            if options.Method.IsAuto || cells.Secondary = 2 * options.TrainingPerSide then
                Ok cells
            else
                ClutterError.fail
                    ErrorKind.DoesNotFit
                    $"The window needs cells {cut.Start - reach}:{cut.End + reach}, and the data has cells {held.Start}:{held.End}. Move the cells under test, take fewer training or guard cells, or use Auto, which accepts a short side."

    /// Classifies the window around some cells under test of a profile.
    let classify (classifier: Classifier) (profile: Profile) (cut: CellRange) : Result<Classification, ClutterError> =
        match place classifier.Options profile.Cells cut with
        | Error error -> Error error
        | Ok cells -> classifyCells classifier profile cells

    /// Like `classify`, but raises `OperationCanceledException` soon after the token is cancelled. The largest windows
    /// take up to a minute.
    let classifyUntil
        (cancellation: CancellationToken)
        (classifier: Classifier)
        (profile: Profile)
        (cut: CellRange)
        : Result<Classification, ClutterError> =
        Cancellable.run cancellation (fun () -> classify classifier profile cut)

    let private classifyJoined
        (classifier: Classifier)
        (side: int)
        (joined: Result<Profile, ClutterError>)
        : Result<Classification, ClutterError> =
        match joined with
        | Error error -> Error error
        | Ok profile ->
            let held = profile.Cells
            classifyCells classifier profile (Window.around side 0 held { Start = side; End = held.End - side })

    /// Classifies a window given as channels x cells arrays of the cells under test and of the training cells, whose first
    /// half lies before the CUT. Results number all cells in range order from 0. The data sets the window's size, so the
    /// options' training and guard cells do not apply.
    let classifyArrays
        (classifier: Classifier)
        (primary: Complex[,])
        (secondary: Complex[,])
        : Result<Classification, ClutterError> =
        ArgumentNullException.ThrowIfNull(primary, nameof primary)
        ArgumentNullException.ThrowIfNull(secondary, nameof secondary)
        classifyJoined classifier (secondary.GetLength 1 / 2) (Profile.joinArrays primary secondary)

    /// Like `classifyArrays`, from samples in which the channel varies fastest.
    let classifySamples
        (classifier: Classifier)
        (channels: int)
        (primary: ReadOnlySpan<Complex>)
        (secondary: ReadOnlySpan<Complex>)
        : Result<Classification, ClutterError> =
        let side = secondary.Length / max 1 channels / 2
        classifyJoined classifier side (Profile.joinSamples channels primary secondary)

    /// Classifies windows that come in range order and have whole sides.
    let private slider (classifier: Classifier) (profile: Profile) : CellRange -> Result<Classification, ClutterError> =
        let options = classifier.Options

        match options.Method with
        | Method.Model2 criterion when
            options.GuardPerSide = 0
            && classifier.Structures.Length = 1
            && classifier.Target.IsNone
            ->
            let slide = Slide(criterion, classifier.Structures[0], options.Rank)

            fun cut ->
                match Window.create profile (Window.around options.TrainingPerSide 0 profile.Cells cut) with
                | Error error -> Error error
                | Ok window -> slide.Next window
        | _ -> classify classifier profile

    /// The first cells under test of the windows whose sides are both whole.
    let internal starts (classifier: Classifier) (profile: Profile) (cutCells: int) : Result<CellRange, ClutterError> =
        let reach = classifier.Options.TrainingPerSide + classifier.Options.GuardPerSide

        if cutCells < 1 || cutCells > profile.Cells.Length - 2 * reach then
            ClutterError.fail
                ErrorKind.DoesNotFit
                $"A window of {cutCells} cells under test and {reach} more on each side cannot slide over {profile.Cells.Length} cells. Take at least one cell under test, and fewer cells in all than the data has."
        else
            Ok
                {
                    Start = profile.Cells.Start + reach
                    End = profile.Cells.End - reach - cutCells + 1
                }

    /// Like `slide`, but reading the sequence raises `OperationCanceledException` soon after the token is cancelled.
    let slideUntil
        (cancellation: CancellationToken)
        (classifier: Classifier)
        (profile: Profile)
        (cutCells: int)
        : seq<Result<Classification, ClutterError>> =
        match starts classifier profile cutCells with
        | Error error -> Seq.singleton (Error error)
        | Ok firsts ->
            seq {
                let next = slider classifier profile

                for start in firsts.Start .. firsts.End - 1 ->
                    let cut =
                        {
                            Start = start
                            End = start + cutCells
                        }

                    Cancellable.run cancellation (fun () -> next cut)
            }

    /// Classifies the window at every position where both sides are whole, in range order, as the sequence is read.
    /// A window that fails gives its error in its place. A profile too short for one window gives one error.
    let slide (classifier: Classifier) (profile: Profile) (cutCells: int) : seq<Result<Classification, ClutterError>> =
        slideUntil CancellationToken.None classifier profile cutCells
