namespace RadarClutter.Core

open System
open System.Numerics

/// All that a running map remembers.
[<NoEquality; NoComparison>]
type internal RunningState =
    {
        FirstCell: int
        mutable Looks: int64
        /// The sum of the looks' weights, and of their squares.
        mutable Weight: float
        mutable SquaredWeight: float
        /// For each cell, the weight of the looks in which it was ordinary clutter, and its mean `LookFeatures` in those.
        Weights: float32[]
        Means: Vector4[]
    }

/// Repeats of one look are averaged, and the average is searched as one look is.
module internal RunningState =
    /// A running map is read after every look, and each reading is another chance of a false edge, so the rate is divided
    /// by this. The first looks get a smaller divisor, as their evidence is weaker. Chosen by the study `join`.
    [<Literal>]
    let private MostReadings: float = 300.0

    let private readings (looks: int64) : float =
        min MostReadings (2.0 * float looks ** 4.0)

    let empty (cells: CellRange) : RunningState =
        {
            FirstCell = cells.Start
            Looks = 0L
            Weight = 0.0
            SquaredWeight = 0.0
            Weights = Array.zeroCreate cells.Length
            Means = Array.zeroCreate cells.Length
        }

    /// Writes the state that follows from an earlier one, which keeps this share of its weight, and a look.
    let add
        (kept: float)
        (profile: Profile)
        (scale: Scale)
        (survey: ProfileSurvey)
        (earlier: RunningState)
        (state: RunningState)
        : unit =
        Array.Copy(earlier.Means, state.Means, state.Means.Length)
        let cells, projection = survey.Cells, survey.Projection

        for index in 0 .. state.Weights.Length - 1 do
            state.Weights[index] <- earlier.Weights[index] * float32 kept

        // Each look has a basis of its own, and the radar's gain may drift, so only a look's contrasts count.
        let mutable offset, shared = Vector4.Zero, 0.0f
        use frame = Frame.Open()
        let features = Scratch.create<Vector4> frame cells.Count

        for position in 0 .. cells.Count - 1 do
            let index = cells.Cells[position] - state.FirstCell
            features[position] <- LookFeatures.ofCell profile scale &cells &projection position

            if state.Weights[index] > 0.0f && not survey.IsStrong[position] then
                offset <- offset + features[position] - state.Means[index]
                shared <- shared + 1.0f

        offset <- offset * Vector4(1.0f, 1.0f, 0.0f, 0.0f) / max 1.0f shared

        for position in 0 .. cells.Count - 1 do
            if not survey.IsStrong[position] then
                let index = cells.Cells[position] - state.FirstCell
                state.Weights[index] <- state.Weights[index] + 1.0f

                state.Means[index] <-
                    Vector4.Lerp(state.Means[index], features[position] - offset, 1.0f / state.Weights[index])

        state.Looks <- earlier.Looks + 1L
        state.Weight <- kept * earlier.Weight + 1.0
        state.SquaredWeight <- kept * kept * earlier.SquaredWeight + 1.0

    /// The mean features of some cells. One that has seldom been ordinary is too noisy, and repeats the one before it.
    let private meansOf (frame: Frame) (state: RunningState) (cells: Scratch<int>) : Scratch<Vector4> =
        let means = Scratch.create<Vector4> frame cells.Length

        for k in 0 .. cells.Length - 1 do
            let index = cells[k] - state.FirstCell

            means[k] <-
                if k = 0 || float state.Weights[index] >= 0.4 * state.Weight then
                    state.Means[index]
                else
                    means[k - 1]

        means

    let private edges
        (options: AutoOptions)
        (survey: ProfileSurvey)
        (state: RunningState)
        (drifts: bool)
        : (int * float)[] =
        use frame = Frame.Open()
        let ordinary = Series.positionsOf frame false survey.IsStrong

        let cells, share =
            Series.pick frame ordinary survey.Cells.Cells, state.SquaredWeight / (state.Weight * state.Weight)

        let means = meansOf frame state cells

        let steps =
            MeanProfile.steps options drifts survey.Basis.Speckles survey.Inflation share cells means

        // A front that moves leaves a ramp in the mean, which may come as several steps. The strongest stands for it.
        let isOutdone (step: Step) =
            let rise (at: Step) =
                means[min (means.Length - 1) (at.Place + 1)].X - means[max 0 (at.Place - 2)].X

            steps
            |> Array.exists (fun other ->
                other.Strength > step.Strength
                && abs (other.Place - step.Place) <= SharedEdges.SameEdge
                && rise other * rise step > 0.0f)

        steps
        |> Array.filter (isOutdone >> not)
        |> Array.map (fun step -> Partition.cellBefore survey ordinary step.Place, step.Strength)

    /// The latest look's partition, at the edges that all looks show. Short strong regions become objects in the survey.
    let partition (frame: Frame) (settings: MapSettings) (survey: ProfileSurvey) (state: RunningState) : Partition =
        let options =
            { settings.Auto with
                FalseAlarmRate = settings.Auto.FalseAlarmRate / readings state.Looks
            }

        Partition.withoutObjects frame settings.LargestObject survey (fun () ->
            SharedEdges.partition frame options true survey (edges options survey state))

/// A clutter map of one set of cells that learns from each new dwell on them. It holds no samples, and its size does not
/// grow. It changes with each look, so use it from one thread at a time.
[<Sealed>]
type RunningMap internal (settings: MapSettings, memory: float option, saved: (RunningState * ClutterMap) option) =
    let mutable latest: (RunningState * ClutterMap) option = saved

    let gate: obj = obj ()

    /// Each look is added into this, so that a cancelled one has changed nothing.
    let mutable spare: RunningState option = None

    /// The time constant in looks with which it forgets, or `None` if it forgets nothing.
    member _.Memory: float option = memory

    /// The number of looks that were added.
    member _.Looks: int64 = latest |> Option.fold (fun _ (state, _) -> state.Looks) 0L

    /// The map after the latest look: the edges that all looks show, and that look's objects and estimates.
    member _.Map: ClutterMap option = Option.map snd latest

    member internal _.State: RunningState option = Option.map fst latest

    member private _.Learn(profile: Profile) : Result<ClutterMap, ClutterError> =
        let channels, cells =
            latest
            |> Option.fold (fun _ (_, map) -> map.Channels, map.Cells) (profile.Channels, profile.Cells)

        Mapper.like channels cells profile
        |> Result.bind (fun (_, scale) ->
            AutoMap.ofSurvey settings profile scale (fun frame survey ->
                let earlier =
                    latest
                    |> Option.map fst
                    |> Option.defaultWith (fun () -> RunningState.empty cells)

                let state = spare |> Option.defaultWith (fun () -> RunningState.empty cells)

                RunningState.add
                    (memory |> Option.fold (fun _ looks -> exp (-1.0 / looks)) 1.0)
                    profile
                    scale
                    survey
                    earlier
                    state

                let map =
                    AutoMap.assemble
                        settings
                        profile
                        scale
                        survey
                        (RunningState.partition frame settings survey state)
                        (fun _ -> None)

                spare <- Some earlier
                latest <- Some(state, map)
                map))

    /// Does some work on the state, while no other thread does.
    member internal _.Alone(work: Func<'T>) : 'T =
        if Threading.Monitor.TryEnter gate then
            try
                work.Invoke()
            finally
                Threading.Monitor.Exit gate
        else
            invalidOp
                "The running map is in use on another thread. Use it from one thread at a time, or give each thread a map of its own."

    /// Adds a look, and gives the map after it. A look that fails leaves the map as it was. Raises
    /// `InvalidOperationException` while another thread adds one.
    member this.Add(profile: Profile) : Result<ClutterMap, ClutterError> =
        this.Alone(fun () -> this.Learn profile)

    /// `Add`, which leaves with an `OperationCanceledException` when asked to.
    member this.AddUntil
        (cancellation: Threading.CancellationToken, profile: Profile)
        : Result<ClutterMap, ClutterError> =
        Cancellable.run cancellation (fun () -> this.Add profile)

    /// The map, in a line.
    override this.ToString() : string =
        FormattableString.Invariant $"running map of {this.Looks} looks"

/// Starts running maps.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module RunningMap =
    let internal resume
        (mapper: Mapper)
        (memory: float option)
        (saved: (RunningState * ClutterMap) option)
        : Result<RunningMap, ClutterError> =
        let fits (state: RunningState, map: ClutterMap) =
            state.Weights.Length = map.Cells.Length
            && state.Means.Length = map.Cells.Length
            && state.Looks > 0L
            && min state.Weight state.SquaredWeight >= 1.0
            && state.Weights |> Array.forall (fun weight -> weight >= 0.0f && weight < 1e30f)
            && state.Means |> Array.forall (fun mean -> mean.Length() < 1e4f)

        if Option.forall fits saved then
            Options.within "The memory in looks" 1.0 1e6 (defaultArg memory 1.0)
            |> Result.bind (fun () -> Mapper.joining mapper)
            |> Result.map (fun settings -> RunningMap(settings, memory, saved))
        else
            ClutterError.failPlain
                ErrorKind.InvalidShape
                "A running map needs a weight and four means for each of its cells, all in range."

    /// An empty one. With `Some m` it forgets with a time constant of m looks, and so follows the weather.
    let start (mapper: Mapper) (memory: float option) : Result<RunningMap, ClutterError> = resume mapper memory None
