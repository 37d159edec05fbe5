namespace RadarClutter.Core

/// An edge that the search of a profile has found.
[<Struct>]
type internal Boundary =
    {
        /// One more than the last cell before the change.
        Cell: int
        Variation: Variation
        /// Its evidence over its threshold, so more than 1.
        Strength: float
    }

/// A profile cut into homogeneous regions, each with at least one cell that is neither a discrete nor blanked.
[<NoEquality; NoComparison>]
type internal Partition =
    {
        /// In range order.
        Boundaries: Boundary[]
        Findings: Findings
    }

/// Auto over a whole profile, in time proportional to its length.
module internal Partition =
    let private shortWidths: int[] = [| 4; 8; 16; 32 |]

    /// Faint steps only show between long regions.
    let private longWidths: int[] = [| 64; 128 |]

    let private scanOf (options: AutoOptions) (rank: int option) (profile: Profile) (scale: Scale) : Scan =
        {
            Options = options
            Rank = rank
            Profile = profile
            Scale = scale
            Usable =
                Array.init profile.Cells.Length (fun k ->
                    not (Blanking.isBlank profile scale (profile.Cells.Start + k)))
        }

    let private struckOff (scan: Scan) : int[] =
        let cells = ResizeArray()

        for k in 0 .. scan.Usable.Length - 1 do
            if not scan.Usable[k] then
                cells.Add(scan.Profile.Cells.Start + k)

        cells.ToArray()

    /// Settles the suspects, and then looks again, with wider eyes, within the regions that are left.
    let private edges (scan: Scan) (standard: Standard) (suspects: seq<Suspect>) : Trial[] =
        let held, sharp = scan.Profile.Cells, Boundaries.settle scan standard suspects

        let faint =
            Array.concat
                [
                    [| held.Start |]
                    Array.map (fun (trial: Trial) -> trial.Cell) sharp
                    [| held.End |]
                ]
            |> Array.pairwise
            |> Array.filter (fun (start, stop) -> stop - start > 2 * longWidths[0])
            |> Array.collect (fun (start, stop) ->
                (Blocks.survey scan longWidths false { Start = start; End = stop }).Suspects.ToArray())

        if faint.Length = 0 then
            sharp
        else
            sharp
            |> Array.map (fun trial ->
                {
                    Cell = trial.Cell
                    Reach = trial.Reach
                    Surplus = infinity
                })
            |> Array.append faint
            |> Boundaries.settle scan standard

    let private describe (scan: Scan) (correlation: float) (trial: Trial) : Boundary =
        use frame = Frame.Open()

        let basisOf (range: CellRange) =
            Eigenbasis.ofCells frame scan.Profile scan.Scale (Blocks.cellsIn frame scan range)

        let before = basisOf { trial.Span with End = trial.Cell }
        let after = basisOf { trial.Span with Start = trial.Cell }

        {
            Cell = trial.Cell
            Variation = EdgeKind.between scan.Options scan.Rank correlation before after
            Strength = trial.Evidence.Amount / trial.Evidence.Threshold
        }

    /// The options' false-alarm rate is the chance of any edge in a homogeneous profile. The samples are finite, not all
    /// zero, and within the `Limits`.
    let find
        (options: AutoOptions)
        (rank: int option)
        (profile: Profile)
        (scale: Scale)
        : Result<Partition, ClutterError> =
        LiveCells.checkRank profile.Channels rank
        |> Result.bind (fun () ->
            let scan = scanOf options rank profile scale
            let blanked = struckOff scan
            let cells = profile.Cells.Length - blanked.Length
            let survey = Blocks.survey scan shortWidths true profile.Cells

            if survey.HasNoiseFloor then
                let measured = NeighbourCorrelation.estimate survey.Neighbours
                let correlation = defaultArg options.NeighbourCorrelation measured
                let excess = survey.Excess / float cells
                let spiky = Spikiness.isSpiky options.Clutter cells excess
                let isCalm = options.Clutter.IsAuto && not spiky && cells >= 300

                let standard =
                    {
                        // By simulation, a cell is 1.5 chances of a false edge: alone, or as one end of a false region.
                        Rate = options.FalseAlarmRate / (1.5 * float cells)
                        Correlation = correlation
                        CalmExcess = if isCalm then ValueSome(max 1.0 excess) else ValueNone
                    }

                let trials = edges scan standard survey.Suspects

                Ok
                    {
                        Boundaries = Array.map (describe scan correlation) trials
                        Findings =
                            {
                                Discretes = Array.except blanked (struckOff scan)
                                Blanked = blanked
                                Spiky = spiky
                                NeighbourCorrelation = correlation
                                Warnings =
                                    Array.append
                                        (LiveCells.blankedWarnings blanked)
                                        (NeighbourCorrelation.warningsOfAuto options.NeighbourCorrelation measured)
                            }
                    }
            else
                LiveCells.noNoiseFloor profile.Cells)

    /// The correlation between a profile's neighbouring cells, or 0 where it is not significant.
    let correlation (profile: Profile) (scale: Scale) : float =
        (Blocks.survey (scanOf Options.auto None profile scale) [||] false profile.Cells).Neighbours
        |> NeighbourCorrelation.estimate
