namespace RadarClutter.Core

open System.Threading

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
    /// Slides the window and merges its votes. Positions that cannot be classified, as among blanked cells, abstain; it
    /// fails only if all do.
    let run
        (classifier: Classifier)
        (cutCells: int)
        (cancellation: CancellationToken)
        (profile: Profile)
        : Result<SlidingScan, ClutterError> =
        let windows, ballots = ResizeArray(), ResizeArray()
        let mutable firstError = None
        let mutable failed = 0

        for position in Classifier.slide classifier profile cutCells do
            cancellation.ThrowIfCancellationRequested()

            match position with
            | Ok result ->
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
                $"{count} of {count + windows.Count} window positions could not be classified, so edges near them may be missed. The first: {error.Message}"

            Ok
                {
                    Windows = windows.ToArray()
                    Edges = Votes.merge profile.Cells (ballots.ToArray())
                    Warnings =
                        if first.IsSome then
                            [| abstained first.Value failed |]
                        else
                            [||]
                }
