namespace RadarClutter.Core

open System.Threading

/// Options for mapping that have been checked. It may be shared between threads.
[<Sealed>]
type Mapper internal (classifier: Classifier, cutCells: int, largestObject: int) =
    /// The options that it was made from.
    member _.Options: Options = classifier.Options

    member internal _.Classifier: Classifier = classifier

    member internal _.CutCells: int = cutCells

    member internal _.LargestObject: int = largestObject

    member internal this.Settings(options: AutoOptions) : MapSettings =
        {
            Auto = options
            Rank = this.Options.Rank
            LargestObject = largestObject
        }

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
                    ClutterError.failPlain
                        ErrorKind.InvalidOption
                        "The numbers of training cells, guard cells and cells under test would be ignored: Auto maps without a window. Leave them out, or choose Model 1 or Model 2."
                Options.within "The number of cells under test" 2.0 (float Limits.maxWindowCells) (float cut)
            ]
        |> Result.bind (fun () -> Classifier.create options)
        |> Result.map (fun classifier -> Mapper(classifier, cut, 40))

    /// Sets the most cells that an object may have in Auto's maps, 40 by default. 0 turns objects off: a strong run of 4
    /// cells or more is then a region.
    let withLargestObject (cells: int) (mapper: Mapper) : Result<Mapper, ClutterError> =
        if mapper.Options.Method.IsAuto then
            Options.within "The largest object in cells" 0.0 1e6 (float cells)
            |> Result.map (fun () -> Mapper(mapper.Classifier, mapper.CutCells, cells))
        else
            ClutterError.failPlain
                ErrorKind.InvalidOption
                "The largest object would be ignored: the paper's models look for no objects. Leave it out, or choose Auto."

    /// Gives Model 2's covariances a structure, or with `None` lets the criterion choose one in each window.
    let withStructure (structure: CovarianceStructure option) (mapper: Mapper) : Result<Mapper, ClutterError> =
        Classifier.withStructure structure mapper.Classifier
        |> Result.map (fun classifier -> Mapper(classifier, mapper.CutCells, mapper.LargestObject))

    /// The checks that every profile must pass, and its scale.
    let private scaleOf (profile: Profile) : Result<Scale, ClutterError> =
        Limits.checkChannels profile.Channels
        |> Result.bind (fun () -> Scale.ofCells profile profile.Cells)

    /// The settings for joining looks, which only Auto does.
    let internal joining (mapper: Mapper) : Result<MapSettings, ClutterError> =
        match mapper.Options.Method with
        | Method.Auto options -> Ok(mapper.Settings options)
        | _ ->
            ClutterError.failPlain
                ErrorKind.InvalidOption
                "The paper's models map each look on its own. Choose Auto to join looks."

    /// Checks a look that is to be joined to others of these channels and cells, and gives its scale.
    let internal like (channels: int) (cells: CellRange) (profile: Profile) : Result<Profile * Scale, ClutterError> =
        if profile.Channels = channels && profile.Cells = cells then
            scaleOf profile |> Result.map (fun scale -> profile, scale)
        else
            ClutterError.fail
                ErrorKind.InvalidShape
                $"The look has {profile.Channels} channels and cells {profile.Cells.Start}:{profile.Cells.End}, and the others have {channels} and {cells.Start}:{cells.End}. Join only looks of the same cells."

    /// Cuts one profile into regions, and finds its objects.
    let map (mapper: Mapper) (profile: Profile) : Result<ClutterMap, ClutterError> =
        let slide (kind: Variation) (scale: Scale) =
            SlidingScan.run mapper.Classifier mapper.CutCells profile
            |> Result.map (SlidingScan.toMap mapper.Options.Rank kind profile scale)

        scaleOf profile
        |> Result.bind (fun scale ->
            match mapper.Options.Method with
            | Method.Auto options -> AutoMap.ofProfile (mapper.Settings options) profile scale
            | Method.Model1 _ -> slide Variation.Directional scale
            | Method.Model2 _ -> slide Variation.Arbitrary scale)

    /// `map`, which leaves with an `OperationCanceledException` when asked to.
    let mapUntil
        (cancellation: CancellationToken)
        (mapper: Mapper)
        (profile: Profile)
        : Result<ClutterMap, ClutterError> =
        Cancellable.run cancellation (fun () -> map mapper profile)
