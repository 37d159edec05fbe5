namespace RadarClutter.Core

open System
open System.Threading

/// Options for mapping that have been checked. It may be shared between threads.
[<Sealed>]
type Mapper internal (classifier: Classifier, cutCells: int) =
    /// The options that it was made from.
    member _.Options: Options = classifier.Options

    member internal _.Classifier: Classifier = classifier

    member internal _.CutCells: int = cutCells

/// Maps range profiles.
module Mapper =
    /// Checks the options. `cutCells` is the number of cells under test in the sliding window of the paper's models, 8 by
    /// default. Auto partitions the whole profile at once, and refuses options that describe a window.
    let create (options: Options) (cutCells: int option) : Result<Mapper, ClutterError> =
        let cut = defaultArg cutCells 8

        let describesWindow =
            cutCells.IsSome
            || options.TrainingPerSide <> Options.defaults.TrainingPerSide
            || options.GuardPerSide <> Options.defaults.GuardPerSide

        Options.all
            [
                if options.Method.IsAuto && describesWindow then
                    ClutterError.fail
                        ErrorKind.InvalidOption
                        "The numbers of training cells, guard cells and cells under test would be ignored: Auto maps without a window. Leave them out, or choose Model 1 or Model 2."
                Options.within "The number of cells under test" 2.0 (float Limits.maxWindowCells) (float cut)
            ]
        |> Result.bind (fun () -> Classifier.create options)
        |> Result.map (fun classifier -> Mapper(classifier, cut))

    let private describe
        (estimate: GroupEstimate)
        (profile: Profile)
        (scale: Scale)
        (span: CellRange)
        (cells: int[])
        : MapRegion =
        let power = max Double.Epsilon (Scale.meanPower profile scale cells)

        MapRegion(
            span,
            scale.PowerDb power,
            scale.Power estimate.NoisePower,
            Array.map scale.Power estimate.ClutterEigenvalues
        )

    /// Cuts the profile at the boundaries. One that would close a region with nothing to estimate from is dropped.
    let private assemble
        (rank: int option)
        (profile: Profile)
        (scale: Scale)
        (windows: MapWindow[])
        (partition: Partition)
        : ClutterMap =
        let held = profile.Cells

        let ordinary =
            Array.filter (LeftOut.isOrdinary partition.Findings) [| held.Start .. held.End - 1 |]

        let countBefore (cell: int) =
            let index = Array.BinarySearch(ordinary, cell)
            if index >= 0 then index else ~~~index

        let boundaries =
            partition.Boundaries
            |> Array.filter (fun boundary -> boundary.Cell > ordinary[0] && boundary.Cell <= Array.last ordinary)
            |> Array.distinctBy (fun boundary -> countBefore boundary.Cell)

        let regions =
            [| held.Start; yield! Array.map _.Cell boundaries; held.End |]
            |> Array.pairwise
            |> Array.map (fun (start, stop) ->
                let cells = ordinary[countBefore start .. countBefore stop - 1]

                let estimate =
                    RegionEstimate.ofCells rank partition.Findings.NeighbourCorrelation profile scale cells

                describe estimate profile scale { Start = start; End = stop } cells)

        let edges =
            boundaries
            |> Array.mapi (fun i boundary ->
                MapEdge(
                    boundary.Cell,
                    regions[i + 1].PowerDb - regions[i].PowerDb,
                    boundary.Variation,
                    boundary.Strength
                ))

        let findings =
            { partition.Findings with
                Warnings = Array.append partition.Findings.Warnings (Scale.warnings scale)
            }

        ClutterMap(profile.Channels, regions, edges, windows, findings)

    let private ofVotes (kind: Variation) (profile: Profile) (scale: Scale) (scan: SlidingScan) : Partition =
        let blanked = Blanking.cells profile scale

        {
            Boundaries =
                [|
                    for cell, strength in scan.Edges ->
                        {
                            Cell = cell
                            Variation = kind
                            Strength = strength
                        }
                |]
            Findings =
                { Verdict.noFindings with
                    Blanked = blanked
                    Warnings =
                        Array.concat
                            [
                                LiveCells.blankedWarnings blanked
                                scan.Warnings
                                NeighbourCorrelation.warningsOfModels (Partition.correlation profile scale)
                            ]
                }
        }

    /// `map`, which a sliding window leaves with an `OperationCanceledException` when asked to.
    let internal mapUntil
        (cancellation: CancellationToken)
        (mapper: Mapper)
        (profile: Profile)
        : Result<ClutterMap, ClutterError> =
        let rank = mapper.Options.Rank

        let slide (kind: Variation) (scale: Scale) =
            SlidingScan.run mapper.Classifier mapper.CutCells cancellation profile
            |> Result.map (fun scan -> assemble rank profile scale scan.Windows (ofVotes kind profile scale scan))

        Limits.checkChannels profile.Channels
        |> Result.bind (fun () -> Scale.ofCells profile profile.Cells)
        |> Result.bind (fun scale ->
            match mapper.Options.Method with
            | Method.Auto options ->
                Partition.find options rank profile scale
                |> Result.map (assemble rank profile scale [||])
            | Method.Model1 _ -> slide Variation.Directional scale
            | Method.Model2 _ -> slide Variation.Arbitrary scale)

    /// Cuts one profile into homogeneous regions.
    let map (mapper: Mapper) (profile: Profile) : Result<ClutterMap, ClutterError> =
        mapUntil CancellationToken.None mapper profile
