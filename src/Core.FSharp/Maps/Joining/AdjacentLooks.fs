namespace RadarClutter.Core

open System
open System.Collections.Generic
open System.Numerics

/// The looks of a scan, and a way to work through them.
[<NoEquality; NoComparison>]
type internal LookSource =
    {
        Count: int
        /// Is called up to three times for a look, and gives `None` for one that is missing.
        Read: Func<int, Profile option>
        /// Does the work for each look, on any threads.
        ForEach: Action<Action<int>>
    }

    /// On the caller's thread.
    static member Of(looks: IReadOnlyList<Profile>) : LookSource =
        {
            Count = looks.Count
            Read = Func<_, _>(fun look -> Some looks[look])
            ForEach = Action<_>(fun work -> Seq.iter work.Invoke (seq { 0 .. looks.Count - 1 }))
        }

    member this.Look(look: int) : Result<Profile, ClutterError> =
        match this.Read.Invoke look with
        | Some profile -> Ok profile
        | None -> ClutterError.failPlain ErrorKind.TooFewCells "The look is missing."

/// Maps adjacent looks as a whole.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module ScanMap =
    /// The most cells in all the looks together, each of which takes about 65 bytes while they are joined.
    let private maxCells: int = 1 <<< 26

    /// One look's map, with the edges that the areas give it.
    let private mapLook
        (settings: MapSettings)
        (grid: ScanGrid)
        (found: AreaFindings)
        (look: int)
        (profile: Profile)
        (scale: Scale)
        : ClutterMap * AreaPart[] =
        use frame = Frame.Open()
        let first, runs = profile.Cells.Start, Pieces.runs grid look

        let areaAt (cell: int) =
            grid.Labels[look * grid.Cells + cell - first]

        let edges =
            runs[1..] |> Array.map (fun run -> run.Start - look * grid.Cells + first)

        let objects =
            found.Objects[look]
            |> Seq.map (fun run ->
                {
                    Start = run.Start + first
                    End = run.End + first
                })

        let survey = ProfileSurvey.ofProfile frame settings edges objects profile scale

        let strength (cell: int) =
            let one, other = areaAt (cell - 1), areaAt cell
            max 1.0 found.Strengths[struct (min one other, max one other)]

        let partition =
            SharedEdges.partition frame settings.Auto false survey (fun _ ->
                edges |> Array.map (fun cell -> cell, strength cell))

        let map = AutoMap.assemble settings profile scale survey partition (areaAt >> Some)
        let cells = Series.pick frame partition.Ordinary survey.Cells.Cells

        let partOf (region: MapRegion) =
            let own = LiveCells.positions cells region.Cells
            let mutable sum = Complex.Zero

            // A part of the cells settles a frequency.
            for k in own.Start .. 1 + own.Length / 64 .. own.End - 1 do
                sum <-
                    sum
                    + LookFeatures.lagProduct profile scale.Factor cells[k]
                      * (float (1 + own.Length / 64) / survey.Cells.Energies[partition.Ordinary[k]])

            {
                Look = look
                Region = region
                Phasor = sum
            }

        map, map.Regions |> Seq.map partOf |> Seq.toArray

    let private checkSize (looks: int) (first: Profile) : Result<unit, ClutterError> =
        if int64 looks * int64 first.Cells.Length > int64 maxCells then
            ClutterError.fail
                ErrorKind.TooLarge
                $"The scan has {looks} looks of {first.Cells.Length} cells, and at most {maxCells} cells can be joined. Join a part of the looks at a time."
        else
            Ok()

    let private joinWith
        (settings: MapSettings)
        (wraps: bool)
        (source: LookSource)
        (first: Profile)
        (basis: ClutterBasis, inflation: float)
        : ScanMap =
        let grid = ScanGrid(source.Count, first.Cells.Length, wraps)
        let maps, parts = Array.zeroCreate source.Count, Array.create source.Count [||]

        let forEach (work: int -> Profile * Scale -> unit) (isWanted: int -> bool) =
            source.ForEach.Invoke(fun look ->
                if isWanted look then
                    match source.Look look |> Result.bind (Mapper.like first.Channels first.Cells) with
                    | Ok found -> work look found
                    | Error error -> maps[look] <- Some(Error error))

        forEach
            (fun look (profile, scale) ->
                LookFeatures.write
                    basis
                    profile
                    scale
                    (Span(grid.Features, look * grid.Cells, grid.Cells))
                    (Span(grid.IsLive, look * grid.Cells, grid.Cells)))
            (fun _ -> true)

        let found = AreaSearch.find settings basis inflation grid

        forEach
            (fun look (profile, scale) ->
                let map, own = mapLook settings grid found look profile scale
                maps[look] <- Some(Ok map)
                parts[look] <- own)
            (fun look -> maps[look].IsNone)

        ScanMap(Array.map Option.get maps, MapArea.ofParts (Array.concat parts), wraps)

    /// `join`, of looks that are read when they are needed.
    let private joinSource (mapper: Mapper) (wraps: bool) (source: LookSource) : Result<ScanMap, ClutterError> =
        let read (look: int) =
            source.Look look
            |> Result.bind (fun profile -> Mapper.like profile.Channels profile.Cells profile)

        let sampled () =
            let stride =
                (source.Count + LookFeatures.SampledLooks - 1) / LookFeatures.SampledLooks

            Seq.chunkBySize stride (seq { 0 .. source.Count - 1 })
            |> Seq.choose (Array.tryPick (read >> Result.toOption))
            |> Seq.toArray

        Mapper.joining mapper
        |> Result.bind (fun settings ->
            match (if source.Count > 0 then sampled () else [||]) with
            | [||] when source.Count <= 0 ->
                ClutterError.failPlain ErrorKind.InvalidShape "There are no looks to join. Give at least one."
            | [||] ->
                read 0
                |> Result.bind (fun _ ->
                    ClutterError.failPlain ErrorKind.TooFewCells "No look holds data. Check the array and its axes.")
            | looks ->
                let first = fst looks[0]

                Options.all
                    [
                        checkSize source.Count first
                        LiveCells.checkRank first.Channels settings.Rank
                    ]
                |> Result.bind (fun () ->
                    let basis, inflation =
                        LookFeatures.commonBasis
                            settings
                            (looks |> Array.filter (fun (look, _) -> look.Channels = first.Channels))

                    if basis.HasNoiseFloor then
                        Ok(joinWith settings wraps source first (basis, inflation))
                    else
                        LiveCells.noNoiseFloor first.Cells))

    /// The same, which leaves with an `OperationCanceledException` when asked to.
    let internal joinSourceUntil
        (cancellation: Threading.CancellationToken)
        (mapper: Mapper)
        (wraps: bool)
        (source: LookSource)
        : Result<ScanMap, ClutterError> =
        Cancellable.run cancellation (fun () -> joinSource mapper wraps source)

    /// Maps looks that are neighbours in azimuth or along track, all of the same cells. They share their evidence, and
    /// their regions join into closed areas. With `wraps` the first look follows the last, as for a rotating radar. A bad
    /// look is left out, and has its error in place of a map.
    let join (mapper: Mapper) (wraps: bool) (looks: IReadOnlyList<Profile>) : Result<ScanMap, ClutterError> =
        joinSource mapper wraps (LookSource.Of looks)

    /// `join`, which leaves with an `OperationCanceledException` when asked to.
    let joinUntil
        (cancellation: Threading.CancellationToken)
        (mapper: Mapper)
        (wraps: bool)
        (looks: IReadOnlyList<Profile>)
        : Result<ScanMap, ClutterError> =
        joinSourceUntil cancellation mapper wraps (LookSource.Of looks)
