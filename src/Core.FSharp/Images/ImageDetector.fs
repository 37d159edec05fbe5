namespace RadarClutter.Core

open System
open System.Collections.Generic
open System.Threading

/// One entry of an image's list: a ship, a vehicle or a point, without its sidelobes. Immutable.
[<Sealed>]
type ImageTarget
    internal
    (peak: Return, looks: CellRange, cells: CellRange, size: int, powerDb: float, area: int, reason: string option) =
    /// The row of its strongest pixel.
    member _.Look: int = peak.Look

    /// The cell of its strongest pixel.
    member _.PeakCell: int = peak.Cell

    /// The rows of its box.
    member _.Looks: CellRange = looks

    /// The cells of its box.
    member _.Cells: CellRange = cells

    /// The number of its pixels: those detected, and the fainter ones that are joined to them.
    member _.Size: int = size

    /// The summed power of those pixels, in dB of the data's own units.
    member _.PowerDb: float = powerDb

    /// Its strongest pixel over the clutter's mean power.
    member _.SinrDb: float = 10.0 * log10 peak.Sinr

    /// The number of the area that it lies in. At a border that is the brighter one.
    member _.Area: int = area

    /// For an explained return, why it is taken for clutter.
    member _.Reason: string option = reason

    /// The entry, in a line.
    override this.ToString() : string =
        FormattableString.Invariant
            $"rows {looks.Start}:{looks.End}, cells {cells.Start}:{cells.End}, {size} pixels, {this.SinrDb:F1} dB, in area {area}"

/// What was found in an image. Immutable.
[<Sealed>]
type ImageResult
    internal (map: ImageMap, targets: ImageTarget[], explained: ImageTarget[], detections: int, tested: int, warnings: string[]) =
    /// The areas that the targets' numbers refer to.
    member _.Map: ImageMap = map

    /// Strongest first.
    member _.Targets: IReadOnlyList<ImageTarget> = Array.AsReadOnly targets

    /// What the CFAR finds with 10 dB to spare and the Auto detector puts down to clutter, strongest first.
    member _.Explained: IReadOnlyList<ImageTarget> = Array.AsReadOnly explained

    /// The pixels over the threshold, sidelobes included.
    member _.Detections: int = detections

    /// The pixels that were tested.
    member _.Tested: int = tested

    /// What a person should know before trusting the list.
    member _.Warnings: IReadOnlyList<string> = Array.AsReadOnly warnings

    /// The counts, in a line.
    override _.ToString() : string =
        FormattableString.Invariant $"targets {targets.Length}, explained {explained.Length}, pixels tested {tested}"

/// Finds the targets of an image.
module ImageDetector =
    /// Each takes a few hundred bytes while they are grouped.
    let private mostReturns: int = 1 <<< 22

    let private group (survey: ImageSurvey) (threshold: float) (returns: Return[]) : int[][] =
        let response: PointResponse =
            {
                Looks = survey.Response.Rows
                Cells = survey.Response.Cells
                Threshold = threshold
                Ring = 0
            }

        Listing.group response (fun _ _ -> true) returns

    let private describe (survey: ImageSurvey) (reason: string option) (pixels: Return[]) : ImageTarget =
        let span (place: Return -> int) =
            let places = Array.map place pixels

            {
                Start = Array.min places
                End = Array.max places + 1
            }

        let powerDb = 10.0 * log10 (Array.sumBy (fun (pixel: Return) -> pixel.Power) pixels * survey.Response.Unit)
        let area = survey.Areas.Hosts[survey.Blocks.Holding(pixels[0].Look, pixels[0].Cell)]
        ImageTarget(pixels[0], span _.Look, span _.Cell, pixels.Length, powerDb, area, reason)

    /// The strong returns that are no part of a target. Each is put down to whichever raises its threshold more: the level
    /// of its own area over that of the CFAR's ring, or the texture.
    let private explain (survey: ImageSurvey) (threshold: float) (detected: Return[]) (spared: Return[]) : ImageTarget[] =
        let all = Array.append detected spared

        let entry (members: int[]) =
            let pixels = members |> Array.map (fun index -> all[index])
            let peak = pixels[0]
            let model = survey.Clutter.Patches[survey.Clutter.PatchOf[survey.Blocks.Holding(peak.Look, peak.Cell)]]
            let sinr = peak.Power / model.Power
            pixels[0] <- { peak with Sinr = sinr }
            describe survey (Some(if peak.Sinr / sinr > sinr / threshold then "edge" else "texture")) pixels

        (if spared.Length = 0 then [||] else group survey threshold all)
        |> Array.filter (Array.forall (fun index -> index >= detected.Length))
        |> Array.map entry

    let private tooMany (count: float) : Result<'T, ClutterError> =
        ClutterError.fail
            ErrorKind.TooLarge
            $"About {count:F0} pixels would be detected, and at most {mostReturns} can be listed. Ask for a lower false-alarm rate, or take a part of the image."

    let private search
        (forEach: ForEach)
        (options: ImageOptions)
        (image: Image)
        (survey: ImageSurvey)
        : Result<ImageResult, ClutterError> =
        let tests, map = PixelTests(forEach, options, image, survey), ImageMap.ofSurvey image survey
        let strips = Image.overStrips forEach 0.4 image (fun first count -> tests.Run(first, count))
        let detected = strips |> Array.collect _.Detected.ToArray()
        let spared = strips |> Array.collect _.Spared.ToArray()
        let parts = Array.append detected (strips |> Array.collect _.Faint.ToArray())
        let tested, live = tests.Tested, map.Areas |> Seq.sumBy _.Size

        let unguarded =
            FormattableString.Invariant
                $"{live - tested} pixels cannot be tested, because no data lies outside their guard of {options.ObjectRows} x {options.ObjectCells} pixels. Give a smaller largest object, or choose the Auto detector."

        if tested = 0 then
            ClutterError.failPlain ErrorKind.DoesNotFit unguarded
        elif detected.Length + spared.Length > mostReturns then
            tooMany (float (detected.Length + spared.Length))
        else
            let targets =
                group survey tests.Threshold parts
                |> Array.filter (Array.exists (fun index -> index < detected.Length))
                |> Array.map (Array.map (fun index -> parts[index]) >> describe survey None)

            let explained = explain survey tests.Threshold detected spared
            Ok(ImageResult(map, targets, explained, detected.Length, tested, [| if tested < live then unguarded |]))

    let internal detectWith
        (forEach: ForEach)
        (cancellation: CancellationToken)
        (options: ImageOptions)
        (image: Image)
        : Result<ImageResult, ClutterError> =
        let expected = options.FalseAlarmRate * float image.Rows * float image.Cells

        Cancellable.run cancellation (fun () ->
            ImageMap.check options
            |> Result.bind (fun () -> if expected > float mostReturns then tooMany expected else Ok())
            |> Result.bind (fun () -> ImageMap.survey forEach options image)
            |> Result.bind (search forEach options image))

    /// Maps an image, tests every pixel that holds data, and lists the targets. It leaves with an
    /// `OperationCanceledException` when the token asks.
    let detect
        (cancellation: CancellationToken)
        (options: ImageOptions)
        (image: Image)
        : Result<ImageResult, ClutterError> =
        detectWith (Image.inTurn ()) cancellation options image
