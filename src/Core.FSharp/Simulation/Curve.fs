namespace RadarClutter.Core

open System

/// The trials behind each point of a curve. Start from `TrialPlan.create`.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type TrialPlan =
    {
        /// From 1 to 1e8.
        Trials: int
        /// Trial k draws look k of this seed at every point, so that the points differ by less than their sampling error.
        Seed: int64
        /// Calls some work for each index below a count, in any order and on any threads: the results are the same. For all
        /// cores, give `fun count work -> Parallel.For(0, count, work) |> ignore`.
        ForEach: int -> (int -> unit) -> unit
    }

    /// The trials and the seed.
    override this.ToString() : string =
        FormattableString.Invariant $"{this.Trials} trials of seed {this.Seed}"

/// Makes plans.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module TrialPlan =
    /// Trials on the caller's thread.
    let create (trials: int) (seed: int64) : TrialPlan =
        {
            Trials = trials
            Seed = seed
            ForEach = fun count work -> Seq.iter work (seq { 0 .. count - 1 })
        }

/// Monte Carlo curves for any classifier or detector. Each point is a probability with its confidence interval.
module Curve =
    /// What is observed in each trial's profile, which `draw` makes from the seed and the look. It takes any kind of scene,
    /// and the curves below are built on it.
    let observe
        (plan: TrialPlan)
        (draw: int64 -> int -> Result<Profile, ClutterError>)
        (observer: Profile -> 'T)
        : Result<'T[], ClutterError> =
        Options.within "The number of trials" 1.0 1e8 (float plan.Trials)
        // A scene that is wrong fails here, before any thread starts.
        |> Result.bind (fun () -> draw plan.Seed 0)
        |> Result.bind (fun _ ->
            let outcomes, errors = Array.zeroCreate plan.Trials, Array.create plan.Trials None

            plan.ForEach plan.Trials (fun trial ->
                match draw plan.Seed trial with
                | Ok profile -> outcomes[trial] <- observer profile
                | Error error -> errors[trial] <- Some error)

            match Array.tryPick id errors with
            | Some error -> Error error
            | None -> Ok outcomes)

    let private along
        (places: float list)
        (measure: float -> Result<bool[], ClutterError>)
        : Result<(float * Estimate) list, ClutterError> =
        let add (soFar: (float * Estimate) list) (place: float) =
            measure place
            |> Result.map (fun outcomes -> (place, Estimate.share id outcomes) :: soFar)

        places
        |> List.fold (fun soFar place -> soFar |> Result.bind (fun points -> add points place)) (Ok [])
        |> Result.map List.rev

    /// The chance of naming the true hypothesis, against a power in dB that sets the scenario. `PartiallyHomogeneous` and
    /// `Heterogeneous` name one layout, and count for each other.
    let classification
        (plan: TrialPlan)
        (scenarioAt: float -> Scenario)
        (powersDb: float list)
        (classify: Profile -> Hypothesis)
        : Result<(float * Estimate) list, ClutterError> =
        let layout (hypothesis: Hypothesis) =
            if hypothesis.IsPartiallyHomogeneous then
                Hypothesis.Heterogeneous
            else
                hypothesis

        along powersDb (fun powerDb ->
            let scenario = scenarioAt powerDb

            observe plan (fun seed look -> Scenario.simulate seed look scenario) (fun window ->
                layout (classify window) = layout scenario.Hypothesis))

    /// The chance of detection against the SINR in dB, for a target that `Scene.withTarget` puts in each of some cells.
    let detection
        (plan: TrialPlan)
        (scene: Scene)
        (cells: CellRange)
        (angleDegrees: float)
        (sinrsDb: float list)
        (detects: Profile -> bool)
        : Result<(float * Estimate) list, ClutterError> =
        along sinrsDb (fun sinrDb ->
            Scene.withTarget cells angleDegrees sinrDb scene
            |> Result.bind (fun scene -> observe plan (fun seed look -> Scene.simulate seed look scene) detects))

    let private statistics
        (plan: TrialPlan)
        (scene: Scene)
        (statistic: Profile -> float)
        : Result<float[], ClutterError> =
        observe plan (fun seed look -> Scene.simulate seed look scene) statistic
        |> Result.bind (fun values ->
            match Array.tryFindIndex Double.IsNaN values with
            | Some trial ->
                ClutterError.fail
                    ErrorKind.NotFinite
                    $"The statistic is NaN in look {trial} of seed {plan.Seed}. Make it a number for every profile."
            | None -> Ok values)

    /// The chance that a statistic exceeds each threshold, in a scene without a target.
    let falseAlarms
        (plan: TrialPlan)
        (scene: Scene)
        (thresholds: float list)
        (statistic: Profile -> float)
        : Result<(float * Estimate) list, ClutterError> =
        Options.all
            [
                for level in thresholds -> Options.within "A threshold" -infinity infinity level
            ]
        |> Result.bind (fun () -> statistics plan scene statistic)
        |> Result.bind (fun values ->
            along thresholds (fun level -> Ok(values |> Array.map (fun value -> value > level))))

    /// The value that a statistic exceeds at a rate, in a scene without a target. It needs 10 / rate trials, and with
    /// 100 / rate the true rate is within about 20% of the asked one.
    let threshold
        (plan: TrialPlan)
        (scene: Scene)
        (falseAlarmRate: float)
        (statistic: Profile -> float)
        : Result<float, ClutterError> =
        let alarms = floor (falseAlarmRate * float plan.Trials + 1e-6)

        match Options.within "The false-alarm rate" 1e-7 0.5 falseAlarmRate with
        | Error error -> Error error
        | Ok() when alarms < 10.0 ->
            ClutterError.fail
                ErrorKind.InvalidOption
                $"{plan.Trials} trials are too few to set a threshold for a rate of {falseAlarmRate}. Give at least {ceil (10.0 / falseAlarmRate - 1e-6)}."
        | Ok() ->
            statistics plan scene statistic
            |> Result.map (fun values -> (Array.sortDescending values)[int alarms])
