namespace RadarClutter.Core

open System
open System.Collections.Generic
open System.Threading

/// How an image is mapped and searched. Start from `ImageMap.defaults`.
type ImageOptions =
    {
        /// `Auto` or `Cfar`.
        Statistic: Statistic
        /// The chance that a pixel of clutter is detected, from 1e-12 to 0.5.
        FalseAlarmRate: float
        /// The most rows in an object. A bright patch that is larger in either direction is an area. It is also the size
        /// of the CFAR's guard.
        ObjectRows: int
        /// The most cells in an object.
        ObjectCells: int
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// All that is known of an image's clutter.
[<NoEquality; NoComparison>]
type internal ImageSurvey =
    {
        Response: ImageResponse
        Powers: RowPowers
        /// The independent channels in a power.
        Shape: int
        Blocks: Blocks
        Areas: ImageAreas
        Clutter: ImageClutter
    }

/// The areas of an image, such as the sea, the land and a lake. It holds no samples. Immutable.
[<Sealed>]
type ImageMap internal (rows: int, cells: int, shift: int, labels: int[], areas: MapArea[]) =
    /// The darkest and the brightest of these shares of an image, such as shadows and towers, do not set what is dark.
    static let fringe: float = 0.05

    /// Wind parts a sea into areas that differ by a few dB, and land is usually 6 dB or more above it.
    static let alikeDb: float = 3.0

    /// Calm water may be darker still, so the limit also rises with the land's power, to a little under halfway.
    static let darkShare: float = 0.4

    /// The image's rows.
    member _.Rows: int = rows

    /// The image's cells.
    member _.Cells: int = cells

    /// The areas, by their numbers. Their looks are rows, their sizes are in pixels, and their frequency is 0.
    member _.Areas: IReadOnlyList<MapArea> = Array.AsReadOnly areas

    /// The numbers of the darkest areas, which at a coast are the water. Without its darkest and its brightest 5%, the
    /// image's areas span some powers. An area is dark up to 40% of the way up that span, and at least 3 dB up.
    member val DarkestAreas: IReadOnlyList<int> =
        let rising = areas |> Array.sortBy _.PowerDb
        let below = rising |> Array.scan (fun sum area -> sum + float area.Size) 0.0

        let quantile (share: float) =
            rising[Array.findIndex (fun sum -> sum >= share * Array.last below) below - 1].PowerDb

        let low, high = quantile fringe, quantile (1.0 - fringe)
        let limit = low + max alikeDb (darkShare * (high - low))

        areas
        |> Array.filter (fun area -> area.PowerDb <= limit)
        |> Array.map _.Number
        |> Array.AsReadOnly
        :> IReadOnlyList<int>

    /// The number of a pixel's area, or −1 where there is no data or the pixel is outside the image.
    member _.AreaAt(row: int, cell: int) : int =
        if uint row < uint rows && uint cell < uint cells then
            labels[(row >>> shift) * (((cells - 1) >>> shift) + 1) + (cell >>> shift)]
        else
            -1

    /// The map, in a line.
    override _.ToString() : string =
        FormattableString.Invariant $"map of an image: {rows} rows x {cells} cells, areas {areas.Length}"

/// Maps images.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module ImageMap =
    /// The Auto detector at a rate of 1e-6, with objects of up to 60 x 60 pixels.
    let defaults: ImageOptions =
        {
            Statistic = Statistic.Auto
            FalseAlarmRate = 1e-6
            ObjectRows = 60
            ObjectCells = 60
        }

    let internal check (options: ImageOptions) : Result<unit, ClutterError> =
        Options.all
            [
                if not (options.Statistic.IsAuto || options.Statistic.IsCfar) then
                    ClutterError.fail
                        ErrorKind.InvalidOption
                        $"{options.Statistic.Name} needs a steering vector, and a point in an image has none. Choose Auto or CFAR."
                Options.within "The false-alarm rate" 1e-12 0.5 options.FalseAlarmRate
                Options.within "The largest object in rows" 0.0 1000.0 (float options.ObjectRows)
                Options.within "The largest object in cells" 0.0 1000.0 (float options.ObjectCells)
            ]

    let private surveyChecked
        (forEach: ForEach)
        (options: ImageOptions)
        (image: Image)
        : Result<ImageSurvey, ClutterError> =
        let response, blocks = ImageResponse.measure image, Blocks image
        let plain = Blocks.plainPowers image response

        Blocks.fill forEach 0.4 image plain blocks
        |> Result.bind (fun () ->
            let areas = ImageAreas.find options.ObjectRows options.ObjectCells blocks
            let largest = max options.ObjectRows options.ObjectCells

            let finish (powers: RowPowers) (shape: int) =
                {
                    Response = response
                    Powers = powers
                    Shape = shape
                    Blocks = blocks
                    Areas = areas
                    Clutter = ImageClutter.fit largest response shape blocks areas
                }

            if image.Channels = 1 then
                Ok(finish plain 1)
            else
                let whitened, rank = Polarimetry.whiten forEach image response blocks areas

                Blocks.fill forEach 0.0 image whitened blocks
                |> Result.map (fun () -> finish whitened rank))

    let internal survey (forEach: ForEach) (options: ImageOptions) (image: Image) : Result<ImageSurvey, ClutterError> =
        check options |> Result.bind (fun () -> surveyChecked forEach options image)

    let internal ofSurvey (image: Image) (survey: ImageSurvey) : ImageMap =
        let blocks, labels, count = survey.Blocks, survey.Areas.Labels, survey.Areas.Count
        let sizes, weights = Array.zeroCreate<int> count, Array.zeroCreate<float> count
        let powers, variances = Array.zeroCreate<float> count, Array.zeroCreate<float> count

        let tops, lefts =
            Array.create count Int32.MaxValue, Array.create count Int32.MaxValue

        let bottoms, rights = Array.zeroCreate<int> count, Array.zeroCreate<int> count

        for row in 0 .. blocks.Rows - 1 do
            for column in 0 .. blocks.Columns - 1 do
                let block = row * blocks.Columns + column
                let area = labels[block]

                if area >= 0 then
                    let sum, model =
                        blocks.Sums[block], survey.Clutter.Patches[survey.Clutter.PatchOf[block]]

                    // A block at a border has the model of the brighter side. Its own power counts only in a sliver.
                    let struct (weight, power) =
                        if survey.Areas.Hosts[block] = area then
                            struct (1.0, model.Power)
                        else
                            struct (1e-12, float (sum.Z / sum.X))

                    sizes[area] <- sizes[area] + int sum.X
                    weights[area] <- weights[area] + weight
                    powers[area] <- powers[area] + weight * power
                    variances[area] <- variances[area] + weight * model.Variance
                    tops[area] <- min tops[area] row
                    lefts[area] <- min lefts[area] column
                    bottoms[area] <- row + 1
                    rights[area] <- max rights[area] (column + 1)

        let pixels (start: int) (finish: int) (length: int) =
            {
                Start = start * blocks.Side
                End = min length (finish * blocks.Side)
            }

        let describe (area: int) =
            MapArea(
                area,
                pixels tops[area] bottoms[area] image.Rows,
                pixels lefts[area] rights[area] image.Cells,
                sizes[area],
                10.0 * log10 (powers[area] / weights[area] * survey.Response.Unit),
                0.0,
                10.0 / log 10.0 * sqrt (variances[area] / weights[area])
            )

        ImageMap(image.Rows, image.Cells, blocks.Shift, labels, Array.init count describe)

    let internal createWith
        (forEach: ForEach)
        (cancellation: CancellationToken)
        (options: ImageOptions)
        (image: Image)
        : Result<ImageMap, ClutterError> =
        Cancellable.run cancellation (fun () -> survey forEach options image |> Result.map (ofSurvey image))

    /// Cuts an image into areas. Of the options, only the largest object has a say. It leaves with an
    /// `OperationCanceledException` when the token asks.
    let create
        (cancellation: CancellationToken)
        (options: ImageOptions)
        (image: Image)
        : Result<ImageMap, ClutterError> =
        createWith (Image.inTurn ()) cancellation options image
