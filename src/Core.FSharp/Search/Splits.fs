namespace RadarClutter.Core

/// The values, ends included, that a hypothesis allows its first and second split.
[<Struct>]
type internal Splits =
    {
        FirstFrom: int
        FirstTo: int
        SecondFrom: int
        SecondTo: int
    }

/// The best layout of a hypothesis.
[<Struct>]
type internal Likeliest = { Best: Layout; Value: float }

/// One of the groups of a layout.
[<RequireQualifiedAccess; Struct>]
type internal Place =
    | Before
    | Own
    | After

/// The exact search over edge positions, which both of the paper's models share.
module internal Splits =
    let inline private ranges (firstFrom: int) (firstTo: int) (secondFrom: int) (secondTo: int) : Splits =
        {
            FirstFrom = firstFrom
            FirstTo = firstTo
            SecondFrom = secondFrom
            SecondTo = secondTo
        }

    /// The ranges of `Paper.Grouping.splits`.
    let ofHypothesis (rank: int) (secondary: int) (hypothesis: Hypothesis) : Splits =
        match Layout.edgeCount hypothesis with
        | 0 -> ranges 0 0 0 0
        | 1 -> ranges rank (secondary - rank) 0 0
        | _ -> ranges rank (secondary / 2) (secondary / 2 + 1) (secondary - rank)

    /// The layout with the greatest log-likelihood. A tie goes to the smaller split.
    let inline likeliest
        (secondary: int)
        (hypothesis: Hypothesis)
        (splits: Splits)
        ([<InlineIfLambda>] logLikelihood: Layout -> float)
        : Likeliest =
        let mutable best =
            Layout.ofSplits secondary hypothesis splits.FirstFrom splits.SecondFrom

        let mutable greatest = -infinity

        for first in splits.FirstFrom .. splits.FirstTo do
            if splits.SecondTo - splits.SecondFrom > 100 then
                Cancellation.Check()

            for second in splits.SecondFrom .. splits.SecondTo do
                let layout = Layout.ofSplits secondary hypothesis first second
                let value = logLikelihood layout

                if value > greatest then
                    best <- layout
                    greatest <- value

        { Best = best; Value = greatest }

    /// The estimates of the groups that a layout has, in range order.
    let inline groups (layout: Layout) ([<InlineIfLambda>] estimate: Place -> GroupEstimate) : GroupEstimate[] =
        let own = min 1 layout.Before
        let estimates = Array.zeroCreate<GroupEstimate>(own + 1 + min 1 layout.After)

        for index in 0 .. estimates.Length - 1 do
            estimates[index] <-
                estimate (
                    if index < own then Place.Before
                    elif index = own then Place.Own
                    else Place.After
                )

        estimates
