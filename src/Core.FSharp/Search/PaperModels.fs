/// The paper's two classifiers: check the window, settle the rank, fit every hypothesis, and take the least score.
module internal RadarClutter.Core.PaperModels

#nowarn "9"

let private basisColumns: Directions =
    Directions(fun window _ count -> BasisSearch.columns window count)

let private eigenvectors: Directions = Directions LowRank.leadingDirections

let private scored (window: Window) (criterion: Criterion) (parameters: int) (likeliest: Likeliest) : Fit =
    {
        Layout = likeliest.Best
        LogLikelihood = likeliest.Value
        Parameters = parameters
        Penalty =
            Paper.Criteria.charge window.Channels window.Cells.Count criterion
            * float parameters
    }

let inline private verdict
    (window: Window)
    (rank: int)
    (directions: Directions)
    (fits: Fit[])
    ([<InlineIfLambda>] groups: Layout -> GroupEstimate[])
    : Verdict =
    let winner = Verdict.winner fits

    {
        Rank = rank
        Fits = fits
        Winner = winner
        Groups = groups fits[winner].Layout
        Directions = directions
        Findings = NoiseFloor.findings window
        Structure = CovarianceStructure.Hermitian
        LacksStructure = false
    }

/// Checks the window's shape and cost, and goes on with its snapshots and rank.
let inline prepared
    (window: Window)
    (rank: int option)
    ([<InlineIfLambda>] estimateRank: Snapshots -> int -> int)
    ([<InlineIfLambda>] affordable: int -> Result<unit, ClutterError>)
    ([<InlineIfLambda>] judge: Frame -> Snapshots -> int -> Result<Verdict, ClutterError>)
    : Result<Verdict, ClutterError> =
    match Feasibility.checkShape window.Channels window.Cells rank with
    | Error error -> Error error
    | Ok() ->
        match affordable (defaultArg rank 1) with
        | Error error -> Error error
        | Ok() ->
            use frame = Frame.Open()
            let snapshots = Snapshots.ofWindow frame window

            let settled =
                match rank with
                | Some given -> given
                | None -> estimateRank snapshots (RankSearch.largest window.Channels window.Cells)

            match (if rank.IsSome then Ok() else affordable settled) with
            | Error error -> Error error
            | Ok() -> judge frame snapshots settled

/// Model 1's verdict, at a given rank or the estimated one.
let model1 (options: Model1Options) (rank: int option) (window: Window) : Result<Verdict, ClutterError> =
    let channels = window.Channels

    prepared
        window
        rank
        RankSearch.estimate
        (fun rank -> Feasibility.checkModel1 channels window.Cells rank options.Sweeps)
        (fun frame snapshots rank ->
            // Most of the clutter lies outside Û's first r columns and is divided by σ², which must be right to the last digits.
            let primary = Spectrum(frame.Take<float>(Spectrum.Size rank))
            SingularValues.solve channels rank (snapshots.Cell snapshots.Side) snapshots.Primary primary

            if primary.Residual <= NoiseFloor.least rank primary then
                NoiseFloor.missingInCut window rank
            else
                let segments = Model1Search.segments frame snapshots options rank primary
                let fits = Array.zeroCreate<Fit> Model1Search.hypotheses.Length

                for index in 0 .. fits.Length - 1 do
                    let hypothesis = Model1Search.hypotheses[index]
                    let parameters = Paper.Model1.parameterCount channels rank hypothesis

                    fits[index] <-
                        scored window options.Criterion parameters (Model1Search.estimate segments hypothesis)

                Ok(verdict window rank basisColumns fits (fun layout -> Model1Search.groups segments layout)))

/// Where the noise is over 70 dB down, the scatter matrices have rounded away some of its digits.
let private refined
    (structure: CovarianceStructure)
    (window: Window)
    (spectra: Spectra)
    (likeliest: Likeliest)
    : Likeliest =
    use frame = Frame.Open()
    WindowSpectra.refine (Snapshots.withImages frame structure (Snapshots.ofWindow frame window)) spectra likeliest.Best

    { likeliest with
        Value = Model2Search.logLikelihood &spectra likeliest.Best
    }

/// Model 2's verdict, from the spectra of the window's groups.
let model2OfSpectra
    (criterion: Criterion)
    (structure: CovarianceStructure)
    (window: Window)
    (spectra: Spectra)
    : Result<Verdict, ClutterError> =
    let channels, rank = spectra.Channels, spectra.Rank
    let floor = NoiseFloor.least rank (spectra.Own(0, 0))
    let canRefine = Feasibility.singularValueCycles channels spectra.Cells < 1e9
    let fits = Array.zeroCreate<Fit> Model2Search.hypotheses.Length
    let mutable leastResidual = infinity

    for index in 0 .. fits.Length - 1 do
        let hypothesis = Model2Search.hypotheses[index]
        let found = Model2Search.estimate spectra hypothesis
        let blurred = canRefine && Model2Search.residual &spectra found.Best < 1e6 * floor

        let likeliest =
            if blurred then
                refined structure window spectra found
            else
                found

        leastResidual <- min leastResidual (Model2Search.residual &spectra likeliest.Best)

        fits[index] <-
            scored window criterion (Paper.Structured.parameterCount channels rank structure hypothesis) likeliest

    if NoiseFloor.countBlanked window.Profile window.Cells.Cut = window.Cells.Cut.Length then
        NoiseFloor.missingInCut window rank
    elif leastResidual <= floor then
        NoiseFloor.missingInWindow window rank
    else
        let directions =
            if structure.IsHermitian then
                eigenvectors
            else
                LayoutSearch.directions structure

        Ok
            { verdict window rank directions fits (fun layout -> Model2Search.groups spectra layout) with
                Structure = structure
            }

/// Model 2's verdict, at a given rank or the estimated one, with some way to estimate it and to solve the groups. The rank
/// is estimated without the structure, which the data may lack.
let inline model2With
    (criterion: Criterion)
    (structure: CovarianceStructure)
    (rank: int option)
    (window: Window)
    ([<InlineIfLambda>] estimateRank: Snapshots -> int -> int)
    ([<InlineIfLambda>] solve: Frame -> Snapshots -> int -> Spectra)
    : Result<Verdict, ClutterError> =
    prepared
        window
        rank
        estimateRank
        (fun rank -> Feasibility.checkModel2 window.Channels window.Cells rank structure.Images)
        (fun frame snapshots rank ->
            model2OfSpectra
                criterion
                structure
                window
                (solve frame (Snapshots.withImages frame structure snapshots) rank))

/// Notes whether the data lacks the structure that it was given.
let withStructureChecked (window: Window) (result: Result<Verdict, ClutterError>) : Result<Verdict, ClutterError> =
    match result with
    | Ok verdict when not verdict.Structure.IsHermitian ->
        Ok
            { verdict with
                LacksStructure = LayoutSearch.isLacking window verdict
            }
    | _ -> result

/// Model 2's verdict on one window, with one structure or the best of several.
let model2
    (criterion: Criterion)
    (structures: CovarianceStructure[])
    (rank: int option)
    (window: Window)
    : Result<Verdict, ClutterError> =
    let search (structure: CovarianceStructure) (rank: int option) =
        model2With criterion structure rank window RankSearch.estimate WindowSpectra.solve

    if structures.Length = 1 then
        withStructureChecked window (search structures[0] rank)
    else
        match search CovarianceStructure.Hermitian rank with
        | Error error -> Error error
        | Ok free ->
            match LayoutSearch.choose criterion structures window free with
            | CovarianceStructure.Hermitian -> Ok free
            | chosen -> search chosen (Some free.Rank)

/// Model 2's verdict at the rank of its regions. The paper's rule adds up the ranks of regions with different directions,
/// and the spare ones then fit false edges.
let model2ByRegions
    (criterion: Criterion)
    (structures: CovarianceStructure[])
    (window: Window)
    : Result<Verdict, ClutterError> =
    match model2 criterion structures None window with
    | Ok pooled when pooled.Groups.Length > 1 ->
        match LayoutSearch.regionRank window pooled with
        | rank when rank < pooled.Rank -> model2 criterion structures (Some rank) window
        | _ -> Ok pooled
    | settled -> settled
