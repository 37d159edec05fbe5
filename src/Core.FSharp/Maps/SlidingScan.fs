namespace RadarClutter.Core

/// What the paper's window found on its way along a profile.
[<NoEquality; NoComparison>]
type internal SlidingScan =
    {
        Windows: MapWindow[]
        /// Each edge's cell and strength, in range order.
        Edges: (int * float)[]
        Warnings: string[]
    }

module internal SlidingScan =
    /// The structures that were chosen, or that the given one is lacking. A window with an edge through its cells under
    /// test can seem to lack it, so over a fifth of them must.
    let private structureNotes
        (classifier: Classifier)
        (chosen: ResizeArray<CovarianceStructure>)
        (lacking: int)
        : string[] =
        if classifier.Structures.Length > 1 then
            let counts =
                chosen
                |> Seq.countBy Names.ofStructure
                |> Seq.sortByDescending snd
                |> Seq.map (fun (name, count) -> System.FormattableString.Invariant $"{name} in {count}")

            [|
                "Of the window positions, the structure that was chosen is "
                + String.concat ", " counts
                + "."
            |]
        elif 5 * lacking > chosen.Count then
            [| Verdict.lackWarning classifier.Structures[0] |]
        else
            [||]

    /// Slides the window and merges its votes. Positions that cannot be classified, as among blanked cells, abstain; it
    /// fails only if all do.
    let run (classifier: Classifier) (cutCells: int) (profile: Profile) : Result<SlidingScan, ClutterError> =
        let windows, ballots, structures = ResizeArray(), ResizeArray(), ResizeArray()
        let mutable lacking = 0
        let mutable firstError = None
        let mutable failed = 0

        for position in Classifier.slide classifier profile cutCells do
            Cancellation.Check()

            match position with
            | Ok result ->
                structures.Add result.Structure
                lacking <- lacking + (if result.LacksStructure then 1 else 0)
                let edges = Seq.toArray result.Edges
                windows.Add(MapWindow(result.Window.Cut, result.Hypothesis, edges, Seq.toArray result.TrainingCells))

                ballots.Add
                    {
                        Window = result.Window
                        Rank = result.Rank
                        Edges = edges
                    }
            | Error error ->
                firstError <- Option.orElse (Some error) firstError
                failed <- failed + 1

        match firstError with
        | Some error when windows.Count = 0 -> Error error
        | first ->
            let abstained (error: ClutterError) (count: int) =
                System.FormattableString.Invariant
                    $"{count} of {count + windows.Count} window positions could not be classified, so edges near them may be missed. The first: {error.Message}"

            Ok
                {
                    Windows = windows.ToArray()
                    Edges = Votes.merge profile.Cells (ballots.ToArray())
                    Warnings =
                        structureNotes classifier structures lacking
                        |> Array.append (
                            if first.IsSome then
                                [| abstained first.Value failed |]
                            else
                                [||]
                        )
                }

    /// Cuts the profile at the scan's edges. One that would close a region with nothing to estimate from is dropped.
    let toMap (rank: int option) (kind: Variation) (profile: Profile) (scale: Scale) (scan: SlidingScan) : ClutterMap =
        use frame = Frame.Open()
        let blanked = Blanking.cells profile scale

        let live =
            Scratch.ofSpan
                frame
                (System.ReadOnlySpan(Array.except blanked [| profile.Cells.Start .. profile.Cells.End - 1 |]))

        let boundaries =
            scan.Edges
            |> Array.filter (fun (cell, _) -> cell > live[0] && cell <= live[live.Length - 1])
            |> Array.distinctBy (fun (cell, _) -> Series.countBelow cell live)
            |> Array.map (fun (cell, strength) ->
                {
                    Cell = cell
                    Variation = kind
                    Strength = strength
                })

        let regions =
            Regions.spans profile.Cells boundaries
            |> Array.map (fun span -> Regions.describe rank 1.0 profile scale live span Regions.level None)

        let findings =
            { Verdict.noFindings with
                Blanked = blanked
                Warnings =
                    Array.concat
                        [
                            LiveCells.blankedWarnings blanked
                            scan.Warnings
                            NeighbourCorrelation.warningsOfModels (RangeResponse.measure profile scale).Neighbour
                            Scale.warnings scale
                        ]
            }

        ClutterMap(profile.Channels, regions, Regions.edges regions boundaries, scan.Windows, findings, [||], None)
