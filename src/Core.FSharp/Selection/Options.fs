namespace RadarClutter.Core

open System

/// The paper's rules for charging a hypothesis for its parameters.
[<RequireQualifiedAccess>]
type Criterion =
    /// 2 for each parameter: the most sensitive rule.
    | Aic
    /// 1 + rho for each parameter, with rho at least 1.
    | Gic of rho: float
    /// ln(2 x channels x cells) for each parameter.
    | Bic

    /// The case, as F# writes it.
    override this.ToString() : string =
        match this with
        | Gic rho -> FormattableString.Invariant $"Gic {rho}"
        | _ -> Printed.ofCase this

/// What Auto assumes of the power of the cells within one region.
[<RequireQualifiedAccess>]
type ClutterKind =
    /// Decided from the data. Safe on spiky clutter, at a small cost on Gaussian clutter.
    | Auto
    /// Gaussian: the most sensitive choice, but spiky clutter raises its false-alarm rate.
    | Gaussian
    /// Compound-Gaussian: each cell has a random power of its own.
    | Spiky

    /// The case, as F# writes it.
    override this.ToString() : string = Printed.ofCase this

/// The options of the default method. Start from `Options.auto`.
type AutoOptions =
    {
        /// The chance of calling a homogeneous window anything else, or of finding an edge in a profile without one.
        /// From 1e-9 to 0.2.
        FalseAlarmRate: float
        /// What is assumed of the cells' power.
        Clutter: ClutterKind
        /// The magnitude of the correlation between neighbouring cells, from 0 to 0.95, which the thresholds then
        /// allow for. With `None` it is measured, and allowed for where it is significant.
        NeighbourCorrelation: float option
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// The options of the paper's Model 1. Start from `Options.model1`.
type Model1Options =
    {
        /// How parameters are charged.
        Criterion: Criterion
        /// The least gain of a region, from 0 to 1. At 1 homogeneous windows are recognised, but regions weaker than the
        /// CUT go unseen. 0 is the paper to the letter, and calls most homogeneous windows something else.
        GainFloor: float
        /// The passes of the cyclic procedure over the gains, from 1 to 10000.
        Sweeps: int
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// How a window is classified.
[<RequireQualifiedAccess>]
type Method =
    /// Holds a stated false-alarm rate, and needs no criterion or rank.
    | Auto of AutoOptions
    /// The paper's Model 1: regions share the clutter's directions and differ by ordered gains.
    | Model1 of Model1Options
    /// The paper's Model 2: regions differ in any way.
    | Model2 of Criterion

    /// The case, as F# writes it.
    override this.ToString() : string =
        match this with
        | Auto options -> FormattableString.Invariant $"Auto {options}"
        | Model1 options -> FormattableString.Invariant $"Model1 {options}"
        | Model2 criterion -> FormattableString.Invariant $"Model2 {criterion}"

/// What a classifier does. Start from `Options.defaults`.
type Options =
    {
        /// The method, with its own options.
        Method: Method
        /// The rank of the clutter, or `None` to estimate it.
        Rank: int option
        /// The training cells on each side of the cells under test.
        TrainingPerSide: int
        /// The ignored cells on each side, between the cells under test and the training cells.
        GuardPerSide: int
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// Default options.
module Options =
    /// 1% false alarms, with spikiness and correlation taken from the data.
    let auto: AutoOptions =
        {
            FalseAlarmRate = 0.01
            Clutter = ClutterKind.Auto
            NeighbourCorrelation = None
        }

    /// AIC, a gain floor of 1, and 6 sweeps.
    let model1: Model1Options =
        {
            Criterion = Criterion.Aic
            GainFloor = 1.0
            Sweeps = 6
        }

    /// Auto, an estimated rank, 16 training cells a side and no guard cells.
    let defaults: Options =
        {
            Method = Method.Auto auto
            Rank = None
            TrainingPerSide = 16
            GuardPerSide = 0
        }

    /// Fails unless the value lies in the closed range. NaN lies in none.
    let internal within (name: string) (least: float) (most: float) (value: float) : Result<unit, ClutterError> =
        if value >= least && value <= most then
            Ok()
        else
            ClutterError.fail ErrorKind.InvalidOption $"{name} is {value}. Give a value from {least} to {most}."

    /// The first failure of some checks.
    let internal all (checks: Result<unit, ClutterError> list) : Result<unit, ClutterError> =
        checks |> List.tryFind Result.isError |> Option.defaultValue (Ok())

    let internal checkCriterion (criterion: Criterion) : Result<unit, ClutterError> =
        match criterion with
        | Criterion.Gic rho -> within "GIC's rho" 1.0 1e6 rho
        | Criterion.Aic
        | Criterion.Bic -> Ok()

    let internal checkMethod (method: Method) : Result<unit, ClutterError> =
        match method with
        | Method.Auto options ->
            all
                [
                    within "The false-alarm rate" 1e-9 0.2 options.FalseAlarmRate
                    within "The neighbour correlation" 0.0 0.95 (defaultArg options.NeighbourCorrelation 0.0)
                ]
        | Method.Model1 options ->
            all
                [
                    checkCriterion options.Criterion
                    within "The gain floor" 0.0 1.0 options.GainFloor
                    within "The number of sweeps" 1.0 10000.0 (float options.Sweeps)
                ]
        | Method.Model2 criterion -> checkCriterion criterion

    /// Checks what can be checked without the data.
    let internal check (options: Options) : Result<unit, ClutterError> =
        let leastRank = if options.Method.IsAuto then 0 else 1
        let mostPerSide = float (Limits.maxWindowCells / 2 - 1)

        all
            [
                checkMethod options.Method
                within "The rank" (float leastRank) (float Limits.maxChannels) (float (defaultArg options.Rank 1))
                within "The number of training cells a side" 2.0 mostPerSide (float options.TrainingPerSide)
                within "The number of guard cells a side" 0.0 1e6 (float options.GuardPerSide)
            ]
