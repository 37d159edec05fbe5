namespace RadarClutter.Core

open System

/// The covariance estimates of a swath.
[<NoEquality; NoComparison>]
type internal SwathFit =
    {
        Swath: Swath
        /// All of them, with enough cells for an estimate or not.
        Folds: Fold[]
        /// Each cell's weight in the estimates.
        Weights: Scratch<float>
        /// Whether they were averaged forward and backward.
        Averaged: bool
        /// Whether any cell was weighted down.
        Robust: bool
    }

    member this.Fitted: Fold[] = this.Folds |> Array.filter _.IsFitted

module internal SwathFit =
    /// The most times that the covariance is estimated, as outliers that masked each other come to light.
    let private mostFits: int = 3

    let private isSymmetric (setup: TestSetup) : bool =
        setup.Bank.IsSymmetric && setup.Channels.Basis.IsNone

    /// Estimates from the cells that train, with outliers weighted down.
    let make (frame: Frame) (setup: TestSetup) (swath: Swath) : SwathFit =
        let channels, folds = setup.Channels, Folds.deal frame setup.Channels swath
        let weights = Scratch.ofSpan frame (Span.op_Implicit swath.Trains.Span)

        let mutable averaged, fits =
            Folds.fit frame channels swath (isSymmetric setup) weights folds, 1

        while fits < mostFits && Folds.reweigh channels swath weights folds do
            averaged <- Folds.fit frame channels swath (isSymmetric setup) weights folds
            fits <- fits + 1

        {
            Swath = swath
            Folds = folds
            Weights = weights
            Averaged = averaged
            Robust = fits > 1
        }

    /// With fewer independent cells than this for each direction of the clutter, an estimate fits its strongest cells so
    /// closely that its residuals look smaller than they are.
    let private fewestPerDirection: float = 12.0

    /// In textured clutter and with few cells, estimates again with the stronger cells brought down to the mean level.
    let levelled (frame: Frame) (setup: TestSetup) (levels: Scratch<float>) (fit: SwathFit) : SwathFit option =
        let first, weights = fit.Fitted[0], fit.Weights

        if
            float first.TrainingCount / fit.Swath.Inflation
            >= fewestPerDirection * float first.Rank
        then
            None
        else
            let mean = Beliefs.meanLevel levels weights first

            for k in 0 .. weights.Length - 1 do
                if levels[k] > mean then
                    weights[k] <- min weights[k] (mean / levels[k])

            let averaged =
                Folds.fit frame setup.Channels fit.Swath (isSymmetric setup) weights fit.Folds

            Some
                { fit with
                    Averaged = averaged
                    Robust = true
                }
